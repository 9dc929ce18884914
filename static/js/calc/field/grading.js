import { MIN_READINGS } from "../../../dist/limits.json";
import { BAND_PCT } from "../../../dist/rules.json";
import { InputError } from "../base.js";
import { roundShown } from "./grades.js";
import { summarise } from "./indices.js";
import { euError } from "./sampling.js";
import { flowOf, flowsOf, pressuresOf, survey } from "./survey.js";

/** @import {FieldTest, Mark, Reading} from "../../types" @import {Line} from "./survey.js" */

/** @param {FieldTest} test @param {Line[]} lines */
function indicesOf(test, lines) {
  const [flows, counts] = [flowsOf(lines), lines.flatMap((line) => line.emitterCount ?? [])];
  const emitterCount = counts.length ? Math.min(...counts) : null;
  const indices = summarise(flows, pressuresOf(lines), test.emitter?.per_plant || 1, emitterCount);
  if (indices.eu != null) indices.eu_error = euError(flows);
  return indices;
}

/** @param {number | null} flowLph @param {number} dueLph @returns {[number | null, Mark["band"]]} */
export function against(flowLph, dueLph) {
  if (flowLph == null) return [null, "skipped"];
  const pct = 100 * (flowLph / dueLph - 1);
  const shown = roundShown(pct, 0);
  /** @type {Mark["band"][]} */
  const bands = shown < 0 ? ["even", "low", "very_low"] : ["even", "high", "very_high"];
  const passed = Object.values(BAND_PCT).filter((bound) => Math.abs(shown) > bound);
  return [pct, flowLph ? bands[passed.length] : "dry"];
}

/** @param {Reading} reading @param {number} meanLph @returns {Mark} */
function mark(reading, meanLph) {
  const [emitter, flow_lph] = [reading.emitter ?? null, flowOf(reading)];
  const [deviation_pct, band] = against(flow_lph, meanLph);
  return { emitter, flow_lph, deviation_pct, band, sound_pct: null, sound_band: null };
}

/** Grade each lateral and the block. @param {FieldTest} test */
export function gradeTest(test) {
  const lines = survey(test);
  const overall = indicesOf(test, lines);
  if (overall.n < MIN_READINGS) {
    throw new InputError("laterals", "too_few_readings", { count: overall.n, least: MIN_READINGS });
  }
  if (!overall.mean_lph) throw new InputError("laterals", "no_water");
  return {
    name: test.name || [test.farm, test.block].filter(Boolean).join(", "),
    overall,
    laterals: lines.map((line, i) => ({
      ...indicesOf(test, [line]),
      name: line.name,
      marks: test.laterals[i].readings.map((reading) => mark(reading, overall.mean_lph)),
    })),
  };
}
