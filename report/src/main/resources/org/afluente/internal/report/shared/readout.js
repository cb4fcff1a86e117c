// A chart that has the focus shows, and speaks, the values of one point. The arrow keys move it.

const readout = withAttributes(element("div", "readout"), { "aria-live": "polite" });
const cursor = element("div", "cursor");
const readPoint = { column: 0, row: 0 };

/** @param {HTMLElement} host @returns {void} */
function readByKeyboard(host) {
  withAttributes(host, { tabindex: "0", role: "application", "aria-roledescription": "chart" });
  host.addEventListener("focus", () => {
    Object.assign(readPoint, { column: 0, row: 0 });
    if (host.matches(":focus-visible")) drawNow(host);
  });
  host.addEventListener("blur", () => [readout, cursor].forEach((part) => part.remove()));
  host.addEventListener("keydown", (event) => {
    const { rows = 1 } = drawings.get(host)?.reading ?? {};
    /** @type {Record<string, number[] | false>} */
    const moves = {
      ArrowLeft: [-1, 0],
      ArrowRight: [1, 0],
      Home: [-Infinity, 0],
      End: [Infinity, 0],
      ArrowUp: rows > 1 && [0, -1],
      ArrowDown: rows > 1 && [0, 1],
    };
    const move = moves[event.key];
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    const stride = event.shiftKey ? 10 : 1;
    readPoint.column += stride * move[0];
    readPoint.row += stride * move[1];
    showReadout(host);
  });
}

/** @param {Element} host @returns {void} */
function showReadout(host) {
  const reading = drawings.get(host)?.reading;
  const chart = echarts.getInstanceByDom(host);
  if (!host.matches(":focus-visible") || !chart) return;
  if (readout.parentNode !== host) host.append(readout);
  cursor.remove();
  if (!reading) {
    update(readout, [tip(["This chart has no values."])]);
    return;
  }
  const within = (/** @type {number} */ at, /** @type {number} */ size) => Math.max(0, Math.min(size - 1, at));
  const column = (readPoint.column = within(readPoint.column, reading.columns.length));
  const row = (readPoint.row = within(readPoint.row, reading.rows));
  const x = chart.convertToPixel({ xAxisIndex: 0 }, reading.columns[column]);
  const isCell = reading.rows > 1;
  host.append(cursor);
  cursor.classList.toggle("cell", isCell);
  cursor.style.left = `${x}px`;
  cursor.style.top = isCell ? `${chart.convertToPixel({ yAxisIndex: 0 }, row)}px` : "";
  readout.classList.toggle("left", x > host.clientWidth / 2);
  update(readout, [tip(reading.lines(column, row)), element("div", "hint", "Move with the arrow keys")]);
}
