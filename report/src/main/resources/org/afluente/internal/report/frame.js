// What every page has: its figures, a button that downloads them, a choice of plant, and its warnings.

/** @template T @returns {T} */
function readFigures() {
  return JSON.parse(byId("figures").textContent ?? "");
}

/** @param {{format: string}} figures @returns {void} */
function offerDownload(figures) {
  byId("download").addEventListener("click", () => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([JSON.stringify(figures)], { type: "application/json" }));
    link.download = `${figures.format}.json`;
    link.click();
  });
}

/** With its link. @param {string} id @returns {void} */
function dropSection(id) {
  byId(id).remove();
  document.querySelector(`nav a[href="#${id}"]`)?.remove();
}

/**
 * Keeps the picker, the address and what is shown in step.
 * @param {HTMLSelectElement} choice @param {string} first @param {(value: string) => void} onChosen @returns {void}
 */
function followPicker(choice, first, onChosen) {
  const show = (/** @type {string} */ value) => {
    choice.value = value;
    onChosen(value);
  };
  const choose = (/** @type {number} */ step) => {
    show(choice.options[(choice.selectedIndex + step + choice.length) % choice.length].value);
    history.replaceState(null, "", `#plant-${choice.value}`);
  };
  const follow = (/** @type {string} */ hash) => {
    const linked = [...choice.options].find((option) => hash === `#plant-${option.value}`);
    if (!linked) return;
    show(linked.value);
    byId("plant").scrollIntoView();
  };
  choice.addEventListener("change", () => choose(0));
  byId("previous").addEventListener("click", () => choose(-1));
  byId("next").addEventListener("click", () => choose(1));
  window.addEventListener("hashchange", () => follow(location.hash));
  // A link to the plant that is already in the address changes no hash.
  document.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLAnchorElement && target.hash === location.hash) follow(target.hash);
  });
  show(first);
  follow(location.hash);
}

/** @param {Warned} figures @returns {void} */
function showWarnings(figures) {
  const codes = [...new Set(figures.warnings.map((warning) => warning.code))];
  const kinds = { action: "to act on", fit: "on the model's fit", harmless: "of a harmless kind" };
  const rank = (/** @type {string} */ code) => Object.keys(kinds).indexOf(figures.warning_kinds[code]);
  codes.sort((one, other) => rank(one) - rank(other));
  const groups = codes.map((code) => {
    const alike = figures.warnings.filter((warning) => warning.code === code);
    const kind = figures.warning_kinds[code];
    const title = `${count(alike.length, "warning")} ${kinds[kind]}`;
    const summary = element("summary", "", element("span", "tag", code), title);
    const group = element(
      "details",
      "",
      summary,
      element("ul", "", ...alike.map((each) => element("li", "", each.message))),
    );
    group.toggleAttribute("open", kind !== "harmless" && alike.length <= 5);
    return group;
  });
  fill("warning-list", ...(groups.length ? groups : ["There are none."]));
}
