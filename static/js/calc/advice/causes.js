import * as policy from "../../../dist/policy.json";
import { best, settled } from "../field/series.js";
import { marksOf, placesOf } from "./marks.js";
import { signsOf } from "./signs.js";

/** @import {Findings} from "./findings.js" */
/** @typedef {ReturnType<typeof causeOf>} Cause */

/** @type {Record<string, Record<string, string[]>>} */
export const ABOUT = policy.CAUSES;

/** @param {Findings} found @param {boolean} uneven @param {number} count */
function chosen({ causes, wrong }, uneven, count) {
  const codes = Object.keys(causes).sort((a, b) => settled(causes[b].merit) - settled(causes[a].merit));
  const hunch = policy.SOMETHING_WRONG.some(([least, chance]) => count >= least && wrong >= chance);
  const named = uneven || hunch ? codes.splice(0, 1) : [];
  for (const code of codes) {
    const { chance, points } = causes[code];
    const likely = chance >= policy.NAMED[named.length ? "further" : "first"];
    const plain = (named.length || code === "high_pressure") && chance >= policy.NAMED.idle;
    if ((likely && chance * points >= policy.LEAST_GAIN) || plain) named.push(code);
  }
  return named;
}

/** @param {string} code @param {Findings} found @param {import("./marks.js").Marks} marks @param {string[]} named */
function causeOf(code, found, marks, named) {
  const { causes, told, lines } = found;
  const [{ chance, gainEu, points }, owed] = [causes[code], told.needsGauge(code)];
  const rival = best(ABOUT[code].like, (other) => settled(causes[other].doubt));
  const facts = (ABOUT[code].facts ?? []).filter((fact) => told.facts[fact]);
  const unsure = policy.OF_SUPPLY.includes(code) ? owed : code === "poor_emitters" && !facts.length;
  const probability = Math.min(chance, unsure || owed ? 0.97 : 0.99);
  const [gain_eu, gain_points] = [chance * gainEu, chance * points];
  return {
    ...{ code, probability, facts, gain_eu, gain_points, minor: gain_points < policy.WORTH_POINTS },
    signs: signsOf(code, marks, found, named),
    places: placesOf(code, lines, marks),
    certainty: Object.entries(policy.CERTAINTY).find(([, least]) => probability >= least)?.[0],
    alternative: probability < policy.CLEARLY || unsure ? rival : null,
  };
}

/** @param {Findings} found @param {boolean} uneven @param {number} count @returns {Cause[]} */
export function nameCauses(found, uneven, count) {
  const [codes, { topBar: gauge_bar, emitter }] = [chosen(found, uneven, count), found.told];
  const marks = marksOf(found.lines, found.trend, codes);
  const of = (/** @type {string} */ code) => causeOf(code, found, marks, codes);
  const causes = codes.map(of).filter((cause) => cause.signs.length);
  const pressing =
    found.wrong >= policy.PRESSING && found.causes[causes[0]?.code]?.points >= policy.WORTH_POINTS;
  if (uneven || pressing) causes[0] = { ...(causes[0] ?? of("clogging")), minor: false };
  causes.sort((a, b) => +a.minor - +b.minor);
  if (!(gauge_bar && gauge_bar > (emitter.max_bar ?? Infinity))) return causes;
  const signs = [{ kind: "limit", gauge_bar, max_bar: emitter.max_bar }];
  const sure = { certainty: "certain", probability: 1, alternative: null, minor: false, signs };
  return [{ ...of("high_pressure"), ...sure }, ...causes.filter(({ code }) => !code.endsWith("_pressure"))];
}
