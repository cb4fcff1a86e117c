// The report's figures, for the scripts of its sections.

/** @type {Figures} */
const figures = readFigures();

const stageLabels = dateLabels(figures.study.stage_dates);
const OWN_NAME = figures.against ? "This model" : "Generated";
