// The latest rejections, and the health of the server.

/** @param {Problems} problems @returns {void} */
function showProblems({ rejections, kept }) {
  const shown = rejections ?? [];
  const bytes = (/** @type {string} */ title, /** @type {string | null} */ text) =>
    element("div", "", `${title}: `, text === null ? "none" : element("code", "", text));
  /** @param {Rejection} rejection */
  const reason = ({ reason, topic, partition, offset, key, value }) => {
    const place = element("summary", "", `The record: ${topic}, partition ${partition}, offset ${offset}`);
    return element("div", "", reason, element("details", "quiet", place, bytes("Key", key), bytes("Value", value)));
  };
  /** @type {Column<Rejection>[]} */
  const columns = [
    { title: "When", cell: (rejection) => age(rejection.at_ms) },
    { title: "Kind", cell: ({ code }) => element("span", "tag", code) },
    { title: "Cause and fix", prose: true, cell: reason },
  ];
  showTable("rejection-table", columns, shown, { rowKey: ({ id }) => id });
  byId("rejections-csv").hidden = shown.length === 0;
  const amount = shown.length < kept ? count(shown.length, "record") : `The latest ${kept} records`;
  const caption = shown.length ? `${amount} that could not be used, the newest first.` : "No record was rejected.";
  fill("rejection-caption", rejections ? caption : "The rejections could not be read.");
}

/** What keeps the page from being up to date, and then what ails the server. @returns {string[]} */
function troubles() {
  const { status, lostAtMs } = live;
  if (lostAtMs !== null) return [`The link to the server is down, since ${CLOCK.format(lostAtMs)}. What you see may be out of date. The page keeps trying.`];
  if (!status) return [];
  const stale = "What you see may be out of date. The server keeps trying.";
  return [
    ...(status.hold_up ? [`${status.hold_up} ${stale}`] : status.problems),
    ...(status.unhealthy ? [status.unhealthy] : []),
  ];
}

/** @returns {void} */
function showHealth() {
  const lines = troubles().map((trouble) => element("p", "", verdict(false, trouble)));
  const well = ["The server answers, and reads the topics.", "No topology or roller in its own process reports a failure."];
  fill("health", ...(lines.length ? lines : well.map((line) => element("p", "", verdict(true, line)))));
  fill("alarm", ...troubles().slice(0, 1).map((trouble) => `⚠ ${trouble}`));
  const { status, lostAtMs } = live;
  fill("rejected", ...(status?.rejected_lately ? [`⚠ ${status.rejected_lately} rejected in 24 h`] : []));
  const behind = status?.hold_up || status?.problems.length;
  fill("link-state", lostAtMs !== null ? "✕ Offline" : !status || status.starting ? "… Starting" : behind ? "⚠ Behind" : "● Live");
}
