// The fan of a hydro's scenarios, and the forecast that they follow.

/** @param {Fan} fan @param {Forecast | null} forecast @returns {Option[]} */
function fanSeries(fan, forecast) {
  return [
    band("5–95%", fan.p5, fan.p95, COLOUR.outer),
    band("25–75%", fan.p25, fan.p75, COLOUR.inner),
    line("Median", fan.p50, COLOUR.generated, { lineStyle: { width: 2.5 } }),
    ...(forecast ? forecastSeries(forecast) : []),
  ];
}

/** The members' mean and, where they differ, the lowest and the highest. @param {Forecast} forecast @returns {Option[]} */
function forecastSeries({ mean, low, high }) {
  const edge = { lineStyle: { width: 1.2, type: "dotted" }, symbolSize: 4, z: 5 };
  const spreads = low.some((value, stage) => value !== high[stage]);
  return [
    line("Forecast", mean, COLOUR.ink, { symbol: "triangle", symbolSize: 8, showAllSymbol: true, z: 5 }),
    ...(spreads ? [low, high].map((values) => line("Members' range", values, COLOUR.ink, edge)) : []),
  ];
}

/** @param {Fan} fan @param {Forecast | null} forecast @param {number} stage @returns {string[]} */
function fanLines(fan, forecast, stage) {
  const range = (/** @type {Figure[]} */ low, /** @type {Figure[]} */ high) =>
    `${number(low[stage])} to ${number(high[stage])}`;
  const lines = [
    `Median ${number(fan.p50[stage])}, mean ${number(fan.mean[stage])}`,
    `25–75%: ${range(fan.p25, fan.p75)}`,
    `5–95%: ${range(fan.p5, fan.p95)}`,
  ];
  if (!forecast || forecast.mean[stage] === null) return lines;
  const { mean, low, high } = forecast;
  return [...lines, `Forecast: ${number(mean[stage])}${low[stage] === high[stage] ? "" : ` (${range(low, high)})`}`];
}

/** Without the day where every stage starts on the first. @param {string[]} dates @returns {string[]} */
function dateLabels(dates) {
  return dates.every((date) => date.endsWith("-01")) ? dates.map((date) => date.slice(0, -3)) : dates;
}
