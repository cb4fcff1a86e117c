// Each study's newest edition and what it waits for, the other runs, and how to begin.

/** @param {Study} study @param {boolean} [isBrief] @returns {HTMLElement} */
function studyFacts(study, isBrief = false) {
  const { name, edition, hydros, period, awaited, late, estimated, largest } = study;
  const [stage, lastClosed] = [edition.start_date, study.last_closed ?? edition.start_date].map((start) => stageName(start, period));
  const earlier = edition.estimated.filter(({ id }) => !estimated.some((hydro) => hydro.id === id));
  const share = `${awaited.length === hydros && hydros > 1 ? "all" : `${number(awaited.length)} of`} ${count(hydros, "hydro")}`;
  const wait = late ? element("span", "", `${stage}, `, verdict(false, `late from ${share}`)) : `${stage}, from ${share}`;
  const revision = edition.revision ? `, revision ${edition.revision}` : "";
  const warnings = [
    ...(edition.warnings.length ? [verdict(false, `${edition.warnings.length} new`)] : []),
    ...(study.earlier_warnings ? [`${study.earlier_warnings} of earlier editions`] : []),
  ].flatMap((text, index) => [index ? ", " : "", studyLink("surprise", name, text)]);
  /** @type {[string, Content[] | false | null][]} */
  const facts = [
    ["Scenarios", [runState(edition.status), ` · starting with ${stage}${revision} · published `, age(edition.published_at_ms)]],
    ["Ended", !awaited.length && edition.horizon === "fixed" && ["Its fixed horizon is over. What was measured after this last edition is not shown."]],
    ["Waits for", awaited.length > 0 && hydroList(name, awaited, wait)],
    ["Estimated", estimated.length > 0 && hydroList(name, estimated, `${count(estimated.length, "hydro")} in ${lastClosed}`)],
    ["Estimated earlier", earlier.length > 0 && hydroList(name, earlier, count(earlier.length, "hydro"))],
    ["Forecast", edition.forecast !== null && [edition.forecast]],
    ["Largest surprise", largest && [hydroLink(name, largest.hydro), ` in ${lastClosed}, `, studyLink("surprise", name, `a noise of ${signed(largest.noise)}`)]],
    ["Warnings", warnings.length > 0 && warnings],
  ];
  const lines = facts.slice(0, isBrief ? 2 : undefined).flatMap(([title, parts]) =>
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
    element("p", "", "Run these in the folder in which this server was started; in a checkout, afluente is ./afluente. The page follows by itself."),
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
