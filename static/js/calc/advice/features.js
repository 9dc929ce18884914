import { BEYOND_EU, MOST_READINGS, USUAL } from "../../../dist/assumptions.json";
import { METRES_PER_BAR } from "../../../dist/units.json";
import { between, clamp, mean, sorted, upTo } from "../field/series.js";
import { exponentOf, flowsOf } from "../field/survey.js";

/** @import {Known} from "./known.js" @import {Row, Trend} from "./trend.js" */

/** @type {(ratio: number, least: number, most: number) => number} */
const log = (ratio, least, most) => Math.log(clamp(ratio, least, most));
/** @type {(ratio: number | null, least: number, most: number) => number[]} */
const stated = (ratio, least, most) => (ratio ? [1, log(ratio, least, most)] : [0, 0]);
const endsBar = (/** @type {Row} */ { gauges }) =>
  [gauges[0], gauges[gauges.length - 1]].map((it, end) =>
    it && (end ? it[0] > 0.7 : it[0] < 0.3) ? it[1] + 0.01 : 0,
  );

/** @type {(row: Row, trend: Trend, told: Known) => number[]} */
export const ofLateral = (row, { rows, typicalLph }, { bar }) => [
  rows.length > 1 ? row.place : 0,
  ...row.eight.map((spot) => Math.min(spot.flowLph / typicalLph, 2)),
  ...row.eight.map((spot) => Math.tanh(3 * row.gap(spot))),
  ...endsBar(row).flatMap((each) => stated(each / bar, 0.1, 1.5)),
];

/** @param {Trend} trend @param {number} eu */
function ofFlows({ rows, typicalLph, floorLph, growth }, eu) {
  const shares = sorted(flowsOf(rows).map((flowLph) => flowLph / typicalLph));
  const gaps = rows.map((row) => row.spots.map(row.gap));
  const bounded = gaps.flat().map((gap) => Math.tanh(3 * gap));
  const jumps = gaps.flatMap((row) => row.slice(1).map((gap, i) => Math.abs(gap - row[i])));
  const ranks = [0.01, 0.05, 0.08, 0.12, 0.18, 0.27, 0.4, 0.8, 0.9, 0.95, 0.99];
  const thirds = upTo(4).map((step) => rows[Math.floor((step * (rows.length - 1) + 1) / 3)]);
  const columns = upTo(8).map((i) => rows.map((it) => it.eight[i].flowLph / (it.levelLph + floorLph)));
  const marks = shares.map((share, i) => share - shares[i - 1]).filter((step) => step > 1e-6);
  return [
    ...[1, 2].map((count) => +(rows.length === count)),
    ...[log(rows.length, 1, 20), log(shares.length, 4, MOST_READINGS)],
    ...[3, 1].map((step) => thirds[step].place - rows[0].place),
    mean(rows.map((row) => row.eight[7].position)),
    ...[eu / 100, Math.log(BEYOND_EU - eu), growth, Math.tanh(8 * growth)],
    log(Math.min(...marks), 0.005, 0.1),
    ...ranks.map((rank) => Math.min(between(shares, rank), 2)),
    ...ranks.map((rank) => between(bounded, rank)),
    ...[1, 2, 3].map((power) => mean(bounded.map((it) => it ** power))),
    ...[0.2, 0.5, 0.8].map((rank) => log(between(jumps.length ? jumps : [0.05], rank) + 0.01, 0, 1)),
    ...columns.map((column) => Math.min(between(column, 0.6), 2)),
    ...thirds.map((row) => log(row.levelLph / typicalLph, 0.1, 3)),
  ];
}

/** @param {Trend} trend @param {Known} told */
function ofSupply({ rows, typicalLph, growth }, { test, emitter, steady, tank, dueBar, dueLph, topBar }) {
  const [ratedBar, exponent, ends] = [dueBar || emitter.rated_bar, exponentOf(test), rows.map(endsBar)];
  const [share, pressed] = [dueLph && typicalLph / dueLph, (topBar ?? 0) / (ratedBar || USUAL.bar)];
  const along = mean(ends.flatMap(([start, end]) => (start && end ? end / start : [])));
  const [starts, bars] = [ends.flatMap(([start]) => start || []), ends.flat().filter(Boolean)];
  const leastPressed = bars.length ? Math.min(...bars) / (ratedBar || USUAL.bar) : 1;
  const topLph = Math.max(...rows.map((row) => row.levelLph)) * Math.exp(Math.max(growth, 0));
  return [
    ...[+steady, +tank, +!!ratedBar, steady ? 0 : clamp(exponent, 0.3, 0.8)],
    ...[...stated(share, 0.25, 2.5), Math.tanh(6 * log(share || 1, 0.25, 2.5)), ...stated(pressed, 0.1, 4)],
    ...stated(dueLph && pressed && topLph / (dueLph * pressed ** (tank ? 0.5 : exponent)), 0.4, 2),
    ...[...stated(along, 0.1, 2.5), Math.tanh(8 * (growth - exponent * log(along, 0.1, 2.5))) || 0],
    log(leastPressed, 0.1, 2),
    ...stated(starts[1] && starts[starts.length - 1] / starts[0], 0.1, 2.5),
    +rows.some((row) => row.recheckLph),
    steady && leastPressed > 1 ? Math.tanh(8 * growth) : 0,
  ];
}

/** @param {number | null} slopePct @param {number} runM @param {Known} told */
function ofGround(slopePct, runM, { bar }) {
  const heads = runM / (METRES_PER_BAR * bar);
  return [log(heads, 0.5, 50), +(slopePct != null), Math.tanh((2 * heads * (slopePct || 0)) / 100)];
}

/** @param {Trend} trend @param {Known} told @param {number} eu */
export function ofTest(trend, told, eu) {
  const placed = { ...trend, rows: [...trend.rows].sort((a, b) => a.place - b.place) };
  return [
    ...[...ofFlows(placed, eu), ...ofSupply(placed, told)],
    ...ofGround(told.layout.slope_pct, told.lengthM || USUAL.length_m, told),
    ...ofGround(told.layout.manifold_slope_pct, told.widthM || told.laterals * USUAL.row_m, told),
    ...[+!!told.lengthM, log(trend.typicalLph, 4, 30), log(told.laterals, 4, 40)],
    ...stated(told.lateralLph / 400, 0.1, 4),
    ...[told.lateralBar, told.manifoldBar].flatMap((bar) => stated(bar && (10 * bar) / told.bar, 0.03, 15)),
    ...Object.values(told.facts).map(Number),
  ];
}
