// What all charts share: axes, legends, tooltips and marks.

/**
 * The library would parse a string as HTML, so a tooltip is always an element.
 * @param {string[]} lines the title first
 * @returns {HTMLElement}
 */
function tip([title, ...rest]) {
  return element("div", "tip", element("strong", "", title), ...rest.map((line) => element("div", "", line)));
}

/** @param {Option} own @returns {Option} */
function tooltip(own) {
  const look = { backgroundColor: COLOUR.card, borderColor: COLOUR.edge, textStyle: { color: COLOUR.ink } };
  return { confine: true, ...look, ...own };
}

/**
 * The same lines for the pointer and for the keyboard.
 * @param {number[]} places of the points on the horizontal axis @param {(index: number) => string[]} lines
 * @returns {Option}
 */
function readByIndex(places, lines) {
  const formatter = (/** @type {{dataIndex: number}[]} */ points) => tip(lines(points[0].dataIndex));
  /** @type {Reading} */
  const reading = { columns: places, rows: 1, lines };
  return { tooltip: tooltip({ trigger: "axis", formatter }), reading };
}

/** @param {string[]} labels @param {boolean} forBars @returns {Option} */
function categoryAxis(labels, forBars) {
  return {
    type: "category",
    // One long label would crowd out the others.
    data: labels.map((label) => (label.length > 15 ? `${label.slice(0, 14)}…` : label)),
    boundaryGap: forBars || labels.length === 1,
    axisTick: { show: false },
    axisLine: { onZero: false, lineStyle: { color: COLOUR.edge } },
    axisLabel: { color: COLOUR.quiet, fontSize: 11, margin: 10, padding: [0, 3] },
  };
}

/** @param {Option} [extra] @param {(value: number) => string} [format] @returns {Option} */
function valueAxis(extra = {}, format = axisNumber) {
  return {
    type: "value",
    splitNumber: 4,
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: COLOUR.grid } },
    axisLabel: { color: COLOUR.quiet, fontSize: 11, formatter: format, hideOverlap: true },
    ...extra,
  };
}

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** @param {number} value @returns {string} */
function axisNumber(value) {
  return Math.abs(value) >= 1e4 && Math.abs(value) < 1e12 ? COMPACT.format(value) : number(value);
}

/** @param {Option[]} series @returns {Option} */
function legendOf(series) {
  const named = series.filter((each) => each.name);
  const dashes = { solid: [16, 0], dashed: [6, 0, 10], dotted: [2.5, 0, 4.5, 9, 13.5] };
  const icon = (/** @type {Option} */ { type, symbol, lineStyle }) => {
    if (type !== "line" || symbol !== "none") return symbol ?? "rect";
    const [length, ...starts] = dashes[/** @type {{type?: keyof typeof dashes}} */ (lineStyle).type ?? "solid"];
    return `path://${starts.map((start) => `M${start},0h${length}v2.5h-${length}z`).join("")}`;
  };
  return {
    top: 2,
    left: 0,
    itemWidth: 16,
    itemHeight: 9,
    itemGap: 10,
    inactiveColor: COLOUR.edge,
    textStyle: { color: COLOUR.quiet, fontSize: 12 },
    data: [...new Map(named.map((each) => [each.name, { name: each.name, icon: icon(each) }])).values()],
  };
}

/**
 * Whether a value has no neighbour to draw a line to.
 * @param {Figure[]} values @param {number} index @returns {boolean}
 */
function standsAlone(values, index) {
  return values[index] !== null && (values[index - 1] ?? values[index + 1] ?? null) === null;
}

/** @param {string} name @param {Figure[]} data @param {string} colour @param {Option} [extra] @returns {Option} */
function line(name, data, colour, extra = {}) {
  const symbol = data.some((_, index) => standsAlone(data, index)) ? "circle" : "none";
  return { type: "line", name, data, color: colour, symbol, symbolSize: 6, lineStyle: { width: 2 }, z: 3, ...extra };
}

/**
 * The area between two curves, a step at a time. Stacked areas would fail where the lower curve is negative.
 * @param {string} name @param {Figure[]} low @param {Figure[]} high @param {string} colour @returns {Option}
 */
function band(name, low, high, colour) {
  const known = (/** @type {number} */ index) => typeof low[index] === "number" && typeof high[index] === "number";
  /** @param {unknown} _ @param {{value(dimension: number): number, coord(point: Figure[]): number[]}} api */
  const renderItem = (_, api) => {
    const from = api.value(0);
    if (!known(from)) return undefined;
    const to = known(from + 1) ? from + 1 : from;
    const points = [
      [from, low[from]],
      [to, low[to]],
      [to, high[to]],
      [from, high[from]],
    ].map((each) => api.coord(each));
    const lineWidth = standsAlone(low, from) ? 16 : 1;
    return { type: "polygon", shape: { points }, style: { fill: colour, stroke: colour, lineWidth } };
  };
  const data = low.map((value, index) => [index, value, high[index]]);
  const inert = { silent: true, tooltip: { show: false } };
  return {
    type: "custom",
    name,
    data,
    renderItem,
    encode: { x: 0, y: [1, 2] },
    color: colour,
    clip: true,
    z: 1,
    ...inert,
  };
}

/** @param {string[]} labels @param {Option[]} series @param {(index: number) => string[]} lines @returns {Option} */
function seriesChart(labels, series, lines) {
  return {
    xAxis: categoryAxis(
      labels,
      series.some((each) => each.type === "bar"),
    ),
    yAxis: valueAxis(),
    legend: legendOf(series),
    ...readByIndex([...labels.keys()], lines),
    series,
  };
}

/** A dashed line across a chart, as a series' `markLine`. @param {number} level @returns {Option} */
function levelLine(level) {
  return {
    silent: true,
    symbol: "none",
    label: { show: false },
    lineStyle: { color: COLOUR.ink },
    data: [{ yAxis: level }],
  };
}

/** @param {Histogram} histogram @param {number} scale @returns {number[][]} each bin's middle and height */
function bins(histogram, scale) {
  return histogram.counts.map((amount, bin) => [histogram.from + (bin + 0.5) * histogram.width, amount * scale]);
}

/** @param {string} text @returns {Option} */
function emptyChart(text) {
  return {
    title: { text, left: "center", top: "middle", textStyle: { color: COLOUR.quiet, fontSize: 13, fontWeight: 400 } },
  };
}
