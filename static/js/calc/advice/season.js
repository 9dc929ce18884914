import { REPAIR_BELOW_EU } from "../../../dist/rules.json";
import { roundShown } from "../field/grades.js";
import { mean } from "../field/series.js";

/** @import {FieldTest} from "../../types" @import {Line} from "../field/survey.js" */

/** The extra water that gives the driest quarter enough. Null: repair first. @param {number} eu */
export const extraWaterPct = (eu) => (roundShown(eu, 1) >= REPAIR_BELOW_EU ? 100 * (100 / eu - 1) : null);

/** @param {FieldTest} test @param {Line[]} lines */
export function emittersOf({ layout = {}, season = {} }, lines) {
  const counts = lines.flatMap((line) => line.emitterCount ?? []);
  if (counts.length && layout.lateral_count) return mean(counts) * layout.lateral_count;
  const groundM2 = layout.spacing_m * layout.lateral_spacing_m;
  return (groundM2 && (season.area_ha * 10_000) / groundM2) || null;
}

/** @param {FieldTest} test @param {Line[]} lines @param {number} meanLph @param {number | null} extraPct */
export function seasonCost(test, lines, meanLph, extraPct) {
  const { hours_per_day, days, price_per_m3, currency = null } = test.season ?? {};
  const size = emittersOf(test, lines);
  const missing = Object.entries({ size, hours_per_day, days }).flatMap(([key, value]) => (value ? [] : key));
  const applied_m3 = missing.length || !size ? null : (meanLph * size * hours_per_day * days) / 1000;
  const lost_m3 = applied_m3 == null || extraPct == null ? null : (applied_m3 * extraPct) / 100;
  return {
    repair_first: extraPct == null,
    missing,
    applied_m3,
    lost_m3,
    lost_money: lost_m3 == null || price_per_m3 == null ? null : lost_m3 * price_per_m3,
    currency,
    run_hours: hours_per_day && extraPct != null ? hours_per_day * (1 + extraPct / 100) : null,
  };
}
