import { best, between, clamp, mean, upTo } from "../field/series.js";
import { flowsOf } from "../field/survey.js";

/** @import {Line, Spot} from "../field/survey.js" */
/** @typedef {ReturnType<typeof trendOf>} Trend @typedef {Trend["rows"][0]} Row */

const along = (/** @type {Spot} */ { position }) => position * (1 + 0.5 * (1 - position) * (2 - position));

/** @param {Line[]} lines */
export function supplyShifts(lines) {
  const ratios = lines.map((line, row) => (row && (line.recheckLph ?? 0) / lines[0].spots[0].flowLph) || 0);
  const known = ratios.map((ratio) => (ratio > 0.5 && ratio < 1.5 ? 1 + 0.9 * (ratio - 1) : 0));
  const last = known.filter(Boolean).pop() ?? 1;
  return known.map((shift, row) => shift || (row ? (1 + last) / 2 : 1));
}

/** @param {Line[]} measured */
export function trendOf(measured, level = false) {
  const lines = supplyShifts(measured).map((shift, row) => {
    const spots = measured[row].spots.map((spot) => ({ ...spot, flowLph: spot.flowLph / shift }));
    const gauges = measured[row].gauges.map(([at, bar]) => [at, bar / (shift * shift)]);
    const eight = upTo(8).map((step) => best(spots, (spot) => -Math.abs(spot.position - step / 7)));
    return { ...measured[row], spots, gauges, eight };
  });
  const typicalLph = between(flowsOf(lines).filter(Boolean), 0.75);
  const slopes = lines.flatMap(({ eight }) => {
    const logs = eight.map((spot) => [along(spot), Math.log(spot.flowLph / typicalLph + 0.03)]);
    return logs.flatMap(([at, a]) => logs.flatMap(([to, b]) => (to > at ? (b - a) / (to - at) : [])));
  });
  const growth = slopes.length && !level ? clamp(between(slopes, 0.5), -3, 1.5) : 0;
  const [shape, floorLph] = [(/** @type {Spot} */ spot) => Math.exp(growth * along(spot)), 0.03 * typicalLph];
  const rows = lines.map((line) => {
    const levelled = line.spots.map((spot) => spot.flowLph / shape(spot));
    const levelLph = between(levelled, 0.6);
    const gap = (/** @type {Spot} */ it) => (it.flowLph + floorLph) / (levelLph * shape(it) + floorLph) - 1;
    return { ...line, levelled, levelLph, gap };
  });
  const usualLph = mean(rows.flatMap((row) => row.spots.map((spot) => row.levelLph * shape(spot))));
  return { rows, growth, typicalLph, floorLph, meanLph: Math.max(usualLph, 0.5 * typicalLph) };
}
