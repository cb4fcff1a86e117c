// The verdict and the scores, and which sections a case has.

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
    study.label,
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
    { title: "Why", prose: true, cell: (suspect) => element("div", "", ...suspect.concerns.map(finding)) },
  ];
  byId("suspects").hidden = verdict.plants.length === 0;
  showTable("suspect-table", columns, verdict.plants);
  showRemedies(verdict.remedies);
}

/** @param {Remedy[]} remedies @returns {void} */
function showRemedies(remedies) {
  /** @type {Column<Remedy>[]} */
  const columns = [
    { title: "Try", cell: ({ setting }) => element("code", "", `--set ${setting}`) },
    { title: "Why", prose: true, cell: ({ message }) => message },
  ];
  const flags = remedies.map(({ setting }) => `--against ${setting}`).join(" ");
  byId("remedies").hidden = remedies.length === 0;
  byId("remedy-flags").hidden = figures.against !== null;
  showTable("remedy-table", columns, remedies);
  fill("remedy-flags", "To compare the models first, run the report with ", element("code", "", flags));
}

/** @returns {void} */
function showScores() {
  const { scores, against } = figures;
  const rows = scores
    .map((own, index) => ({ own, other: against?.scores[index], better: against?.better[index] }))
    .filter(({ own, other }) => (own.value ?? other?.value ?? null) !== null);
  /** @type {Column<(typeof rows)[number]>[]} */
  const columns = [
    { title: "", cell: ({ own }) => own.label },
    { title: "This model", numeric: true, cell: ({ own, better }) => marked(own.text, better === "this") },
    { title: "Against", numeric: true, cell: ({ other, better }) => marked(other?.text ?? "", better === "against") },
    { title: "Ideal", numeric: true, cell: ({ own }) => own.ideal_text },
  ];
  if (!against) columns.splice(2, 1);
  fill("models-title", against ? "Two models side by side" : "Scores");
  fill(
    "models-caption",
    against ? "A ✓ marks the better score, which is the one nearer to the ideal. " : "",
    "An error is the average gap between the record and the synthetic records. Chance keeps it above 0 in any model.",
  );
  showTable("score-table", columns, rows);
}

/** @returns {void} */
function showPage() {
  const { study, plants, spatial, annual_spatial: annual, tree, noise, against } = figures;
  /** @type {[string, (() => void) | false | null][]} */
  const sections = [
    ["verdict", showVerdict],
    ["models", plants.length > 0 && (study.record_from !== null || against !== null) && showScores],
    ["plant", plants.length > 0 && showPlantSection],
    ["all-plants", plants.length > 1 && showAllPlants],
    ["correlation", spatial && annual && (() => showCorrelationSection(spatial, annual))],
    ["tree", tree.some((stage) => stage.mean !== null) && showTree],
    ["noise", noise.length > 0 && showNoiseSection],
    ["warnings", () => showWarnings(figures)],
  ];
  for (const [id, show] of sections) {
    if (show) {
      show();
    } else {
      dropSection(id);
    }
  }
  offerDownload(figures);
  labelModels(figures);
  startFollowing();
}

showPage();
