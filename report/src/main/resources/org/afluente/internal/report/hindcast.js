// The page of a hindcast. Wherever scores come as a list by model, the case's own model is first.

/** @type {Hindcast} */
const hindcast = readFigures();
/** @type {JudgedModel[]} */
const models = hindcast.against ? [hindcast, hindcast.against] : [hindcast];
const leadLabels = hindcast.leads.map(({ lead }) => count(lead, hindcast.study.period_name));
const MODEL_NAMES = ["This model", "Against"];
/** Each with its title and its ideal. @type {[ScoreKey, string, number][]} */
const SCORES = [
  ["skill", "Skill", 1],
  ["coverage_50", "In 50% band", 0.5],
  ["coverage_90", "In 90% band", 0.9],
  ["bias", "Bias", 0],
];
const RANK_BINS = 20;

/** Scores differ by tenths of a point, and may be negative. @param {Figure} share @returns {string} */
function points(share) {
  return share === null ? "–" : `${(100 * share).toFixed(1).replace(/^-(0\.0)$/, "$1")}%`;
}

/**
 * Bars of shares, with a dashed line at the ideal one.
 * @param {string[]} labels @param {Figure[][]} byModel @param {number} ideal
 * @param {(index: number) => string} title @returns {Option}
 */
function shareChart(labels, byModel, ideal, title) {
  if (byModel.flat().every((share) => share === null)) return emptyChart("No inflow could be judged");
  const markLine = levelLine(ideal);
  const series = byModel.map((data, model) => ({
    type: "bar",
    name: byModel.length > 1 ? MODEL_NAMES[model] : undefined,
    data,
    color: model ? COLOUR.other : COLOUR.generated,
    itemStyle: model ? { decal: { color: COLOUR.card, dashArrayX: [1, 0], dashArrayY: [1, 4], rotation: 0.7 } } : {},
    barMaxWidth: 36,
    barGap: "8%",
    markLine,
  }));
  // A dashed line does not stretch its axis by itself.
  const max = (/** @type {{max: number}} */ range) => (range.max < ideal ? ideal : null);
  return {
    ...seriesChart(labels, series, (index) => [
      title(index),
      ...byModel.map((shares, model) => `${MODEL_NAMES[model]}: ${points(shares[index])}`),
    ]),
    yAxis: valueAxis({ max }, (share) => `${number(100 * share)}%`),
  };
}

/** @param {LeadScores} scores @returns {Figure[]} the share of the values in each bin of ranks */
function binnedRanks({ ranks, values }) {
  const width = ranks.length / RANK_BINS;
  return Array.from({ length: RANK_BINS }, (_, bin) =>
    values ? ranks.slice(bin * width, (bin + 1) * width).reduce((sum, amount) => sum + amount) / values : null,
  );
}

/** @template Row @param {(row: Row, model: number) => LeadScores} scoresOf @returns {Column<Row>[]} */
function scoreColumns(scoresOf) {
  return [
    ...SCORES.flatMap(([key, title, ideal]) =>
      models.map((_, model) => ({
        title: model ? `${title}, against` : title,
        numeric: true,
        key: (/** @type {Row} */ row) => scoresOf(row, model)[key],
        cell: (/** @type {Row} */ row) => {
          const [own, other] = [model, models.length - 1 - model].map((each) => scoresOf(row, each)[key]);
          const nearer = own !== null && other !== null && Math.abs(own - ideal) < Math.abs(other - ideal);
          return marked(points(own), nearer && points(own) !== points(other));
        },
      })),
    ),
    numericColumn("Inflows judged", (/** @type {Row} */ row) => scoresOf(row, 0).values, number),
  ];
}

/** @returns {void} */
function showHindcastVerdict() {
  const { study, verdict, total, against } = hindcast;
  const facts = [
    count(hindcast.plants.length, "plant"),
    study.label,
    `record from ${study.record_from}`,
    `${study.from} to ${study.to} judged, by ${count(study.fits, "fit")} to the earlier years`,
    `${study.scenarios} scenarios from each ${study.period_name}`,
  ];
  document.title = `${study.name} · Afluente hindcast`;
  fill("study", study.name);
  fill("facts", facts.join(" · "));
  byId("outcome").classList.add({ hold: "good", unsure: "unchecked" }[verdict.status] ?? "look");
  fill("headline", verdict.headline);
  const notes = [
    total?.verdict.headline,
    against &&
      [`Against: ${against.label}.`, against.verdict.headline]
        .concat(against.total?.verdict.headline ?? [])
        .join(" "),
    ...verdict.notes,
    ...(total?.verdict.notes ?? []),
  ];
  fill("notes", ...notes.flatMap((note) => (note ? [element("li", "", note)] : [])));
}

