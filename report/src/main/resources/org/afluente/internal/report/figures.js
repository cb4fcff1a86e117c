// The report's figures, for the scripts of its sections.

/** @type {Figures} */
const figures = readFigures();

/** Stage dates, without the day where every stage starts on the first. */
const stageLabels = figures.study.stage_dates.map((date, _, all) =>
  all.every((each) => each.endsWith("-01")) ? date.slice(0, -3) : date,
);
