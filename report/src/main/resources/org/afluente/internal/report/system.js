// The sections that span all plants: their table, correlation, the opening tree and inverted noise.

/** @returns {void} */
function showAllPlants() {
  const ranks = new Map(figures.verdict.plants.map((suspect, index) => [suspect.id, index]));
  const of = (/** @type {Plant} */ plant) => plant.series.statistics;
  const periods = `${figures.study.period_name}s`;
  /** @type {Column<Plant>[]} */
  const columns = [
    { title: "Plant", key: nameOf, cell: plantLink },
    numericColumn("Id", (plant) => plant.id, String),
    numericColumn("Mean on record, m³/s", (plant) => of(plant).overall_mean.record, number),
    numericColumn("Mean generated, m³/s", (plant) => of(plant).overall_mean.p50, number),
    numericColumn("Highest order", (plant) => Math.max(...plant.orders), number),
    numericColumn("Negative inflows", (plant) => plant.series.negative.generated, percent),
    numericColumn(`Longest drought on record, ${periods}`, (plant) => of(plant).longest_run.spread.record, number),
    numericColumn(`Longest drought generated, ${periods}`, (plant) => of(plant).longest_run.spread.p50, number),
    {
      title: "Verdict",
      key: (plant) => ranks.get(plant.id) ?? null,
      cell: (plant) => (ranks.has(plant.id) ? element("span", "tag", "needs a look") : "–"),
    },
  ];
  bindControl("filter", "find");
  watch(["find"], () => {
    const found = figures.plants.filter((plant) => isFoundBy(chosen("find"), plant));
    byId("none-found").hidden = found.length > 0;
    showTable("plant-table", columns, found);
  });
}

/** @param {Spatial} bySeason @param {Spatial} byYear @returns {void} */
function showCorrelationSection(bySeason, byYear) {
  bindControl("by-year", "by-year");
  bindControl("difference", "difference");
  watch(["by-year", "difference"], () => showCorrelation(chosen("by-year") ? byYear : bySeason));
}

/** @param {Spatial} spatial @returns {void} */
function showCorrelation({ plant_ids: ids, record, generated }) {
  const names = figures.plants.filter((plant) => ids.includes(plant.id)).map(nameOf);
  const recorded = record.flat().some((value) => value !== null);
  const difference = generated.map((values, row) =>
    values.map((value, column) => {
      const other = record[row][column];
      return value === null || other === null ? null : value - other;
    }),
  );
  fill(
    "correlation-caption",
    chosen("by-year")
      ? "Whether the plants are dry in the same years: the correlation of their annual mean inflows. "
      : "How the plants' inflows move together, once each season's mean and deviation are taken out. ",
    ids.length < figures.plants.length ? `The maps show the ${ids.length} plants with the most water. ` : "",
    recorded ? "The two maps should look alike. " : "",
    "A plant whose inflow never changes stays blank.",
  );
  const lines = (/** @type {number} */ row, /** @type {number} */ column) => [
    `${names[row]} and ${names[column]}`,
    `Record: ${decimals(record[row][column])}`,
    `${OWN_NAME}: ${decimals(generated[row][column])}`,
  ];
  const [generatedMap, range] = recorded && chosen("difference") ? [difference, 0.5] : [generated, 1];
  draw("map-generated", (width) => heatMap(generatedMap, range, names, lines, width));
  draw("map-record", (width) => (recorded ? heatMap(record, 1, names, lines, width) : emptyChart("There is no record")));
  byId("difference-label").hidden = !recorded;
}

/**
 * @param {Figure[][]} matrix @param {number} range @param {string[]} names
 * @param {(row: number, column: number) => string[]} lines @param {number} width @returns {Option}
 */
