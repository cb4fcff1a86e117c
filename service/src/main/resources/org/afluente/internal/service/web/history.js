// A study's editions and revisions, a sheet at a time.

/** @param {Study} study @param {EditionHistory} history @returns {void} */
function showHistory(study, { editions, total, per_sheet: perSheet }) {
  /** @type {Column<Edition>[]} */
  const columns = [
    { title: "Starts", cell: (edition) => element("strong", "", edition.start_date) },
    { title: "Revision", numeric: true, cell: ({ revision }) => String(revision) },
    { title: "Published", cell: (edition) => age(edition.published_at_ms) },
    { title: "Run", cell: ({ status }) => runState(status) },
    { title: "Cause", prose: true, cell: (edition) => causeOf(study.name, edition) },
    {
      title: "Export",
      prose: true,
      cell: (edition) =>
        ["complete", "unchecked"].includes(edition.status)
          ? command(edition.export)
          : element("span", "quiet", `Run ${edition.run} cannot be exported.`),
    },
  ];
  showTable("edition-table", columns, editions, { rowKey: ({ number }) => String(number) });
  const [first, last] = [editions[0].number, editions[editions.length - 1].number];
  const sheet = (/** @type {number} */ from, /** @type {string} */ text) =>
    link(hashWith({ study: study.name, from: from < total ? String(from) : "" }), text);
  fill(
    "sheets",
    element("span", "quiet", `Editions and revisions ${last} to ${first} of ${number(total)}`),
    ...(first < total ? [sheet(first + perSheet, "‹ Newer")] : []),
    ...(last > 1 ? [sheet(last - 1, "Older ›")] : []),
  );
}

/** @param {string} study @param {Edition} edition @returns {HTMLElement} */
function causeOf(study, { causes, forecast, estimated, warnings }) {
  const cause = causes.join("; ") || "the first edition";
  const items = warnings.map((warning) => element("li", "", ...inPlainWords(warning)));
  return element(
    "div",
    "",
    sentence(cause),
    element("div", "quiet", forecast ? `Follows ${forecast}` : ""),
    element("div", "quiet", ...(estimated.length ? hydroList(study, estimated, `${count(estimated.length, "hydro")} estimated`) : [])),
    ...(items.length ? [element("details", "", element("summary", "", verdict(false, count(items.length, "warning"))), element("ul", "", ...items))] : []),
  );
}
