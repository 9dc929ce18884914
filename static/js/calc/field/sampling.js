import { LEAST_EU_SPREAD, TRACE } from "../../../dist/rules.json";
import { mean, sorted, squares, total } from "./series.js";

/** Student's quantile for a normal one. @param {number} z @param {number} freedom */
export const studentT = (z, freedom) =>
  z + (z ** 3 + z) / (4 * freedom) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2);

/** The standard error of EU in points, from the jackknife. @param {number[]} flowsLph */
export function euError(flowsLph) {
  const [flows, n] = [sorted(flowsLph), flowsLph.length];
  const whole = Math.floor((n - 1) / 4);
  const part = (n - 1) / 4 - whole;
  const [lowest, sum] = [total(flows.slice(0, whole)), total(flows)];
  const leftOut = flows.map((flow, i) => {
    const kept = i > whole ? part * flows[whole] : flows[whole] + part * flows[whole + 1] - flow;
    return (400 * (lowest + kept)) / Math.max(sum - flow, TRACE);
  });
  const least = Math.max(LEAST_EU_SPREAD, (100 * Math.sqrt(n * squares(flows, sum / n))) / sum);
  return Math.max(Math.sqrt((n - 1) * squares(leftOut, mean(leftOut))), least) / Math.sqrt(n);
}
