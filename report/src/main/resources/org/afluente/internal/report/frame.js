// What every page has: its figures, a button that downloads them, and its warnings.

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
