// What the report and the hindcast share: their figures, a button that downloads them, a choice of plant, and warnings.

/** @template T @returns {T} */
function readFigures() {
  return JSON.parse(byId("figures").textContent ?? "");
}

/** @param {{format: string}} figures @returns {void} */
function offerDownload(figures) {
  byId("download").addEventListener("click", () => {
    const file = document.createElement("a");
    file.href = URL.createObjectURL(new Blob([JSON.stringify(figures)], { type: "application/json" }));
    file.download = `${figures.format}.json`;
    file.click();
  });
}

/** With its link. @param {string} id @returns {void} */
function dropSection(id) {
  byId(id).remove();
  document.querySelector(`nav a[href="#${id}"]`)?.remove();
}

/** @param {Named} plant @returns {HTMLElement} */
function plantLink(plant) {
  return link(`#plant-${plant.id}`, nameOf(plant));
}

/**
 * Shows the plant that the address names.
 * @param {HTMLSelectElement} choice @param {string} first is shown where it names none
 * @param {(value: string) => void} show @returns {void}
 */
function followPicker(choice, first, show) {
  choice.addEventListener("change", () => chooseIn(choice, { plant: choice.value }));
  bindSteps(choice);
  watch(["plant"], () => {
    const wanted = chosen("plant") || first;
    const known = [...choice.options].some((option) => option.value === wanted);
    choice.value = known ? wanted : first;
    const instead = choice.selectedOptions[0].text;
    fill("unknown-plant", ...(known ? [] : [`No plant has the id “${wanted}”. Shown instead: ${instead}.`]));
    show(choice.value);
  });
}

/**
 * Where there are two models, says under the title of each figure which it shows.
 * @param {{study: {label: string}, against: {label: string} | null}} figures @returns {void}
 */
function labelModels({ study, against }) {
  if (!against) return;
  for (const card of document.querySelectorAll("[data-models]")) {
    const own = element("p", "model", element("b", "", "This model: "), study.label);
    const other = element("p", "model other", element("b", "", "Against: "), against.label);
    const neither = element("p", "model", "The record, which is the same for both models");
    const labels = { own: [own], both: [own, other] }[card.getAttribute("data-models") ?? ""] ?? [neither];
    const title = card.querySelector("h2, h3");
    if (title) title.after(...labels);
    else card.prepend(...labels);
  }
}

/** @param {string} score @param {boolean} isBetter than the other model's @returns {Content} */
function marked(score, isBetter) {
  return isBetter ? withAttributes(element("span", "better", `✓ ${score}`), { title: "The better score" }) : score;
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
