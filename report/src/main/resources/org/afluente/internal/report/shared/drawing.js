// Draws each chart when it comes into sight, in the style sheet's colours, and again for a new width, theme or paper.

/** @type {Record<ColourName, string>} */
const COLOUR = new Proxy(/** @type {Record<ColourName, string>} */ ({}), {
  get: (_, name) => getComputedStyle(document.documentElement).getPropertyValue(`--${String(name)}`),
});

/** @type {Map<Element, Drawing>} */
const drawings = new Map();

const whenInSight = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => drawNow(entry.target)),
  { rootMargin: "400px" },
);
const whenResized = new ResizeObserver((entries) =>
  entries
    .filter(({ target }) => target.clientWidth !== echarts.getInstanceByDom(target)?.getWidth())
    .forEach(({ target }) => whenInSight.observe(target)),
);

/** @param {string} id @param {(width: number) => Option} option @returns {void} */
function draw(id, option) {
  const host = byId(id);
  if (!drawings.has(host)) readByKeyboard(host);
  drawings.set(host, { ...drawings.get(host), option });
  withAttributes(host, { "aria-label": host.parentElement?.querySelector("h3")?.textContent });
  whenInSight.observe(host);
}

/** @param {Element} host @returns {void} */
function drawNow(host) {
  const drawing = drawings.get(host);
  const width = host.clientWidth;
  if (!drawing || !width) return;
  whenInSight.unobserve(host);
  const { reading, legend, grid, ...option } = /** @type {ChartParts} */ (drawing.option(width));
  drawing.reading = reading;
  const fontFamily = getComputedStyle(host).fontFamily;
  const top = 12 + 22 * (legend ? legendRows(legend.data, width, fontFamily) : 1);
  chartOf(host, width).setOption(
    {
      animation: false,
      backgroundColor: COLOUR.card,
      textStyle: { fontFamily },
      grid: { left: 8, right: 20, top, bottom: 4, containLabel: true, ...grid },
      legend: legend && { ...legend, selected: drawing.shown },
      ...option,
    },
    true,
  );
  whenResized.observe(host);
  showReadout(host);
}

/** One of another width is made anew, which spares drawing it twice. @param {Element} host @param {number} width */
function chartOf(host, width) {
  const old = echarts.getInstanceByDom(host);
  if (old?.getWidth() === width) return old;
  old?.dispose();
  const chart = echarts.init(host, null, { devicePixelRatio: isPrinting() ? 2 : devicePixelRatio });
  chart.on("legendselectchanged", ({ selected }) => Object.assign(drawings.get(host) ?? {}, { shown: selected }));
  return chart;
}

/** The library wraps a legend, but leaves no room for it. @param {{name: string}[]} items @param {number} width @param {string} font */
function legendRows(items, width, font) {
  const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  ruler.font = `12px ${font}`;
  let [rows, used] = [1, 0];
  for (const { name } of items) {
    const own = 31 + ruler.measureText(name).width;
    [rows, used] = used && used + own > width ? [rows + 1, own] : [rows, used + own];
  }
  return rows;
}

/** @returns {boolean} */
function isPrinting() {
  return document.documentElement.classList.contains("printing");
}

/** @returns {void} */
function redrawInSight() {
  drawings.forEach((_, host) => whenInSight.observe(host));
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redrawInSight);

// No script runs once the browser has laid out the paper, so the page takes the paper's width and colours before.
window.addEventListener("beforeprint", () => {
  if (isPrinting()) return;
  const closed = [...document.querySelectorAll("main details:not([open])")];
  const place = scrollY;
  /** @param {boolean} printing */
  const layOut = (printing) => {
    document.documentElement.classList.toggle("printing", printing);
    closed.forEach((details) => details.toggleAttribute("open", printing));
  };
  layOut(true);
  drawings.forEach((_, host) => drawNow(host));
  const restore = () => {
    layOut(false);
    scrollTo(0, place);
    redrawInSight();
  };
  window.addEventListener("afterprint", restore, { once: true });
});
