"use strict";
// Users' text reaches the page only as text nodes: no script here builds markup from a string.

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id @returns {HTMLInputElement} */
function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/** @param {string} tag @param {string} className @param {...Content} children @returns {HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} id @param {...Content} children @returns {void} */
function fill(id, ...children) {
  byId(id).replaceChildren(...children);
}

const FEW_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {Figure} value @returns {string} */
function number(value) {
  if (value === null) return "–";
  if (Math.abs(value) >= 1e12) return value.toExponential(1);
  return Math.abs(value) < 1e-9 ? "0" : (Math.abs(value) >= 100 ? WHOLE : FEW_DIGITS).format(value);
}

/** @param {Figure} value @returns {string} */
function decimals(value) {
  return value === null ? "–" : value.toFixed(2).replace(/^-(0\.00)$/, "$1");
}

/** @param {Figure} share @returns {string} */
function percent(share) {
  if (share === null) return "–";
  if (share > 0 && share < 0.001) return "under 0.1%";
  return (100 * share).toFixed(share > 0 && share < 0.095 ? 1 : 0) + "%";
}

/** @param {number} amount @param {string} noun @returns {string} */
function count(amount, noun) {
  return `${WHOLE.format(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/** @param {Named} plant @returns {string} */
function nameOf(plant) {
  return plant.name.trim() || `Hydro ${plant.id}`;
}

/** @param {Named} plant @returns {HTMLElement} */
function plantLink(plant) {
  const link = element("a", "", nameOf(plant));
  link.setAttribute("href", `#plant-${plant.id}`);
  return link;
}

/**
 * A table whose columns sort where they have a key.
 * @template Row
 * @param {Column<Row>[]} columns @param {Row[]} rows @returns {HTMLElement}
 */
function table(columns, rows) {
  const align = (/** @type {Column<Row>} */ column) => (column.numeric ? "number" : "");
  const lines = rows.map((row) => ({
    row,
    line: element("tr", "", ...columns.map((column) => element("td", align(column), column.cell(row)))),
  }));
  const body = element("tbody", "", ...lines.map(({ line }) => line));
  const headings = columns.map((column) => {
    const key = column.key;
    const heading = element("th", align(column), key ? element("button", "", column.title) : column.title);
    if (!key) return heading;
    heading.addEventListener("click", () => {
      const order = heading.getAttribute("aria-sort");
      const descending = order ? order === "ascending" : Boolean(column.numeric);
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
      lines.sort((one, other) => compare(key(one.row), key(other.row), descending));
      body.replaceChildren(...lines.map(({ line }) => line));
    });
    return heading;
  });
  return element("table", "", element("thead", "", element("tr", "", ...headings)), body);
}

/**
 * A missing figure comes last in either direction.
 * @param {Figure | string} one @param {Figure | string} other @param {boolean} descending @returns {number}
 */
function compare(one, other, descending) {
  if (one === null || other === null) return Number(one === null) - Number(other === null);
  const order = typeof one === "string" ? one.localeCompare(String(other)) : one - Number(other);
  return descending ? -order : order;
}

/**
 * @template Row
 * @param {string} title @param {(row: Row) => Figure} key @param {(value: Figure) => string} format
 * @returns {Column<Row>}
 */
function numericColumn(title, key, format) {
  return { title, key, numeric: true, cell: (row) => format(key(row)) };
}