function heatMap(matrix, range, names, lines, width) {
  const cells = matrix.flatMap((values, row) =>
    values.flatMap((value, column) =>
      value === null ? [] : [[column, row, Math.max(-range, Math.min(range, value))]],
    ),
  );
  // The names take about 120 px of each side. A name needs 15 px across, and a cell's number 38.
  const cellPx = (width - 120) / names.length;
  const few = cellPx >= 38;
  const axis = categoryAxis(names, true);
  const axisLabel = { color: COLOUR.quiet, fontSize: few ? 12 : 10, interval: Math.ceil(15 / cellPx) - 1 };
  /** @type {Reading} */
  const reading = { columns: [...names.keys()], rows: names.length, lines: (column, row) => lines(row, column) };
  /** @param {{value: number[]}} cell */
  const text = ({ value }) => decimals(matrix[value[1]][value[0]]);
  return {
    grid: { left: 14, right: 4, top: 44, bottom: 10 },
    xAxis: { ...axis, axisLine: { show: false }, axisLabel: { ...axisLabel, rotate: cellPx >= 100 ? 0 : 90 } },
    yAxis: { ...axis, axisLine: { show: false }, axisLabel, inverse: true },
    visualMap: {
      min: -range,
      max: range,
      text: [`+${range}`, `−${range}`],
      orient: "horizontal",
      top: 6,
      right: 0,
      padding: 5,
      itemWidth: 10,
      hoverLink: false,
      textStyle: { color: COLOUR.quiet },
      inRange: { color: [COLOUR.lowest, COLOUR.low, COLOUR.middle, COLOUR.high, COLOUR.highest] },
    },
    tooltip: tooltip({ formatter: (/** @type {{value: number[]}} */ { value }) => tip(lines(value[1], value[0])) }),
    reading,
    series: [
      {
        type: "heatmap",
        data: cells,
        // Paper does not wait for the later pieces.
        progressive: isPrinting() ? 0 : 2500,
        label: { show: few, formatter: text },
        itemStyle: { borderColor: COLOUR.card, borderWidth: few ? 2 : 0 },
      },
    ],
  };
}

/** @returns {void} */
function showTree() {
  const stages = figures.tree;
  const openings = stages.map((stage) => stage.openings);
  const [fewest, most] = [Math.min(...openings), Math.max(...openings)];
  const methods = [...new Set(stages.map((stage) => stage.method))].join(", ");
  fill(
    "tree-caption",
    `The noise that a backward pass sees: ${fewest < most ? `${fewest} to ` : ""}${count(most, "opening")} a stage (${methods}). `,
    "The line pools all entities, and the band spans them. More openings, or Latin hypercube sampling, narrow the band.",
  );
  /** @param {"mean" | "std" | "skewness"} moment @param {number} ideal @returns {Option} */
  const chart = (moment, ideal) => {
    const pooled = stages.map((stage) => stage[moment]);
    if (pooled.every((value) => value === null)) return emptyChart("Not defined here");
    const low = moment === "skewness" ? [] : stages.map((stage) => stage[`${moment}_min`]);
    const high = moment === "skewness" ? [] : stages.map((stage) => stage[`${moment}_max`]);
    const markLine = levelLine(ideal);
    const series = [
      line("Pooled", pooled, COLOUR.generated, { markLine }),
      ...(low.length ? [band("Lowest to highest", low, high, COLOUR.outer)] : []),
    ];
    return seriesChart(stageLabels, series, (index) => [
      `Stage ${stages[index].stage_id}, ${stageLabels[index]}`,
      `Pooled: ${decimals(pooled[index])}`,
      ...(low.length ? [`Entities: ${decimals(low[index])} to ${decimals(high[index])}`] : []),
      count(openings[index], "opening"),
    ]);
  };
  draw("tree-mean", () => chart("mean", 0));
  draw("tree-std", () => chart("std", 1));
  draw("tree-skewness", () => chart("skewness", 0));
}

