// Asks the server what has changed, fetches that, and shows the view that the address names.

const POLL_MS = 700;
const PATIENCE_MS = 5000;
const VIEW_TITLES = { studies: "Studies", outlook: "Outlook", surprise: "Surprise", history: "History", problems: "Problems" };

/** @type {Live} */
const live = { status: null, lostAtMs: null, documents: new Map(), shown: "", isBack: true };

/** @returns {View} */
function chosenView() {
  return /** @type {View} */ (Object.hasOwn(VIEW_TITLES, chosen("section")) ? chosen("section") : "studies");
}

/** Gives undefined if the link is down, and null if there is no such thing. @param {string} path */
async function fetchJson(path) {
  const giveUp = new AbortController();
  let timer = setTimeout(() => giveUp.abort(), PATIENCE_MS);
  try {
    const response = await fetch(`data/${path}`, { signal: giveUp.signal });
    // A big document may take long on a slow link.
    clearTimeout(timer);
    timer = setTimeout(() => giveUp.abort(), 12 * PATIENCE_MS);
    // The study may have been deleted since the list was fetched.
    if (response.status === 404 && path.includes("study=")) return null;
    if (!response.ok) throw new Error(response.statusText);
    return await response.json();
  } catch {
    live.lostAtMs ??= Date.now();
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

/** It is fetched only if it has changed. While the link is down, the last one serves. @param {View} view @param {Record<string, string>} query */
async function documentOf(view, query) {
  const path = `${view}?${new URLSearchParams(query)}`;
  const version = live.status?.versions[view];
  const known = live.documents.get(view)?.path === path ? live.documents.get(view) : undefined;
  if (known?.version === version || live.lostAtMs !== null || live.status?.starting) return known;
  const fresh = { path, version, content: await fetchJson(path) };
  if (fresh.content === undefined) return known;
  live.documents.set(view, fresh);
  return fresh;
}

/** @param {string} key @returns {string} empty unless the address has a whole number there */
function chosenNumber(key) {
  return /^-?\d+$/.test(chosen(key)) && Math.abs(Number(chosen(key))) < 2 ** 31 ? chosen(key) : "";
}

/** @returns {Promise<void>} */
async function refresh() {
  const [hash, view] = [location.hash, chosenView()];
  /** @type {StudyList | undefined} */
  const list = (await documentOf("studies", {}))?.content;
  const isOfStudy = view !== "studies" && view !== "problems";
  if (!list || hash !== location.hash) return;
  if (isOfStudy && !chosen("study") && list.studies.length) return choose({ study: list.studies[0].name });
  const study = isOfStudy ? list.studies.find(({ name }) => name === chosen("study")) : undefined;
  const part = view === "outlook" ? "hydro" : view === "history" ? "from" : "";
  const query = study ? { study: study.name, ...(part && { [part]: chosenNumber(part) }) } : {};
  // What is still shown is another hydro's or study's, so it fades if the answer takes long.
  byId(view).ariaBusy = String(hash !== live.shown.split(" ")[0]);
  const own = study || view === "problems" ? await documentOf(view, query) : null;
  // The reader has moved on, and another call shows that.
  if (hash !== location.hash) return;

  byId(view).ariaBusy = null;
  showHead(view, list.studies, study);
  // Another hydro's figures must not stand under this address.
  const isMissing = study !== undefined && !own?.content;
  fill("absent", ...(isMissing ? [element("p", "card", "This cannot be shown until the server answers.")] : absence(view, list, study)));
  byId(view).hidden = isOfStudy && !own?.content;
  byId("rejections").hidden = !own?.content;
  if (view === "studies") showStudies(list);
  const shown = `${hash} ${own?.version} ${study?.edition.number}`;
  if (own?.content && shown !== live.shown) {
    live.shown = shown;
    if (!study) showProblems(own.content);
    else if (view === "outlook") showOutlook(study, own.content);
    else if (view === "surprise") showSurprise(study, own.content);
    else showHistory(study, own.content);
  }
  // The browser cannot return to a place in a view that was not yet drawn.
  if (live.isBack && history.state?.place) scrollTo(0, history.state.place);
  live.isBack = false;
}

/** @param {View} view @param {Study[]} studies @param {Study} [study] @returns {void} */
function showHead(view, studies, study) {
  document.title = [study?.name, VIEW_TITLES[view], "Afluente"].filter(Boolean).join(" · ");
  byId("study-head").hidden = !study;
  if (study) {
    const choice = /** @type {HTMLSelectElement} */ (byId("study-choice"));
    fill("study-name", study.name);
    fill("study-choice", ...studies.map(({ name }) => new Option(name, name)));
    choice.value = study.name;
    choice.hidden = studies.length < 2;
    fill("study-state", studyFacts(study, view !== "outlook"));
  }
}

/** What stands in place of a view that has no study. @param {View} view @param {StudyList} list @param {Study} [study] @returns {Content[]} */
function absence(view, { studies, known }, study) {
  const unknown = element("p", "card", `No study is named “${chosen("study")}”. `, link("#studies?", "See those that there are."));
  const unread = element("p", "card", "The studies could not be read. ", link("#problems", "See why."));
  const lacks = view !== "problems" && (view === "studies" ? !studies.length : !study);
  return lacks ? [!known ? unread : studies.length ? unknown : howToBegin()] : [];
}

/** @returns {Promise<void>} */
async function poll() {
  try {
    /** @type {Status | undefined} */
    const status = await fetchJson("status");
    if (status) {
      if (live.status && live.status.release !== status.release) location.reload();
      serverLeadMs = status.now_ms - Date.now();
      Object.assign(live, { status, lostAtMs: null });
    }
    await refresh();
  } finally {
    setTimeout(poll, POLL_MS);
    showHealth();
    showAges();
  }
}

/** @returns {void} */
function startLive() {
  bindOutlook();
  bindControl("noise-search", "find");
  const studies = /** @type {HTMLSelectElement} */ (byId("study-choice"));
  studies.addEventListener("change", () => choose({ study: studies.value, hydro: "", from: "" }));
  watch(["section"], () => {
    const view = chosenView();
    Object.keys(VIEW_TITLES).forEach((each) => (byId(each).hidden = each !== view || !live.documents.size));
    document.querySelectorAll("nav a").forEach((each, index) => {
      each.ariaCurrent = Object.keys(VIEW_TITLES)[index] === view ? "page" : null;
    });
  });
  watch(["section", "study", "hydro", "from", "find", "ahead"], refresh);
  window.addEventListener("popstate", () => (live.isBack = true));
  window.addEventListener("beforeunload", notePlace);
  startFollowing();
  poll();
}

startLive();
