// The charts of one plant, or of the sum of all.

const seasons = figures.study.seasons;
const seasonLabels = seasons.map((label) =>
  figures.study.period_name === "month" && /^\p{L}+$/u.test(label) ? label.slice(0, 3) : label,
);
const RECORD_DOTS = {
  symbol: "circle",
  symbolSize: seasons.length > 12 ? 4 : 7,
  showAllSymbol: true,
  lineStyle: { width: 0 },
  z: 4,
};
const DASHED = { lineStyle: { width: 2, type: "dashed" } };
/** @type {Column<SpreadRow>[]} */
const SPREAD_COLUMNS = [
  { title: "", cell: (row) => row.name },
  { title: "Record", numeric: true, cell: ({ spread, format }) => format(spread.record) },
  { title: `${OWN_NAME}, median`, numeric: true, cell: ({ spread, format }) => format(spread.p50) },
  { title: "5–95%", numeric: true, cell: ({ spread, format }) => `${format(spread.p5)} to ${format(spread.p95)}` },
];
/** @type {Column<SpreadRow>[]} */
const AGAINST_COLUMNS = figures.against
  ? [{ title: "Against, median", numeric: true, cell: ({ other, format }) => format(other?.p50 ?? null) }]
  : [];

/** @param {string} name @param {Series} series @param {Plant} [plant] @returns {void} */
function showSeries(name, series, plant) {
  const { statistics, negative } = series;
  const other = plant ? figures.against?.plants[figures.plants.indexOf(plant)] : figures.against?.total;
  const concerns = figures.verdict.plants.find((suspect) => suspect.id === plant?.id)?.concerns ?? [];
  fill("concerns", ...concerns.map((concern) => element("li", "", concern.message)));
  fill("fan-title", `Generated inflows: ${name} `, element("small", "", "m³/s"));
  draw("fan", () => fanChart(series));

  const lags = statistics.autocorrelation.map((_, index) => String(index + 1));
  const lagTitles = lags.map((lag) => `Lag ${lag}`);
  draw("mean", () => spreadChart(statistics.mean, seasonLabels, seasons, number, other?.mean));
  draw("std", () => spreadChart(statistics.std, seasonLabels, seasons, number, other?.std));
  draw("skewness", () => spreadChart(statistics.skewness, seasonLabels, seasons, decimals, other?.skewness));
  draw("lag1", () => spreadChart(statistics.lag1, seasonLabels, seasons, decimals, other?.lag1));
  draw("autocorrelation", () => spreadChart(statistics.autocorrelation, lags, lagTitles, decimals, other?.autocorrelation));

  fill("orders-note", plant?.annual ? "plus an annual term" : "lags in the equation");
  draw("orders", () => (plant ? orderChart(plant.orders) : emptyChart("Only a plant has an order")));
  const raised = figures.study.truncates_inflows && negative.generated;
  fill("negative-note", percent(negative.generated) + (raised ? ", raised to 0" : " in all"));
  draw("negative", () => negativeChart(negative));

  draw("longest-run", () => droughtChart(statistics.longest_run));
  draw("largest-deficit", () => droughtChart(statistics.largest_deficit_hm3));
  showDroughts(statistics, other);
  showYears(statistics, other);
}

/** @param {Series} series @returns {Option} */
function fanChart({ fan, traces, forecast }) {
  const colours = { driest: COLOUR.record, wettest: COLOUR.wet, last: COLOUR.quiet };
  const dashes = { driest: "dashed", wettest: "dotted", last: "solid" };
  const names = traces.map((trace) =>
    trace.source === "external" ? `Scenario ${trace.id} (${trace.role})` : `Record from ${trace.id} (${trace.role})`,
  );
  const series = [
    ...fanSeries(fan, forecast),
    ...traces.map((trace, index) =>
      line(names[index], trace.values, colours[trace.role], { lineStyle: { width: 1.4, type: dashes[trace.role] } }),
    ),
  ];
  const chart = seriesChart(stageLabels, series, (stage) => [
    stageLabels[stage],
    ...fanLines(fan, forecast, stage),
    ...traces.map((trace, index) => `${names[index]}: ${number(trace.values[stage])}`),
  ]);
  const zooms = stageLabels.length > 48 && !isPrinting();
  const slider = {
    height: 18,
    bottom: 8,
    filterMode: "none",
    showDataShadow: false,
    showDetail: false,
    brushSelect: false,
  };
  return {
    ...chart,
    yAxis: valueAxis({ splitNumber: 6 }),
    grid: { left: 14, right: 36, bottom: zooms ? 38 : 4 },
    dataZoom: zooms ? [slider] : [],
  };
}