/** @returns {void} */
function showNoiseSection() {
  const choice = /** @type {HTMLSelectElement} */ (byId("noise-choice"));
  const titles = { record: "The record, each date once", historical: "The run's historical windows" };
  const title = (/** @type {Noise} */ noise) =>
    noise.source === "external" ? `External ${noise.entity_class} scenarios` : titles[noise.source];
  choice.append(...figures.noise.map((noise) => new Option(title(noise), `${noise.source}-${noise.entity_class}`)));
  bindControl("noise-choice", "noise");
  bindControl("tails", "tails");
  watch(["noise", "tails"], () => showNoise(figures.noise[choice.selectedIndex]));
}

/** @param {Noise} noise @returns {void} */
function showNoise(noise) {
  const { statistics, extremes } = noise;
  const BEYOND_FOUR = 6.334e-5;
  const expected = (BEYOND_FOUR * statistics.count).toFixed(1);
  fill(
    "noise-caption",
    "The noise that makes the model reproduce each observed value; a perfect model would give N(0, 1). ",
    `These ${count(statistics.count, "value")} have mean ${decimals(statistics.mean)} and standard deviation ${decimals(statistics.std)}. `,
    `Beyond ±4: ${count(statistics.extreme_count, "value")}, where normal noise would have ${expected}.`,
    noise.at_floor ? ` Apart from those, ${count(noise.at_floor, "value")} at a floor, as a zero flow is, fall below −4 by design.` : "",
    noise.without_noise ? ` Left out: ${count(noise.without_noise, "value")} at or below zero, which this noise law cannot give.` : "",
  );
  draw("noise-histogram", () => noiseChart(noise, Boolean(chosen("tails"))));
  const inflows = noise.entity_class === "inflow";
  /** @type {Column<Extreme>[]} */
  const columns = [
    {
      title: inflows ? "Plant" : "Entity",
      key: nameOf,
      cell: inflows ? plantLink : (row) => row.name || String(row.id),
    },
    { title: "Date", key: (row) => row.date, cell: (row) => row.date },
    numericColumn(inflows ? "Inflow, m³/s" : "Value", (row) => row.value, number),
    numericColumn("Noise", (row) => row.noise, decimals),
  ];
  if (noise.source === "external")
    columns.splice(
      1,
      0,
      numericColumn("Scenario", (row) => row.scenario, String),
    );
  fill("extremes-note", `the ${extremes.length} largest`);
  showTable("extremes", columns, extremes);
}

/** @param {Noise} noise @param {boolean} logarithmic @returns {Option} */
function noiseChart({ histogram, statistics }, logarithmic) {
  const scale = 1 / (statistics.count * histogram.width);
  const observed = bins(histogram, scale);
  const floor = logarithmic ? 10 ** Math.floor(Math.log10(scale / 2)) : 0;
  const grid = Array.from({ length: 241 }, (_, step) => histogram.from * (1 - step / 120));
  const normal = grid.map((x) => [x, Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI)]);
  const data = observed.map(([x, density]) => [x, density || null]);
  const bars = { type: "bar", color: COLOUR.inner, barWidth: "90%" };
  const dots = { type: "scatter", color: COLOUR.generated, symbolSize: 7 };
  const series = [
    // On a logarithmic axis, bars would hang down from 1.
    { name: "Inverted noise", data, ...(logarithmic ? dots : bars) },
    line("N(0, 1)", [], COLOUR.ink, { data: normal, tooltip: { show: false }, lineStyle: { width: 1.5 } }),
  ];
  const edge = (/** @type {number} */ bin) => decimals(histogram.from + bin * histogram.width);
  const range = (/** @type {number} */ bin) => {
    if (bin === 0) return `Below ${edge(1)}`;
    return bin === observed.length - 1 ? `${edge(bin)} and above` : `${edge(bin)} to ${edge(bin + 1)}`;
  };
  return {
    xAxis: valueAxis({ min: histogram.from, max: -histogram.from, interval: 2, splitLine: { show: false } }),
    yAxis: valueAxis(logarithmic ? { type: "log", min: floor, splitNumber: 6 } : {}),
    legend: legendOf(series),
    ...readByIndex(
      observed.map(([middle]) => middle),
      (bin) => [range(bin), count(histogram.counts[bin], "value")],
    ),
    series,
  };
}
