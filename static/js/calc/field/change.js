import { CHANGE_Z, LEAST_CV } from "../../../dist/rules.json";
import { studentT } from "./sampling.js";

/** @typedef {ReturnType<typeof import("./grading.js").gradeTest>} Graded */

/** @param {Graded} graded */
const spotsOf = ({ laterals }) =>
  laterals.flatMap(({ n, name, marks }) => (n ? marks.map((mark) => [name, mark.emitter]) : []));

/** Compare two tests of a block. @param {Graded} before @param {Graded} after @returns {import("../../types").Change} */
export function change(before, after) {
  const [old, now] = [before.overall, after.overall];
  const t = studentT(CHANGE_Z, Math.min(old.n, now.n) - 1);
  /** @param {(indices: typeof old) => number} error */
  const noise = (error) => t * Math.hypot(error(old), error(now));
  const euNoise = noise((one) => one.eu_error);
  const meanNoise = noise((one) => (Math.max(one.cv, LEAST_CV) * one.mean_lph) / Math.sqrt(one.n));
  return {
    eu_points: now.eu - old.eu,
    eu_noise_points: euNoise,
    eu_real: Math.abs(now.eu - old.eu) > euNoise,
    mean_lph: now.mean_lph - old.mean_lph,
    mean_pct: 100 * (now.mean_lph / old.mean_lph - 1),
    mean_noise_lph: meanNoise,
    mean_real: Math.abs(now.mean_lph - old.mean_lph) > meanNoise,
    same_spots: JSON.stringify(spotsOf(before)) === JSON.stringify(spotsOf(after)),
  };
}
