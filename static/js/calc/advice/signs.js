import { FALLING, FLOW_PCT_A_POINT, STARVING, TELLING_PCT } from "../../../dist/policy.json";
import { between, mean, variation } from "../field/series.js";

/** @import {Findings} from "./findings.js" @import {Marks} from "./marks.js" */

const meanLph = (/** @type {Marks} */ marks) => mean(marks.map((mark) => mark.flowLph));
/** @param {Marks} marks @param {string} odd */
const split = (marks, odd) => [true, false].map((is) => marks.filter((mark) => (mark.odd === odd) === is));
const plainOf = (/** @type {Marks} */ marks) => (marks.every((it) => it.odd) ? marks : split(marks, "")[0]);

/** @param {Marks} marks @param {string} odd @param {Findings} found */
function weak(marks, odd, { lines, told }) {
  const [[some], [weak_lph, rest_lph]] = [split(marks, odd), split(marks, odd).map(meanLph)];
  const [count, of, dry] = [some, marks, some.filter((mark) => !mark.flowLph)].map((it) => it.length);
  const all = odd === "clogged" && lines[1] ? (lines[0].emitterCount ?? 0) * told.layout.lateral_count : 0;
  const in_block = all > 2 * of ? Math.floor((all * count) / of) : null;
  const drop_pct = 100 * (1 - weak_lph / rest_lph);
  return weak_lph < rest_lph && { kind: "weak", count, of, dry, weak_lph, rest_lph, drop_pct, in_block };
}

/** @param {Marks} marks */
function strong(marks) {
  const [[some], [strong_lph, rest_lph]] = [split(marks, "strong"), split(marks, "strong").map(meanLph)];
  const [count, over_pct] = [some.length, 100 * (strong_lph / rest_lph - 1)];
  return count && rest_lph && { kind: "strong", count, strong_lph, rest_lph, over_pct };
}

/** @param {Marks} marks */
function scatter(marks) {
  const flows = marks.map((mark) => mark.flowLph);
  const [least_lph, middle_lph, most_lph] = [0, 0.5, 1].map((share) => between(flows, share));
  return { kind: "scatter", least_lph, middle_lph, most_lph, scatter_pct: 100 * variation(flows) };
}

/** @param {Marks} marks @param {Findings} found */
function fall(marks, { lines, told }, across = false, sloped = false, used = plainOf(marks)) {
  const rows = lines.map((line) => used.filter((mark) => mark.line === line)).filter((row) => row.length);
  rows.sort((a, b) => a[0].line.place - b[0].line.place);
  const tips = (/** @type {any[]} */ items) => [items[0], items[items.length - 1]];
  /** @type {Marks[]} */
  const ends = across ? tips(rows) : [0, 1].map((end) => rows.map((row) => tips(row)[end]));
  const whole = rows.filter(([{ line }]) => !marks.some((it) => it.line === line && it.odd === "stepped"));
  const spanned = whole.map(([{ line }]) => tips(line.gauges)).filter(([a, b]) => a && b[0] - a[0] > 0.7);
  const bars = ends.map(([{ line }], end) =>
    across ? (line.gauges.find(([at]) => at <= 0.15)?.[1] ?? NaN) : mean(spanned.map((it) => it[end][1])),
  );
  const [start_lph, end_lph] = ends.map(meanLph);
  const [start_bar, end_bar] = bars[0] && bars[1] >= 0 ? bars : [null, null];
  const [fall_pct, left_out] = [100 * (1 - end_lph / start_lph), marks.length - used.length];
  const unexplained = !!start_bar && fall_pct > 5 && 1 - Math.sqrt(bars[1] / bars[0]) < fall_pct / 200;
  const slope_pct = sloped ? (told.layout[across ? "manifold_slope_pct" : "slope_pct"] ?? null) : null;
  const sums = { start_lph, end_lph, fall_pct, left_out, start_bar, end_bar, unexplained, slope_pct };
  return start_lph && (sloped ? Math.abs(fall_pct) : fall_pct) >= 2 && { kind: "fall", across, ...sums };
}

/** @param {Marks} marks */
function drop(marks) {
  const [stepped, others] = split(marks, "stepped");
  const after = stepped.filter((it) => it.line === stepped[0].line);
  const upstream = others.filter((it) => it.line === stepped[0]?.line);
  const [before_lph, after_lph] = [upstream.length ? upstream : others, after].map(meanLph);
  const drop_pct = 100 * (1 - after_lph / before_lph);
  return drop_pct > 0 && { kind: "drop", steps: +!!upstream.length, before_lph, after_lph, drop_pct };
}

/** @param {Marks} marks @param {Findings} found */
function rating(marks, { told: { dueLph: rated_lph, topBar: gauge_bar, dueBar, emitter, tank } }) {
  const [mean_lph, left_out] = [meanLph(plainOf(marks)), marks.length - plainOf(marks).length];
  const short_pct = rated_lph && 100 * (1 - mean_lph / rated_lph);
  const rated_bar = dueBar || emitter.rated_bar || null;
  return { kind: "rating", mean_lph, left_out, rated_lph, short_pct, gauge_bar, rated_bar, tank };
}

/** @param {string} code @param {Marks} marks @param {Findings} found @param {string[]} named @returns {any[]} */
export function signsOf(code, marks, found, named) {
  const [rated, wholeFall] = [rating(marks, found), () => fall(marks, found, false, false, marks)];
  const tapers = found.trend.growth < -0.1 && !named.some((each) => FALLING.includes(each));
  const shortPct = rated.short_pct ?? 0;
  const short = shortPct >= TELLING_PCT && STARVING.every((each) => found.causes[each].chance < 0.5) && rated;
  const off = Math.abs(shortPct) >= TELLING_PCT && rated;
  const underBar = rated.gauge_bar && rated.rated_bar && rated.rated_bar - rated.gauge_bar;
  const sums = {
    clogging: () => [weak(marks, "clogged", found) || (tapers && wholeFall()) || scatter(marks), short],
    not_compensating: () => [fall(marks, found) || scatter(marks), off],
    end_sediment: () => [weak(marks, "silted", found) || wholeFall()],
    leak_or_kink: () => [drop(marks) || fall(marks, found)],
    slope: () => [fall(marks, found, found.said["there.across"] > 0 && found.lines.length > 1, true)],
    low_pressure: () => [(shortPct >= FLOW_PCT_A_POINT || underBar > 0) && rated],
    high_pressure: () => [(-shortPct >= FLOW_PCT_A_POINT || underBar < 0) && rated],
    worn_emitters: () => [(-shortPct >= FLOW_PCT_A_POINT || underBar > 0) && rated],
    poor_emitters: () => [scatter(marks)],
    damaged_emitter: () => [strong(marks)],
  }[code];
  return (sums?.() ?? [fall(marks, found, code === "manifold_loss")]).filter(Boolean);
}
