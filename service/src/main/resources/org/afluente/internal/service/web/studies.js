// Each study's newest edition and what it waits for, the other runs, and how to begin.

/** @param {Study} study @param {boolean} [isBrief] @returns {HTMLElement} */
function studyFacts({ name, edition, hydros, monthly, awaited, last_closed: lastClosed, estimated }, isBrief = false) {
  const stage = stageName(edition.start_date, monthly);
  const earlier = edition.estimated.filter(({ id }) => !estimated.some((hydro) => hydro.id === id));
  const share = awaited.length === hydros && hydros > 1 ? "all" : `${awaited.length} of`;
  const revision = edition.revision ? `, revision ${edition.revision}` : "";
  /** @type {[string, Content[] | false][]} */
  const facts = [
    ["Scenarios", [runState(edition.status), ` from ${stage}${revision}, published `, age(edition.published_at_ms)]],
    ["Waits for", awaited.length > 0 && hydroList(name, awaited, `${stage}, from ${share} ${count(hydros, "hydro")}`)],
    ["Waits for", !awaited.length && edition.horizon === "fixed" && ["nothing: its fixed horizon has ended"]],
    ["Estimated", estimated.length > 0 && hydroList(name, estimated, `${count(estimated.length, "hydro")} in ${stageName(lastClosed ?? "", monthly)}`)],
    ["Estimated earlier", earlier.length > 0 && hydroList(name, earlier, count(earlier.length, "hydro"))],
    ["Forecast", edition.forecast !== null && [edition.forecast]],
    ["Warnings", edition.warnings.length > 0 && [studyLink("surprise", name, verdict(false, count(edition.warnings.length, "warning")))]],
  ];
  const lines = facts.slice(0, isBrief ? 1 : undefined).flatMap(([title, parts]) =>
    parts ? [element("dt", "", title), element("dd", "", ...parts)].map((part) => withAttributes(part, { "data-key": title })) : [],
  );
  return element("dl", "facts", ...lines);
}

/** @returns {HTMLElement} */
function howToBegin() {
  return element(
    "div",
    "card",
    element("h2", "", "No study is rolling yet"),
    element("p", "", "Run these in the folder in which this server was started. The page follows by itself."),
    "Publish the example study's editions, and leave it running:",
    command("afluente roll examples/basin --follow --keep 12"),
    "In another terminal, send it a month of flows every few seconds:",
    command("examples/feed/months"),
    "Or publish one run, which stays as it is:",
    command("afluente run examples/basin"),
  );
}

/** @param {StudyList} list @returns {void} */
function showStudies({ studies, runs, plain_runs: plainRuns }) {
  const card = (/** @type {Study} */ study) =>
    withAttributes(
      element("div", "card", element("h2", "", studyLink("outlook", study.name, study.name)), studyFacts(study)),
      { "data-key": study.name },
    );
  fill("study-list", ...studies.map(card));
  byId("studies-title").hidden = studies.length === 0;
  byId("plain-runs").hidden = runs.length === 0;
  fill("plain-caption", "These are no edition of a rolling study, or not yet.", plainRuns > runs.length ? ` Here are the newest ${runs.length} of ${number(plainRuns)}.` : "");
  /** @type {Column<Run>[]} */
  const columns = [
    { title: "Study", prose: true, cell: ({ study }) => study },
    { title: "Run", cell: ({ run }) => element("code", "", run) },
    { title: "State", cell: progressOf },
    { title: "Started", cell: (run) => age(run.started_at_ms) },
    { title: "Stages", numeric: true, cell: ({ stages }) => number(stages) },
  ];
  showTable("run-table", columns, runs, { rowKey: ({ run }) => run });
}
