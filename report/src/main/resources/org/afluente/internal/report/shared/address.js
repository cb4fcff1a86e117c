// The address holds all that a reader has chosen, as in #correlation?plant=6, and everything is drawn from it.

/** @type {{keys: string[], show(): void, shown?: string}[]} */
const watchers = [];

/** The part before the question mark is the key "section". #plant-6 is short for #plant?plant=6. @param {string} hash */
function stateOf(hash) {
  const [, section, query] = /^#?([^?]*)\??(.*)$/.exec(hash) ?? [];
  const state = new URLSearchParams(query);
  const plant = /^plant-(.*)/.exec(section)?.[1];
  state.set("section", plant === undefined ? section : "plant");
  if (plant !== undefined) state.set("plant", plant);
  return state;
}

/** An empty value leaves its key out. @param {Record<string, string>} state @returns {string} */
function hashOf({ section = "", ...rest }) {
  if (section === "plant" && /^[\w-]+$/.test(rest.plant ?? "")) [section, rest.plant] = [`plant-${rest.plant}`, ""];
  const query = new URLSearchParams(Object.entries(rest).filter(([, value]) => value)).toString();
  return `#${section}${query && "?"}${query}`;
}

/** @param {string} key @returns {string} */
function chosen(key) {
  return stateOf(location.hash).get(key) ?? "";
}

/** @param {Record<string, string>} changes @returns {string} */
function hashWith(changes) {
  return hashOf({ ...Object.fromEntries(stateOf(location.hash)), ...changes });
}

/** Adds no step for the Back button. @param {Record<string, string>} changes @returns {void} */
function choose(changes) {
  history.replaceState(history.state, "", hashWith(changes));
  followAddress();
}

/** Runs `show` at the start, and whenever one of the keys changes. @param {string[]} keys @param {() => void} show */
function watch(keys, show) {
  watchers.push({ keys, show });
}

/** @returns {void} */
function followAddress() {
  for (const watcher of watchers) {
    const now = JSON.stringify(watcher.keys.map(chosen));
    if (now === watcher.shown) continue;
    watcher.shown = now;
    watcher.show();
  }
  // The bar's links carry the choices, also into a new tab.
  document.querySelectorAll("nav a").forEach((link) => {
    const section = stateOf(link.getAttribute("href") ?? "").get("section") ?? "";
    link.setAttribute("href", hashWith({ section }));
  });
}

/** @param {Element} control @param {Record<string, string>} changes @returns {void} */
function chooseIn(control, changes) {
  choose({ section: control.closest("section")?.id ?? chosen("section"), ...changes });
}

/** Ties a checkbox, a search field or a list to a key. @param {string} id @param {string} key @returns {void} */
function bindControl(id, key) {
  const control = /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(id));
  const box = control instanceof HTMLInputElement && control.type === "checkbox" ? control : null;
  control.addEventListener(control instanceof HTMLSelectElement ? "change" : "input", () =>
    chooseIn(control, { [key]: box ? (box.checked ? "1" : "") : control.value }),
  );
  watch([key], () => {
    if (box) box.checked = Boolean(chosen(key));
    else control.value = chosen(key);
    if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
  });
}

/** Has the buttons beside a list move through it. @param {HTMLSelectElement} list @returns {void} */
function bindSteps(list) {
  const step = (/** @type {number} */ by) => {
    list.selectedIndex = (Math.max(0, list.selectedIndex) + by + list.length) % list.length;
    list.dispatchEvent(new Event("change"));
  };
  byId("previous").addEventListener("click", () => step(-1));
  byId("next").addEventListener("click", () => step(1));
}

/** @returns {void} */
function notePlace() {
  history.replaceState({ place: scrollY }, "");
}

/** At an address that was seen before, the browser itself returns to where the reader was. @returns {void} */
function arrive() {
  followAddress();
  if (history.state) return;
  history.replaceState({}, "");
  const section = document.getElementById(chosen("section"));
  if (!section?.matches("section")) return;
  section.tabIndex = -1;
  section.focus({ preventScroll: true });
  section.scrollIntoView();
}

/** To be called once, when all is watched. @returns {void} */
function startFollowing() {
  // Otherwise Back and a reload would put the browser's own memory of them over the address.
  document.querySelectorAll("input, select").forEach((control) => control.setAttribute("autocomplete", "off"));
  window.addEventListener("hashchange", arrive);
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href^='#']") : null;
    if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    // A link that has no choices of its own keeps the reader's.
    const hash = link.hash.includes("?") ? link.hash : hashWith(Object.fromEntries(stateOf(link.hash)));
    notePlace();
    history[hash === location.hash ? "replaceState" : "pushState"](null, "", hash);
    arrive();
  });
  arrive();
}
