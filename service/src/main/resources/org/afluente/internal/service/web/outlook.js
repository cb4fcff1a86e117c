// The fan of a hydro, or of the sum of all, joined to its measured past.

const MOST_FOUND = 12;

/** @param {Study} study @param {Outlook} outlook @returns {void} */
function showOutlook(study, { hydros, hydro, closed, coming }) {
  const choice = /** @type {HTMLSelectElement} */ (byId("hydro-choice"));
  const sorted = byName(hydros);
  const options = sorted.map((each) => new Option(`${nameOf(each)} (${each.id})`, String(each.id)));
  fill("hydro-choice", new Option("Sum of all hydros", ""), ...options);
  choice.value = String(hydro?.id ?? "");
  const unknown = chosen("hydro") && !hydro;
  fill("unknown-hydro", ...(unknown ? [`No hydro has the id “${chosen("hydro")}”. Shown instead: the sum of all.`] : []));
  showFound(study.name, sorted);

  fill("fan-title", `Inflow: ${hydro ? nameOf(hydro) : `sum of ${count(hydros.length, "hydro")}`} `, element("small", "", "m³/s"));
  withAttributes(byId("fan-csv"), { href: `outlook.csv?${new URLSearchParams({ study: study.name, hydro: choice.value })}` });
  fill("change", ...coming.slice(0, 1).map((stage) => changeOf(stage, study)));
  fill(
    "fan-caption",
    "Half of the scenarios lie in the inner band, and 9 in 10 in the outer. ",
    closed.length ? "" : "No stage has closed yet, so there is no measured past. ",
    closed.some(({ estimated }) => estimated) ? `A hollow diamond is ${hydro ? "" : "a sum that holds "}an estimate for a silent gauge. ` : "",
    !hydro && study.edition.forecast && coming.every((stage) => stage.forecast_mean === null)
      ? "The scenarios follow a forecast, which is drawn at the hydros that it has."
      : "",
  );
  const ahead = Number(/** @type {HTMLSelectElement} */ (byId("ahead")).value || 24) || Infinity;
  draw("fan", (width) => outlookChart(closed, coming.slice(0, ahead), width));
}

/** @param {string} study @param {Named[]} hydros @returns {void} */
function showFound(study, hydros) {
  const typed = chosen("find").trim();
  const found = hydros.filter((hydro) => isFoundBy(typed, hydro));
  // The shortest first, so that Enter takes a name that was typed in full.
  found.sort((one, other) => nameOf(one).length - nameOf(other).length);
  const links = found.slice(0, MOST_FOUND).flatMap((hydro) => [link(hashWith({ study, hydro: String(hydro.id), find: "" }), nameOf(hydro)), " "]);
  const rest = found.length > MOST_FOUND ? `and ${number(found.length - MOST_FOUND)} more` : "";
  fill("found", ...(!typed ? [] : found.length ? [...links, rest] : ["No hydro has that name or id."]));
}

/** @param {ComingStage} stage @param {Study} study @returns {string} */
function changeOf({ start_date: start, p50, previous_p50: before }, { period, edition }) {
  const previous = `the previous ${edition.revision ? "revision" : "edition"}`;
  const median = `The median for ${stageName(start, period)} is ${number(p50)}`;
  if (before === null || p50 === null) return `${median}.`;
  if (number(before) === number(p50)) return `${median}, as in ${previous}.`;
  return `${median}, ${p50 > before ? "up" : "down"} from ${number(before)} in ${previous}.`;
}

/** @param {ClosedStage[]} closed @param {ComingStage[]} coming @param {number} width @returns {Option} */
function outlookChart(closed, coming, width) {
  if (!coming.length) return emptyChart("The outlooks have not arrived");
  const labels = dateLabels([...closed, ...coming].map((stage) => stage.start_date));
  const ahead = (/** @type {Exclude<keyof ComingStage, "start_date">} */ key) => [
    ...closed.map(() => null),
    ...coming.map((stage) => stage[key]),
  ];
  const past = (/** @type {boolean} */ estimated) => closed.map((stage) => (stage.estimated === estimated ? stage.value_m3s : null));
  const fan = { p5: ahead("p5"), p25: ahead("p25"), p50: ahead("p50"), p75: ahead("p75"), p95: ahead("p95"), mean: ahead("mean") };
  const forecast = { mean: ahead("forecast_mean"), low: ahead("forecast_low"), high: ahead("forecast_high") };
  const previous = ahead("previous_p50");
  const has = (/** @type {Figure[]} */ values) => values.some((value) => value !== null);
  const size = Math.min(7, Math.max(4, width / labels.length - 2));
  const dots = { showAllSymbol: true, z: 6 };
  const hollow = { color: COLOUR.card, borderColor: COLOUR.record, borderWidth: 2 };
  const own = [
    line("Previous median", previous, COLOUR.other, { lineStyle: { width: 1.8, type: "dashed" }, z: 2 }),
    line("Measured", past(false), COLOUR.record, { ...dots, symbol: "circle", symbolSize: size }),
    line("Estimated", past(true), COLOUR.record, { ...dots, symbol: "diamond", symbolSize: size + 5, itemStyle: hollow, lineStyle: { width: 0 } }),
    // A thread through the estimates, and on to the first median.
    line("", closed.length ? [...closed.map((stage) => stage.value_m3s), coming[0].p50] : [], COLOUR.record, { lineStyle: { width: 1.2, type: "dotted" } }),
  ].filter(({ data }) => has(/** @type {Figure[]} */ (data)));
  const chart = seriesChart(labels, [...fanSeries(fan, has(forecast.mean) ? forecast : null), ...own], (index) => {
    const stage = closed[index];
    if (!stage) {
      const before = previous[index] === null ? [] : [`Previous median: ${number(previous[index])}`];
      return [labels[index], ...fanLines(fan, forecast, index), ...before];
    }
    const noise = stage.noise === null || stage.estimated ? [] : [`Noise: ${decimals(stage.noise)}`];
    return [labels[index], `${stage.estimated ? "Estimated" : "Measured"}: ${number(stage.value_m3s)}`, ...noise];
  });
  return { ...chart, yAxis: valueAxis({ splitNumber: 6 }), grid: labels[0].length > 7 ? { left: 22, right: 40 } : { right: 28 } };
}

/** @returns {void} */
function bindOutlook() {
  const choice = /** @type {HTMLSelectElement} */ (byId("hydro-choice"));
  choice.addEventListener("change", () => choose({ hydro: choice.value }));
  bindSteps(choice);
  bindControl("ahead", "ahead");
  bindControl("hydro-search", "find");
  byId("hydro-search").addEventListener("keydown", ({ key }) => {
    if (key === "Enter") byId("found").querySelector("a")?.click();
  });
}
