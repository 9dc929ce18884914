import constants from "../../../dist/crop_tables.json";

const tables = /** @type {Record<string, any>} */ (constants);
/** @param {number[]} values @param {number[]} weights */
const weighed = (values, weights) => values.reduce((sum, value, i) => sum + value * weights[i], 0);

/** @param {number} factor @param {number} coverPct @param {string} crop */
function sparseFactor(factor, coverPct, crop) {
  const density = (/** @type {number} */ pct) =>
    Math.min(pct / 50, (pct / 100) ** (1 / (1 + tables.HEIGHT_M[crop])));
  const share = density(coverPct) / density(tables.COVER_PCT[crop] ?? tables.COVER_PCT[""]);
  return factor - Math.max(0, factor - tables.BARE_FACTOR) * Math.max(0, 1 - share);
}

/** @param {string} crop @param {string} stage @param {string} climate @param {string} season @param {number} [coverPct] */
export function cropNeedMmDay(crop, stage, climate, season, coverPct) {
  const factors = tables.CROP_FACTORS[crop];
  const staged = weighed(factors, tables.STAGES[stage]);
  const sparse = coverPct ? sparseFactor(Math.max(staged, factors[1]), coverPct, crop) : staged;
  return Math.min(staged, sparse) * weighed(tables.ETO_MM_DAY[climate], tables.SEASONS[season]);
}