/** @param {LeadScores[][]} byModel each by lead @returns {void} */
function showLeads(byModel) {
  const leads = leadLabels.map((_, lead) => lead);
  /** @type {Column<number>[]} */
  const columns = [
    { title: "Lead", cell: (lead) => leadLabels[lead] },
    ...scoreColumns((/** @type {number} */ lead, model) => byModel[model][lead]),
  ];
  showTable("score-table", columns, leads);
  const byLead = (/** @type {ScoreKey} */ key, /** @type {number} */ ideal) =>
    shareChart(
      leadLabels,
      byModel.map((model) => model.map((scores) => scores[key])),
      ideal,
      (lead) => leadLabels[lead],
    );
  draw("skill", () => byLead("skill", 0));
  draw("coverage", () => byLead("coverage_90", 0.9));

  const step = 100 / RANK_BINS;
  const labels = Array.from({ length: RANK_BINS }, (_, bin) => `${bin * step}–${(bin + 1) * step}%`);
  for (const lead of leads) {
    const shares = byModel.map((model) => binnedRanks(model[lead]));
    draw(`ranks-${lead}`, () => shareChart(labels, shares, 1 / RANK_BINS, (bin) => `Quantiles ${labels[bin]}`));
  }
}

/** @returns {void} */
function showLeadSection() {
  const histograms = leadLabels.map((label, lead) => {
    const host = element("div", "chart");
    host.id = `ranks-${lead}`;
    const title = element("h3", "", "Ranks ", element("small", "", `at a lead of ${label}`));
    return withAttributes(element("figure", "card", title, host), { "data-models": "both" });
  });
  fill("ranks", ...histograms);
  const choice = /** @type {HTMLSelectElement} */ (byId("plant-choice"));
  if (hindcast.total) choice.append(new Option("Single hydros, averaged", "all"), new Option("Their sum", "sum"));
  choice.append(...hindcast.plants.map((plant) => new Option(`${nameOf(plant)} (${plant.id})`, String(plant.id))));
  followPicker(choice, choice.value, (value) => {
    const shown = (/** @type {JudgedModel} */ model) =>
      (value === "sum" ? model.total : model.plants.find((plant) => String(plant.id) === value)) ?? model;
    showLeads(models.map((model) => shown(model).leads));
  });
}

/** @param {number} lead @returns {void} */
function showPlantsAt(lead) {
  const scoresOf = (/** @type {number} */ plant, /** @type {number} */ model) => models[model].plants[plant].leads[lead];
  const name = (/** @type {number} */ plant) => nameOf(hindcast.plants[plant]);
  const ranked = hindcast.plants
    .map((_, plant) => plant)
    .sort((one, other) => compare(scoresOf(one, 0).skill, scoresOf(other, 0).skill, true));
  const scored = ranked.filter((plant) => scoresOf(plant, 0).skill !== null);
  const skills = models.map((_, model) => scored.map((plant) => scoresOf(plant, model).skill));
  draw("plant-skill", () => shareChart(scored.map(name), skills, 0, (index) => name(scored[index])));
  /** @type {Column<number>[]} */
  const columns = [
    { title: "Plant", key: name, cell: (plant) => plantLink(hindcast.plants[plant]) },
    ...scoreColumns(scoresOf),
  ];
  showTable("plant-table", columns, ranked);
}

/** @returns {void} */
function showHindcast() {
  showHindcastVerdict();
  if (hindcast.plants.length > 1) {
    const choice = /** @type {HTMLSelectElement} */ (byId("lead-choice"));
    choice.append(...leadLabels.map((label, index) => new Option(label, String(hindcast.leads[index].lead))));
    bindControl("lead-choice", "lead");
    watch(["lead"], () => showPlantsAt(choice.selectedIndex));
  } else {
    dropSection("all-plants");
  }
  showLeadSection();
  showWarnings(hindcast);
  offerDownload(hindcast);
  byId("better-note").hidden = !hindcast.against;
  labelModels(hindcast);
  startFollowing();
}

showHindcast();
