// The verdict and the warnings, and which sections a case has.

/** @returns {void} */
function showVerdict() {
  const { study, verdict, plants } = figures;
  const origins = {
    fitted_to_history: "model fitted to the record",
    fitted_to_external: "model fitted to the external scenarios",
    given: "model given in the case",
  };
  const parts = [study.provenance.statistics, study.provenance.coefficients].filter((origin) => origin !== "none");
  const facts = [
    count(plants.length, "plant"),
    `${count(stageLabels.length, "stage")} from ${stageLabels[0]}`,
    study.record_from ? `record from ${study.record_from} to ${study.record_to}` : "no record",
    ...(new Set(parts).size > 1
      ? ["model partly given, partly fitted"]
      : parts.slice(0, 1).map((part) => origins[part])),
  ];
  document.title = `${study.name} · Afluente report`;
  fill("study", study.name);
  fill("facts", facts.join(" · "));
  byId("outcome").classList.add(verdict.status);
  fill("headline", verdict.headline);
  fill("notes", ...verdict.notes.map((note) => element("li", "", note)));

  const means = new Map(plants.map(({ id, series }) => [id, series.statistics.overall_mean]));
  const finding = (/** @type {Concern} */ concern) =>
    element("div", "", element("span", "tag", concern.check), concern.message);
  /** @type {Column<Suspect>[]} */
  const columns = [
    { title: "Plant", cell: plantLink },
    numericColumn("Mean, m³/s", ({ id }) => means.get(id)?.record ?? means.get(id)?.p50 ?? null, number),
    { title: "Why", cell: (suspect) => element("div", "", ...suspect.concerns.map(finding)) },
  ];
  byId("suspects").hidden = verdict.plants.length === 0;
  fill("suspect-table", table(columns, verdict.plants));
}

/** @returns {void} */
function showWarnings() {
  const codes = [...new Set(figures.warnings.map((warning) => warning.code))];
  const groups = codes.map((code) => {
    const alike = figures.warnings.filter((warning) => warning.code === code);
    const summary = element("summary", "", element("span", "tag", code), count(alike.length, "warning"));
    const group = element(
      "details",
      "",
      summary,
      element("ul", "", ...alike.map((each) => element("li", "", each.message))),
    );
    group.toggleAttribute("open", alike.length <= 5);
    return group;
  });
  fill("warning-list", ...(groups.length ? groups : ["There are none."]));
}

/** @returns {void} */
function downloadFigures() {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(figures)], { type: "application/json" }));
  link.download = "afluente-report.json";
  link.click();
}

/** @returns {void} */
function showPage() {
  const { plants, spatial, tree, noise } = figures;
  /** @type {[string, (() => void) | false | null][]} */
  const sections = [
    ["verdict", showVerdict],
    ["plant", plants.length > 0 && showPlantSection],
    ["all-plants", plants.length > 1 && showAllPlants],
    ["correlation", spatial && (() => showCorrelation(spatial))],
    ["tree", tree.some((stage) => stage.mean !== null) && showTree],
    ["noise", noise.length > 0 && showNoiseSection],
    ["warnings", showWarnings],
  ];
  for (const [id, show] of sections) {
    if (show) {
      show();
    } else {
      byId(id).remove();
      document.querySelector(`nav a[href="#${id}"]`)?.remove();
    }
  }
  byId("download").addEventListener("click", downloadFigures);
}

showPage();
