// The noise of each hydro in each closed stage, and the warnings on it.

/** Beyond so many rows, a browser takes seconds to draw the table. */
const MOST_ROWS = 200;
const SHORT_MONTH = new Intl.DateTimeFormat("en", { month: "short", year: "numeric", timeZone: "UTC" });

/** @type {{study: string, ranks: Map<number, number>}} */
const noiseOrder = { study: "", ranks: new Map() };

/** @param {Study} study @param {Surprise} surprise @returns {void} */
function showSurprise(study, { stages, hydros, earlier }) {
  showDrift(study, stages.length > 0, earlier);
  byId("noise-card").hidden = stages.length === 0;
  withAttributes(byId("noise-csv"), { href: `surprise.csv?${new URLSearchParams({ study: study.name })}` });
  const key = ["−3 or drier", "−2", "−1", "0", "+1", "+2", "+3 or wetter"];
  fill(
    "noise-key",
    ...key.map((text, index) => element("span", `noise level${index - 3}`, text)),
    element("span", "noise estimate", "est.: estimated"),
    element("span", "noise", "–: no noise"),
  );

  const measured = (/** @type {NoiseRow} */ row, /** @type {number} */ stage) => (row.estimated[stage] ? null : row.noise[stage] ?? null);
  /** @type {Column<NoiseRow>[]} */
  const byStage = stages.map((start, stage) => ({
    title: study.period === "month" ? SHORT_MONTH.format(new Date(start)) : start,
    numeric: true,
    key: (row) => measured(row, stage),
    cell: (row) => noiseCell(row, stage),
  }));
  const size = (/** @type {NoiseRow} */ row) => Math.abs(measured(row, stages.length - 1) ?? 0);
  // The rows do not move under a reader who is among them.
  const scroller = byId("noise-table").firstElementChild;
  if (noiseOrder.study !== study.name || !(scroller?.scrollTop || scroller?.matches(":focus-within"))) {
    noiseOrder.study = study.name;
    noiseOrder.ranks = new Map([...hydros].sort((one, other) => size(other) - size(one)).map(({ id }, rank) => [id, rank]));
  }
  const rank = (/** @type {NoiseRow} */ { id }) => noiseOrder.ranks.get(id) ?? hydros.length;
  const found = hydros.filter((hydro) => isFoundBy(chosen("find"), hydro)).sort((one, other) => rank(one) - rank(other));
  const names = { title: "Hydro", key: nameOf, cell: (/** @type {NoiseRow} */ row) => hydroLink(study.name, row) };
  showTable("noise-table", [names, ...byStage.reverse()], found, { rowKey: ({ id }) => String(id), most: MOST_ROWS });
  const cut = found.length > MOST_ROWS ? `These are the first ${MOST_ROWS} of ${count(found.length, "hydro")}; search for another. ` : "";
  fill("noise-count", found.length ? `${cut}The last stage's largest surprises come first, unless you sort by a heading.` : "No hydro has that name or id.");
}

/** @param {NoiseRow} row @param {number} stage @returns {HTMLElement} */
function noiseCell(row, stage) {
  const noise = row.noise[stage] ?? null;
  const title = `${number(row.values_m3s[stage] ?? null)} m³/s`;
  if (row.estimated[stage]) return withAttributes(element("span", "noise estimate", "est."), { title });
  if (noise === null) return withAttributes(element("span", "noise", "–"), { title });
  const level = Math.max(-3, Math.min(3, Math.trunc(Number(noise.toFixed(1)))));
  return withAttributes(element("span", `noise level${level}`, signed(noise)), { title });
}

/** @param {Study} study @param {boolean} hasPast @param {Surprise["earlier"]} earlier @returns {void} */
function showDrift({ edition: { warnings }, period }, hasPast, earlier) {
  const isDrift = (/** @type {Warning} */ { code }) => code.startsWith("drift-");
  const drift = warnings.filter(isDrift);
  const others = warnings.filter((warning) => !isDrift(warning));
  const item = (/** @type {Warning} */ warning, lead = "") => element("li", "", lead, ...inPlainWords(warning));
  /** @param {string} key @param {string} title @param {HTMLElement[]} items */
  const group = (key, title, items) =>
    items.length ? [withAttributes(element("details", "", element("summary", "", title), element("ul", "", ...items)), { "data-key": key, open: items.length <= 5 ? "" : undefined })] : [];
  const headline = drift.length
    ? verdict(false, "The rivers are doing something that the model did not expect.")
    : hasPast
      ? "The newest edition has no warning of drift. The limits allow for the number of hydros and for all but the rarest stretches of their history, so a large noise below can still be worth a look."
      : "No stage has closed yet, so there is nothing to compare with the model.";
  const before = earlier.map(({ start_date: start, warning }) => item(warning, `Edition from ${stageName(start, period)}: `));
  fill(
    "drift",
    element("p", "", headline),
    ...(drift.length ? [element("ul", "", ...drift.map((warning) => item(warning)))] : []),
    ...group("others", `${count(others.length, "warning")} on its measurements and forecast`, others.map((warning) => item(warning))),
    ...group("earlier", `${count(before.length, "warning")} of earlier editions`, before),
  );
}
