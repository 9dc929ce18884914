import { MIN_READINGS } from "../../../dist/limits.json";
import { SCALES } from "../../../dist/rules.json";
import { grade } from "./grades.js";
import { mean, sorted, total, variation } from "./series.js";

/** Those of enough flows for a grade. @typedef {import("../../types").Indices & Record<"mean_lph" | "eu" | "eu_error" | "cv", number> & {eu_interval: number[]}} Indices */

/** The mean of the first `share` of the values; the boundary value counts by its fraction. @param {number[]} values @param {number} share */
function firstMean(values, share) {
  const count = values.length * share;
  const whole = Math.floor(count);
  return (total(values.slice(0, whole)) + (count - whole) * values[whole]) / count;
}

/** @param {number[]} flowsLph */
export const emissionUniformity = (flowsLph) => (100 * firstMean(sorted(flowsLph), 1 / 4)) / mean(flowsLph);

/**
 * Every index with its grade. Too few flows give only their count, mean and range.
 * @param {number[]} flowsLph @param {number[]} pressuresBar @param {number} perPlant @param {number | null} emitterCount
 */
export function summarise(flowsLph, pressuresBar, perPlant, emitterCount) {
  const [flows, n] = [sorted(flowsLph), flowsLph.length];
  const [centre, least, most] = [mean(flowsLph), flows[0], flows[n - 1]];
  const keys = Object.keys(SCALES);
  /** @type {Record<string, any>} */
  const values = { n, mean_lph: n ? centre : null, min_lph: least ?? null, max_lph: most ?? null };
  for (const key of [...keys, "eu_error", "cu"]) values[key] = null;
  if (n >= MIN_READINGS && centre > 0) {
    const cv = variation(flowsLph);
    const eu = emissionUniformity(flowsLph);
    /** @param {number} emitters */
    const design = (emitters) =>
      Math.max(0, (100 * (1 - (1.27 * cv) / Math.sqrt(emitters)) * least) / centre);
    Object.assign(values, {
      eu,
      ea: (100 * least) / centre,
      eu_absolute: eu / 2 + (50 * centre) / firstMean([...flows].reverse(), 1 / 8),
      eu_design: design(perPlant),
      eu_design_line: emitterCount && design(emitterCount),
      cv,
      su: Math.max(0, 100 * (1 - cv)),
      cu: Math.max(0, 100 * (1 - mean(flows.map((flow) => Math.abs(flow - centre))) / centre)),
      qvar: 100 * (1 - least / most),
    });
  }
  const topBar = Math.max(...pressuresBar);
  if (n >= MIN_READINGS && pressuresBar.length > 1 && topBar > 0)
    values.hvar = 100 * (1 - Math.min(...pressuresBar) / topBar);
  values.grades = {};
  for (const key of keys) values.grades[key] = values[key] == null ? null : grade(key, values[key]);
  return /** @type {Indices} */ (values);
}
