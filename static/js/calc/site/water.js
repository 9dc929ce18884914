import { CLOGGING_BANDS, LEVELS, SALINITY_BANDS, TDS_PER_EC } from "../../../dist/hazard_rules.json";

/** @import {FieldTest, WaterHazard} from "../../types" */

/** @param {Record<string, any>} analysis @param {Record<string, number[]>} bands */
const classed = (analysis, bands) =>
  Object.entries(bands).flatMap(([key, [low, high]]) => {
    const value = analysis[key];
    const level = LEVELS[+(value >= low) + +(value > high)];
    return value == null ? [] : { key, value, level, band: [low, high] };
  });

/** @param {{level: string}[]} factors */
const worst = (factors) => LEVELS[Math.max(...factors.map(({ level }) => LEVELS.indexOf(level)))];

/** Class a water analysis, or return null if it holds no figure. @param {FieldTest["water"]} [analysis] @returns {WaterHazard | null} */
export function waterHazard(analysis = {}) {
  const tds_estimated = analysis.ec_ds_m != null && analysis.tds_mg_l == null;
  const estimate = tds_estimated ? { tds_mg_l: TDS_PER_EC * analysis.ec_ds_m } : {};
  const factors = classed({ ...analysis, ...estimate }, CLOGGING_BANDS);
  const salinity = worst(classed(analysis, SALINITY_BANDS)) ?? null;
  return factors.length ? { clogging: worst(factors), salinity, factors, tds_estimated } : null;
}
