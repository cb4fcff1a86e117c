// Tables that sort by the address, and that say when they go on out of sight.

/** By the id of the host. @type {Map<string, () => void>} */
const tables = new Map();

const whenTableResized = new ResizeObserver((entries) =>
  entries.forEach(({ target }) => {
    const window = /** @type {HTMLElement} */ (target.closest(".scroll"));
    const cut = [
      ...(window.scrollWidth > window.clientWidth + 1 ? ["columns →"] : []),
      ...(window.scrollHeight > window.clientHeight + 1 ? ["rows ↓"] : []),
    ];
    window.tabIndex = cut.length ? 0 : -1;
    window.nextElementSibling?.replaceChildren(cut.length ? `Scroll the table for more ${cut.join(" and ")}` : "");
  }),
);

/**
 * Its columns sort where they have a key.
 * @template Row
 * @param {string} id of the host @param {Column<Row>[]} columns @param {Row[]} rows
 * @param {TableOptions<Row>} [options] @returns {void}
 */
function showTable(id, columns, rows, { rowKey, most = Infinity } = {}) {
  const host = byId(id);
  const key = `sort-${id}`;
  if (!tables.has(id)) {
    const table = element("table", "");
    host.replaceChildren(element("div", "scroll", table), element("p", "hint"));
    [table, host.children[0]].forEach((part) => whenTableResized.observe(part));
    host.addEventListener("click", ({ target }) => {
      const order = target instanceof Element && target.closest("th")?.dataset.next;
      if (order) chooseIn(host, { [key]: order });
    });
    watch([key], () => tables.get(id)?.());
  }
  const classOf = (/** @type {Column<Row>} */ column) => (column.numeric ? "number" : column.prose ? "prose" : "");
  const line = (/** @type {Row} */ row) => {
    const cells = columns.map((column) =>
      withAttributes(element("td", classOf(column), column.cell(row)), { "data-title": column.title }),
    );
    return withAttributes(element("tr", "", ...cells), { "data-key": rowKey?.(row) });
  };
  const show = () => {
    const descending = chosen(key).startsWith("-");
    const sorted = columns.find((column) => column.key && [column.title, `-${column.title}`].includes(chosen(key)));
    const headings = columns.map((column) =>
      withAttributes(element("th", classOf(column), column.key ? element("button", "", column.title) : column.title), {
        "aria-sort": column === sorted ? (descending ? "descending" : "ascending") : undefined,
        "data-next": column.key && `${(column === sorted ? !descending : column.numeric) ? "-" : ""}${column.title}`,
      }),
    );
    const by = sorted?.key;
    const ordered = by ? [...rows].sort((one, other) => compare(by(one), by(other), descending)) : rows;
    const table = /** @type {HTMLElement} */ (host.querySelector("table"));
    table.classList.toggle("stacks", columns.some((column) => column.prose));
    update(table, [
      element("thead", "", element("tr", "", ...headings)),
      element("tbody", "", ...ordered.slice(0, most).map(line)),
    ]);
  };
  tables.set(id, show);
  host.hidden = rows.length === 0;
  show();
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