/**
 * @param {Spread[]} spreads @param {string[]} labels @param {string[]} titles
 * @param {(value: Figure) => string} format @param {Spread[]} [others] @returns {Option}
 */
function spreadChart(spreads, labels, titles, format, others) {
  const of = (/** @type {keyof Spread} */ key) => spreads.map((spread) => spread[key]);
  const recorded = spreads.some((spread) => spread.record !== null);
  if (!recorded && spreads.every((spread) => spread.p50 === null)) return emptyChart("Not defined here");
  const series = [
    ...(recorded ? [line("Record", of("record"), COLOUR.record, RECORD_DOTS)] : []),
    line(OWN_NAME, of("p50"), COLOUR.generated),
    ...(others ? [line("Against", others.map(({ p50 }) => p50), COLOUR.other, DASHED)] : []),
    band("5–95%", of("p5"), of("p95"), COLOUR.outer),
  ];
  return seriesChart(labels, series, (index) => {
    const { record, p5, p50, p95 } = spreads[index];
    return [
      titles[index],
      `Record: ${format(record)}`,
      `${OWN_NAME}: ${format(p50)} (${format(p5)} to ${format(p95)})`,
      ...(others ? [`Against: ${format(others[index].p50)}`] : []),
    ];
  });
}

/** @param {number[]} orders @returns {Option} */
function orderChart(orders) {
  const label = { show: orders.length <= 12, position: "top", color: COLOUR.quiet };
  const bars = { type: "bar", data: orders, color: COLOUR.inner, barMaxWidth: 28, label };
  return {
    ...seriesChart(seasonLabels, [bars], (season) => [seasons[season], `Order ${orders[season]}`]),
    yAxis: valueAxis({ minInterval: 1, max: Math.max(1, ...figures.plants.map((plant) => Math.max(...plant.orders))) }),
  };
}

/** @param {Negatives} shares @returns {Option} */
function negativeChart({ generated_by_season: generated, record_by_season: record }) {
  if (![...generated, ...record].some(Boolean)) return emptyChart("No inflow is negative");
  const series = [
    ...(record.some((share) => share !== null) ? [line("Record", record, COLOUR.record, RECORD_DOTS)] : []),
    { type: "bar", name: "Forward passes", data: generated, color: COLOUR.inner, barMaxWidth: 28 },
  ];
  return {
    ...seriesChart(seasonLabels, series, (season) => [
      seasons[season],
      `Record: ${percent(record[season])}`,
      `Forward passes: ${percent(generated[season])}`,
    ]),
    yAxis: valueAxis({}, (share) => `${number(100 * share)}%`),
  };
}

/** @param {Drought} drought @returns {Option} */
function droughtChart({ spread, histogram }) {
  if (!spread.p95 && !spread.record) return emptyChart("No drought");
  const data = bins(histogram, 1 / figures.study.synthetic_records);
  const top = Math.max(...data.map(([, share]) => share));
  const marker = [
    [spread.record, 0],
    [spread.record, top],
  ];
  const upright = { data: marker, lineStyle: { width: 3 }, tooltip: { show: false } };
  const series = [
    ...(spread.record === null ? [] : [line("Record", [], COLOUR.record, upright)]),
    { type: "bar", name: "Synthetic records", data, color: COLOUR.inner, barWidth: "90%", barMaxWidth: 28 },
  ];
  const lines = (/** @type {number} */ bin) => [
    `About ${number(data[bin][0])}`,
    `${percent(data[bin][1])} of the synthetic records`,
    `Record: ${number(spread.record)}`,
  ];
  return {
    xAxis: valueAxis({
      min: Math.min(0, Math.floor(histogram.from)),
      minInterval: Math.min(1, histogram.width),
      boundaryGap: [0, "5%"],
      splitLine: { show: false },
    }),
    yAxis: valueAxis({}, (share) => `${number(100 * share)}%`),
    legend: legendOf(series),
    ...readByIndex(data.map(([middle]) => middle), lines),
    series,
  };
}

