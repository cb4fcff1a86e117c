"use strict";
// Users' text reaches the page only as text nodes: no script here builds markup from a string.

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} tag @param {string} className @param {...Content} children @returns {HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {HTMLElement} made @param {Record<string, string | undefined>} attributes @returns {HTMLElement} */
function withAttributes(made, attributes) {
  Object.entries(attributes).forEach(([name, value]) => value === undefined || made.setAttribute(name, value));
  return made;
}

/** @param {string} href @param {Content} text @returns {HTMLElement} */
function link(href, text) {
  return withAttributes(element("a", "", text), { href });
}

/** @param {string} id @param {...Content} children @returns {void} */
function fill(id, ...children) {
  update(byId(id), children);
}

/**
 * Changes only what differs, so that the focus, a selection, an open detail and the scrolling stay. A child is the
 * same as before if it has the same data-key or, without one, the same tag and place. No child may have a listener.
 * @param {Element} parent @param {Content[]} children @returns {void}
 */
function update(parent, children) {
  /** @param {Node[]} nodes @returns {[string, Node][]} */
  const keyed = (nodes) =>
    nodes.map((node, index) => [`${node.nodeName} ${(node instanceof HTMLElement && node.dataset.key) || index}`, node]);
  const before = new Map(keyed([...parent.childNodes]));
  const after = keyed(children.map((child) => (typeof child === "string" ? new Text(child) : child))).map(
    ([key, fresh]) => {
      const kept = before.get(key);
      before.delete(key);
      return kept ? madeLike(kept, fresh) : fresh;
    },
  );
  const focused = document.activeElement;
  const wanted = new Set(after);
  [...parent.childNodes].filter((node) => !wanted.has(node)).forEach((node) => node.remove());
  let next = parent.firstChild;
  for (const node of after) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
  if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
}

/** @param {Node} kept @param {Node} fresh @returns {Node} */
function madeLike(kept, fresh) {
  if (kept.isEqualNode(fresh)) return kept;
  if (!(kept instanceof Element && fresh instanceof Element)) return Object.assign(kept, { data: fresh.nodeValue });
  for (const name of new Set([...kept.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (name === "open") continue;
    if (value === null) kept.removeAttribute(name);
    else kept.setAttribute(name, value);
  }
  update(kept, [...fresh.childNodes]);
  return kept;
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

/** By a part of its name, whatever the case and the accents, or by its id. @param {string} typed @param {Named} plant */
function isFoundBy(typed, plant) {
  const plain = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return plain(nameOf(plant)).includes(plain(typed.trim())) || String(plant.id) === typed.trim();
}
