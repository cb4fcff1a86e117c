// What all charts share: colours, axes, tooltips, and drawing only when in sight.

const COLOUR = {
  generated: "#1f66b0",
  inner: "#9cc1e6",
  outer: "#d5e5f5",
  record: "#d9600b",
  wet: "#12876f",
  ink: "#1c2733",
  quiet: "#566573",
  grid: "#e9edf2",
};

/** @type {Map<Element, () => Option>} */
const undrawn = new Map();

const whenInSight = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => drawNow(entry.target)),
  { rootMargin: "400px" },
);
const whenResized = new ResizeObserver((entries) =>
  entries.forEach((entry) => echarts.getInstanceByDom(entry.target)?.resize()),
);
window.addEventListener("beforeprint", () => [...undrawn.keys()].forEach(drawNow));

/** @param {string} id @param {() => Option} option @returns {void} */
function draw(id, option) {
  undrawn.set(byId(id), option);
  whenInSight.observe(byId(id));
}

/** @param {Element} host @returns {void} */
function drawNow(host) {
  const option = undrawn.get(host);
  undrawn.delete(host);
  whenInSight.unobserve(host);
  if (!option) return;
  const shared = {
    animation: false,
    textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
    grid: { left: 8, right: 20, top: 34, bottom: 4, containLabel: true },
  };
  (echarts.getInstanceByDom(host) ?? echarts.init(host)).setOption({ ...shared, ...option() }, true);
  host.setAttribute("role", "img");
  host.setAttribute("aria-label", `Chart: ${host.parentElement?.querySelector("h3")?.textContent}`);
  whenResized.observe(host);
}

/**
 * The library would parse a string as HTML, so a tooltip is always an element.
 * @param {string[]} lines the title first
 * @returns {HTMLElement}
 */
function tip([title, ...rest]) {
  return element("div", "tip", element("strong", "", title), ...rest.map((line) => element("div", "", line)));
}

/** @param {(index: number) => string[]} lines @returns {Option} */
function tooltipByIndex(lines) {
  return {
    trigger: "axis",
    confine: true,
    formatter: (/** @type {{dataIndex: number}[]} */ points) => tip(lines(points[0].dataIndex)),
  };
}

/** @param {string[]} labels @param {boolean} forBars @returns {Option} */
function categoryAxis(labels, forBars) {
  return {
    type: "category",
    data: labels,
    boundaryGap: forBars || labels.length === 1,
    axisTick: { show: false },
    axisLine: { onZero: false, lineStyle: { color: "#b9c4cf" } },
    axisLabel: { color: COLOUR.quiet, fontSize: 11 },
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
  const STROKE = "path://M0,0h16v2.5h-16z";
  const icon = (/** @type {Option} */ each) =>
    each.type !== "line" ? "rect" : each.symbol === "circle" ? "circle" : STROKE;
  return {
    type: "scroll",
    top: 2,
    left: 0,
    itemWidth: 16,
    itemHeight: 9,
    textStyle: { color: COLOUR.quiet, fontSize: 12 },
    data: named.map((each) => ({ name: each.name, icon: icon(each) })),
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
    tooltip: tooltipByIndex(lines),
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
