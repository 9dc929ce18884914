import { REPAIR_BELOW_EU } from "../../../dist/rules.json";
import { roundShown } from "../field/grades.js";
import { cropNeedMmDay } from "../site/crop_water.js";

/** @typedef {import("../../types").FieldTest} FieldTest */

/** @param {FieldTest} test @param {number | null} emitters */
function groundM2({ layout, season, laterals }, emitters) {
  const count = layout?.emitter_count || Math.max(...laterals.map((each) => each.emitter_count ?? 0));
  const spacingM = layout?.spacing_m || (count && layout?.lateral_length_m / count);
  return spacingM * layout?.lateral_spacing_m || (emitters && (10_000 * season?.area_ha) / emitters) || null;
}

/** @param {FieldTest} test @param {boolean} mmKnown */
function needOf(test, mmKnown) {
  const { need_mm_day, need_l_plant_day, name, stage, climate, season, ground_cover_pct } = test.crop ?? {};
  if (need_mm_day && (mmKnown || !need_l_plant_day))
    return { amount: need_mm_day, unit: "mm", estimated: false };
  if (need_l_plant_day) return { amount: need_l_plant_day, unit: "l_plant", estimated: false };
  if (!(name && stage && climate && season)) return null;
  const amount = cropNeedMmDay(name, stage, climate, season, ground_cover_pct);
  return { amount, unit: "mm", estimated: true };
}

/** @param {FieldTest} test @param {{eu: number, mean_lph: number}} overall @param {number | null} emitters */
export function watering(test, { eu, mean_lph }, emitters) {
  const [ground, tankL] = [groundM2(test, emitters), test.supply?.tank_l];
  const plant_lph = mean_lph * test.emitter?.per_plant || null;
  const application_mm_h = ground && mean_lph / ground;
  const need = needOf(test, Boolean(ground));
  const [rate, lacking] = need?.unit === "mm" ? [application_mm_h, "spacing"] : [plant_lph, "per_plant"];
  const even = roundShown(eu, 1) >= REPAIR_BELOW_EU;
  const hours = need && rate && even ? need.amount / ((rate * eu) / 100) : null;
  const litres = (hours && emitters && mean_lph * emitters * hours) || null;
  return {
    plant_lph,
    application_mm_h,
    need,
    hours_per_day: hours,
    given_pct: (hours && (100 * test.season?.hours_per_day) / hours) || null,
    water_l_day: litres,
    tank_fillings_per_day: (litres && tankL && litres / tankL) || null,
    missing: [need ? !rate && lacking : "need", tankL && !emitters && "size"].filter(Boolean),
  };
}
