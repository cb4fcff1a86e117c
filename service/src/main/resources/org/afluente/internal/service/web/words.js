// The words and the small parts that several views use.

const NAMES_SHOWN = 8;
const MONTH = new Intl.DateTimeFormat("en", { month: "long", year: "numeric", timeZone: "UTC" });
const CLOCK = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "long" });
const AGE = new Intl.RelativeTimeFormat("en");

/** By the server's clock, since the reader's may be wrong. */
let serverLeadMs = 0;

/** @param {number} thenMs @returns {number} */
function secondsSince(thenMs) {
  return (Date.now() + serverLeadMs - thenMs) / 1000;
}

/** @param {number} thenMs @returns {string} */
function ageOf(thenMs) {
  const seconds = secondsSince(thenMs);
  /** @type {[Intl.RelativeTimeFormatUnit, number][]} */
  const units = [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]];
  const [unit, length] = units.find(([, length]) => seconds >= 2 * length) ?? [];
  return unit && length ? AGE.format(-Math.floor(seconds / length), unit) : "just now";
}

/** An age that `showAges` keeps up to date. @param {number} thenMs @returns {HTMLElement} */
function age(thenMs) {
  return withAttributes(element("time", "", ageOf(thenMs)), { title: CLOCK.format(thenMs), "data-ms": String(thenMs) });
}

/** @returns {void} */
function showAges() {
  document.querySelectorAll("time").forEach((time) => update(time, [ageOf(Number(time.dataset.ms))]));
}

/** @param {string} start @param {Period} period @returns {string} */
function stageName(start, period) {
  return period === "month" ? MONTH.format(new Date(start)) : `the ${period} of ${start}`;
}

/** @param {number} noise @returns {string} */
function signed(noise) {
  const size = Math.abs(noise).toFixed(1);
  return size === "0.0" ? size : `${noise > 0 ? "+" : "−"}${size}`;
}

/** @template {Named} Hydro @param {Hydro[]} hydros @returns {Hydro[]} */
function byName(hydros) {
  const order = new Intl.Collator("en", { numeric: true });
  return [...hydros].sort((one, other) => order.compare(nameOf(one), nameOf(other)));
}

/** @param {string} text @returns {string} */
function sentence(text) {
  return text.replace(/^\p{Ll}/u, (first) => first.toUpperCase()).replace(/\.?$/, ".");
}

/** @param {string} view @param {string} study @param {Content} text @param {Named} [hydro] @returns {HTMLElement} */
function studyLink(view, study, text, hydro) {
  return link(hashOf({ section: view, study, hydro: String(hydro?.id ?? "") }), text);
}

/** @param {string} study @param {Named} hydro @returns {HTMLElement} */
function hydroLink(study, hydro) {
  return studyLink("outlook", study, nameOf(hydro), hydro);
}

/** A long list is folded. @param {string} study @param {Named[]} hydros @param {Content} lead @returns {Content[]} */
function hydroList(study, hydros, lead) {
  const links = byName(hydros).flatMap((hydro, index) => [...(index ? [", "] : []), hydroLink(study, hydro)]);
  if (hydros.length <= NAMES_SHOWN) return [lead, ": ", ...links];
  return [element("details", "", element("summary", "", lead), ...links)];
}

/** @param {string} line without the cluster's flags @returns {HTMLElement} */
function command(line) {
  return element("code", "command", line + (live.status?.cluster_flags ?? ""));
}

/** @param {boolean} isGood @param {string} text @returns {HTMLElement} */
function verdict(isGood, text) {
  return element("span", isGood ? "state good" : "state", `${isGood ? "✓" : "⚠"} ${text}`);
}

/** @param {RunStatus} status @returns {HTMLElement} */
function runState(status) {
  /** @type {Record<RunStatus, [string, string, string]>} */
  const states = {
    complete: ["good", "✓ Ready", "All its records are in Kafka."],
    incomplete: ["", "⚠ Incomplete", "Some of its records are not published."],
    expired: ["", "⚠ Expired", "Kafka has dropped some of its records."],
    deleted: ["over", "✕ Deleted", "Its run was deleted."],
    unchecked: ["over", "? Not checked", "The page cannot tell how much of it is here. 'afluente runs' finds out."],
  };
  const [look, text, title] = states[status];
  return withAttributes(element("span", `state ${look}`, text), { title });
}

/** @param {Run} run @returns {HTMLElement} */
function progressOf({ status, published, records, grew_at_ms: grewAtMs }) {
  if (status !== "incomplete") return runState(status);
  const share = published / records;
  const bar = withAttributes(element("progress", ""), { value: String(share), "aria-label": "Published" });
  const text = `${Math.floor(100 * share)}%`;
  // The publisher may be gone, and the topics do not say.
  return element("span", "", bar, secondsSince(grewAtMs) < 60 ? `Publishing, ${text}` : verdict(false, `Stands at ${text}`));
}

/** @param {Warning} warning @returns {Content[]} */
function inPlainWords({ code, message }) {
  // The tests over many stages end with what they mean.
  const [figures, meaning] = message.split(/: (?=[^:]*$)/);
  /** @type {Record<string, string[] | undefined>} */
  const plain = {
    "drift-extreme": ["A flow is far from what the model expected", message, "Check the reading. If it is right, the river is unusual."],
    "drift-mean": [meaning, figures, "It may be the weather, or a wrong or changed gauge."],
    "drift-deviation": [meaning, figures, "If the readings are right and this lasts, fit the model again."],
    "low-measurement": ["A reading is suspiciously low", message, "Check its unit."],
    "unmeasured-stages": ["Stages closed without any measurement", message, "Send their flows to replace the estimates."],
  };
  const [headline, detail, advice] = plain[code] ?? [];
  return headline ? [element("strong", "", sentence(headline)), ` ${sentence(detail)} ${advice}`] : [sentence(message)];
}
