import { MOST_READINGS, SLIGHT_LOSS } from "../../../dist/assumptions.json";
import { CAUSES, MARGIN_POINTS } from "../../../dist/policy.json";
import { clamp } from "../field/series.js";
import { ofLateral, ofTest } from "./features.js";
import { run } from "./network.js";
import { trendOf } from "./trend.js";

/** @typedef {ReturnType<typeof find>} Findings */

const euUnit = (/** @type {number} */ eu) => 2 + 0.35 * (100 - eu);
const chanceOf = (/** @type {number} */ logOdds) => 0.5 + 0.5 * Math.tanh(logOdds / 2);

/** @param {import("./known.js").Known} told @param {import("../field/survey.js").Line[]} lines @param {number} eu */
export function find(told, lines, eu) {
  const [trend, { dueLph, steady }] = [trendOf(lines), told];
  const laterals = trend.rows.map((row) => ofLateral(row, trend, told));
  const said = run(ofTest(trend, told, eu), laterals);
  const judged = dueLph || (told.topBar && (told.emitter.rated_bar || told.tank));
  const ruledOut = { manifold_loss: !lines[1], low_pressure: !judged, high_pressure: !judged || steady };
  const weigh = (/** @type {string} */ code) => {
    const barred = { ...ruledOut, worn_emitters: !dueLph, not_compensating: !steady }[code];
    const possible = !barred && (told.statedBar(code) || Infinity) >= SLIGHT_LOSS * told.bar;
    const [chance, merit] = ["there", "merit"].map((kind) => +possible * chanceOf(said[`${kind}.${code}`]));
    const gainEu = euUnit(eu) * said[`gain.${code}`];
    const points = gainEu + (said[`extra.${code}`] ?? 0);
    return { chance, merit, gainEu, points, doubt: chance * (1 - chance) };
  };
  const causes = Object.fromEntries(Object.keys(CAUSES).map((code) => [code, weigh(code)]));
  return { told, lines, trend, causes, wrong: chanceOf(said["there.any"]), said, eu };
}

/** @param {Findings} found @param {number} count */
export function euInterval({ told, lines, said, eu }, count) {
  const emitters = (lines[0].emitterCount || Infinity) * (lines.length > 1 ? told.laterals : 1);
  const size = Math.sqrt(Math.min(MOST_READINGS / count, 1) * clamp(1.05 - count / emitters, 0.05, 1));
  const [low, high] = [euUnit(eu) * said.low - MARGIN_POINTS, euUnit(eu) * said.high + MARGIN_POINTS];
  return [clamp(eu + size * low, 0, eu), clamp(eu + size * high, eu, 100)];
}
