import { FALLING, MARKS, ODD, SILT_FROM } from "../../../dist/policy.json";
import { best, quantile, settled, total } from "../field/series.js";
import { trendOf } from "./trend.js";

/** @import {Line} from "../field/survey.js" @typedef {ReturnType<typeof marksOf>} Marks */

/** @param {import("./trend.js").Trend} trend */
function stepsOf({ rows, typicalLph }) {
  const levels = rows.map((row) => row.levelLph / typicalLph);
  const found = rows.map(({ levelled, spots }, row) => {
    const shares = levelled.map((flowLph) => flowLph / typicalLph);
    const others = rows[row + 1] ? [Math.max(...levels.slice(row + 1))] : levels.slice(-2, -1);
    const tried = spots.map(({ position }, first) => {
      const tail = shares.slice(first);
      const [before, after] = [first ? shares.slice(0, first) : others, tail].map((it) => quantile(it, 0.5));
      const miss = (/** @type {number} */ at) => total(tail.map((it) => Math.min(Math.abs(it - at), 0.3)));
      return [tail.length > 1 && after < 0.92 * before ? settled(miss(before) - miss(after)) : 0, position];
    });
    return best(tried, ([strength]) => strength);
  });
  const least = Math.max(0.1, ...found.map(([strength]) => strength / 2));
  return found.map(([strength, position]) => (strength >= least ? position : 2));
}

/** @param {Line[]} lines @param {import("./trend.js").Trend} trend @param {string[]} named */
export function marksOf(lines, trend, named) {
  const [silted, kinked] = ["end_sediment", "leak_or_kink"].map((code) => named.includes(code));
  if ((silted || kinked) && !named.some((code) => FALLING.includes(code))) trend = trendOf(lines, true);
  const [steps, gaps] = [kinked ? stepsOf(trend) : [], trend.rows.flatMap((row) => row.spots.map(row.gap))];
  const scatter = (ODD.scatters * quantile(gaps.map(Math.abs), 0.3)) / 0.39;
  return trend.rows.flatMap(({ levelled, levelLph }, row) =>
    lines[row].spots.map((spot, i) => {
      const gap = levelled[i] / Math.max(levelLph, 0.3 * trend.typicalLph) - 1;
      let odd = gap > Math.max(ODD.strong, scatter) ? "strong" : "";
      if (-gap > Math.min(Math.max(ODD.weak, scatter), 0.5))
        odd = silted && spot.position > SILT_FROM ? "silted" : "clogged";
      return { ...spot, line: lines[row], odd: spot.position >= steps[row] ? "stepped" : odd };
    }),
  );
}

/** @param {string} code @param {Line[]} lines @param {Marks} marks */
export const placesOf = (code, lines, marks) =>
  lines.flatMap((line) => {
    const all = marks.filter((mark) => mark.line === line && mark.odd === Object(MARKS)[code]);
    const spots = code === "leak_or_kink" ? all.slice(0, +(all.length < line.spots.length)) : all;
    const emitters = spots.every((spot) => spot.emitter) ? spots.map((spot) => spot.emitter) : [];
    const readings = emitters.length ? [] : spots.map((spot) => spot.order);
    const positions = spots.map((spot) => spot.position);
    return all.length ? { lateral: line.name, emitters, readings, positions } : [];
  });