/** @param {Statistics} statistics @param {Statistics | null} [other] @returns {void} */
function showDroughts(statistics, other) {
  const periods = `${figures.study.period_name}s`;
  /** @param {string} name @param {DroughtKey} key */
  const row = (name, key) => ({ name, ...statistics[key], other: other?.[key].spread, format: number });
  const rows = [
    row(`Longest run, ${periods}`, "longest_run"),
    row(`Mean run, ${periods}`, "mean_run"),
    row("Largest deficit, hm³", "largest_deficit_hm3"),
    row("Mean deficit, hm³", "mean_deficit_hm3"),
  ];
  /** @type {Column<(typeof rows)[number]>} */
  const asSevere = { title: "Synthetic records as severe", numeric: true, cell: (row) => percent(row.as_severe) };
  showTable("drought-table", [...SPREAD_COLUMNS, asSevere, ...AGAINST_COLUMNS], rows);
}

/** @param {Statistics} statistics @param {Statistics | null} [other] @returns {void} */
function showYears(statistics, other) {
  /** @type {SpreadRow[]} */
  const rows = [
    { name: "Standard deviation, m³/s", spread: statistics.annual_std, other: other?.annual_std, format: number },
    { name: "Persistence", spread: statistics.annual_lag1, other: other?.annual_lag1, format: decimals },
  ];
  showTable("annual-table", [...SPREAD_COLUMNS, ...AGAINST_COLUMNS], rows);
}

/** @returns {void} */
function showPlantSection() {
  const { study, plants, total, verdict } = figures;
  const ways = {
    in_sample: "through the opening tree",
    out_of_sample: "with fresh noise",
    historical: "that replay the record",
    external: "that replay the external scenarios",
  };
  const passes = `${WHOLE.format(study.fan_passes)} forward ${study.fan_passes === 1 ? "pass" : "passes"}`;
  const forecasts = plants.filter((plant) => plant.series.forecast).length;
  const follows = study.fan_scheme.endsWith("_sample") ? "follow" : "do not follow";
  const forecast = forecasts ? ` They ${follows} the forecast of ${count(forecasts, "plant")}.` : "";
  fill("fan-caption", `${passes} ${ways[study.fan_scheme]}, as in ${study.fan_phase}.${forecast}`);
  const synthetic = `${study.synthetic_records} synthetic records of ${count(study.compared_years, "year")}`;
  fill(
    "method",
    study.record_from
      ? `Below, the record stands against ${synthetic}, drawn from the model with ${study.noise_law} noise. ${study.noise_law === "normal" ? "Skewness aside, a" : "A"} good model keeps about 9 dots in 10 inside the band.`
      : `There is no record, so the charts below describe the model alone, in ${synthetic}.`,
  );
  fill("run-unit", `${study.period_name}s`);

  const choice = /** @type {HTMLSelectElement} */ (byId("plant-choice"));
  const flagged = new Set(verdict.plants.map((suspect) => suspect.id));
  const label = (/** @type {Plant} */ plant) =>
    `${nameOf(plant)} (${plant.id})${flagged.has(plant.id) ? " – needs a look" : ""}`;
  choice.append(...plants.map((plant) => new Option(label(plant), String(plant.id))));
  if (total) choice.prepend(new Option("Sum of all plants", "sum"));

  followPicker(choice, String((verdict.plants[0] ?? plants[0]).id), (value) => {
    const plant = plants.find((each) => String(each.id) === value);
    if (plant) showSeries(nameOf(plant), plant.series, plant);
    else if (total) showSeries("sum of all plants", total);
  });
}
