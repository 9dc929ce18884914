import * as policy from "../../../dist/policy.json";
import { FAR_OFF_RATING, OFF_RATING } from "../../../dist/rules.json";
import { grade, roundShown } from "../field/grades.js";
import { best, quantile, variation } from "../field/series.js";
import { exponentOf, pressuresOf } from "../field/survey.js";
import { supplyShifts } from "./trend.js";

/** @import {Cause} from "./causes.js" @import {Indices} from "../field/indices.js" */

/** @param {Indices} overall @param {number | null} dueLph @param {Cause[]} causes @param {{code: string}[]} actions */
export function judge({ eu, mean_lph }, dueLph, causes, actions) {
  const major = causes.filter((cause) => !cause.minor);
  const [codes, exact] = [major.map((cause) => cause.code), dueLph && major[0] ? mean_lph / dueLph - 1 : 0];
  const off = roundShown(exact, 4);
  const short = off <= -OFF_RATING || codes.includes("low_pressure");
  const over = off >= OFF_RATING || codes.includes("high_pressure");
  let code = grade("eu", eu);
  let tone = code === "poor" || Math.abs(off) >= FAR_OFF_RATING ? "bad" : "warn";
  if (major[0]?.signs[0].kind === "limit") [code, tone] = ["over_limit", "bad"];
  else if (code === "fair" || code === "poor") code = short ? "uneven_and_short" : code;
  else if (major.length) code = short ? "even_but_short" : over ? "even_but_over" : "even_with_fault";
  else tone = "good";
  const figures = { eu, off_pct: (short ? -off : off) >= OFF_RATING ? 100 * Math.abs(exact) : null };
  const { code: cause = null, certainty = null } = major[0] ?? {};
  return { code, tone, cause, certainty, action: cause && actions[0].code, figures };
}

/** @param {[code: string, holds: unknown, figures?: object][]} rows */
export const noticesThat = (rows) =>
  rows.flatMap(([code, holds, figures = {}]) => (holds ? { code, figures } : []));

/** @param {import("./findings.js").Findings} found @param {Indices} overall @param {Cause[]} causes @param {boolean} enough */
export function notices({ told, lines, trend }, { n, cv, grades, mean_lph, eu_interval }, causes, enough) {
  const [{ test, emitter, tank, dueLph }, [low, high], bars] = [told, eu_interval, pressuresOf(lines)];
  const [even, few] = [grades.eu === "excellent" || grades.eu === "good", n < policy.FEW_READINGS];
  const straddles = !few && grade("eu", low) !== grade("eu", high);
  const [share, exponent] = [dueLph ? roundShown(mean_lph / dueLph, 3) : 1, exponentOf(test)];
  const shift = best(supplyShifts(lines), (each) => Math.abs(each - 1));
  const unexplained = told.lateralBar && -trend.growth > 0.1 + (2 * told.lateralBar) / told.bar;
  const named = (/** @type {string} */ one) => causes.some(({ code }) => code === one);
  const sloped = named("slope") && told.layout.slope_pct != null;
  const volumesMl = test.laterals.flatMap(({ readings }) => readings.flatMap((r) => r.volume_ml || []));
  const miss_pct = 100 * (1 - policy.MISSED_BLOCKAGE) ** n;
  const share_pct = 100 * Math.min(1, (exponent * variation(bars)) / cv) ** 2;
  const assumed_exponent = emitter.exponent == null ? exponent : null;
  return noticesThat([
    ["few_readings", few, { count: n, low, high, miss_pct, more: policy.FULL_TEST_READINGS - n }],
    ["grade_uncertain", straddles && !enough, { low, high, more: 8 }],
    ["grade_borderline", straddles && enough, { low, high }],
    ["check_rating", share <= policy.PLAUSIBLE_SHARE[0] || share >= policy.PLAUSIBLE_SHARE[1]],
    ["pipes_disagree", unexplained && !sloped && !["end_sediment", "lateral_friction"].some(named)],
    ["supply_moved", Math.abs(shift - 1) >= 0.03, { pct: (100 * (shift - 1)) / 0.9 }],
    ["one_lateral", lines.length === 1],
    ["small_catch", quantile(volumesMl, 0.5) < policy.SMALL_CATCH_ML],
    ["qvar_stricter", even && (grades.qvar === "marginal" || grades.qvar === "not_acceptable")],
    ["cv_milder", !even && grades.cv !== "low" && grades.cv !== "unacceptable"],
    ["no_rating", !emitter.rated_lph],
    ["assumed_tank", tank && !test.supply?.kind && !test.supply?.height_m],
    ["assumed_spread", lines.some((line) => line.spots.some((spot) => !spot.emitter))],
    ["assumed_pressure", named("slope") && !(told.topBar || emitter.rated_bar || tank)],
    ["pressure_share", causes[0] && bars.length > 1 && roundShown(cv, 3), { share_pct, assumed_exponent }],
    ["assumed_per_plant", !emitter.per_plant],
  ]);
}
