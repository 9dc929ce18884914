// The twin of calc/advice/beliefs.py.
import * as priors from "../../../dist/priors.json";
import { METRES_PER_BAR } from "../../../dist/units.json";
import { mean, total } from "../field/series.js";
import { compensates, exponentOf, flowsOf, pressuresOf } from "../field/survey.js";

/** @import {FieldTest} from "../../types" @import {Line} from "../field/survey.js" */
/** @typedef {ReturnType<typeof known>} Known @typedef {ReturnType<typeof import("../site/water.js").waterHazard>} Water */

const { USUAL, DIRTY_FILTER_BAR } = priors;

/** @param {number} outletLph @param {number} outlets @param {number} boreMm @param {number} lengthM */
const pipeLossBar = (outletLph, outlets, boreMm, lengthM) =>
  (((1.2163e10 * ((outletLph * outlets) / 3600 / 140) ** 1.852 * lengthM) / boreMm ** 4.871) *
    (0.351 + 0.5 / outlets)) /
  METRES_PER_BAR;

/** @param {FieldTest} test @param {Water} water */
function told({ seen = {}, layout = {} }, water) {
  const [age, lossBar, factors] = [seen.age_years ?? NaN, seen.filter_loss_bar ?? NaN, water?.factors ?? []];
  const levels = new Set(factors.flatMap(({ key, level }) => (key === "suspended_mg_l" ? [] : level)));
  return {
    new: age <= priors.NEW_YEARS,
    old: age >= priors.OLD_YEARS,
    [seen.crust ? "crust" : "no_crust"]: seen.crust != null,
    [seen.flush_water]: seen.flush_water,
    [seen.rinse_helps ? "rinse_helps" : "rinse_fails"]: seen.rinse_helps != null,
    dirty_filter: lossBar >= DIRTY_FILTER_BAR,
    clean_filter: lossBar < DIRTY_FILTER_BAR / 2,
    [levels.has("severe") ? "harsh_water" : levels.has("moderate") ? "hard_water" : "soft_water"]:
      levels.size,
    muddy_water: factors.some(({ key, level }) => key === "suspended_mg_l" && level !== "slight"),
    slope_stated: layout.slope_pct != null,
    cross_slope_stated: layout.manifold_slope_pct != null,
  };
}

/** @param {FieldTest} test @param {Line[]} lines @param {Water} water */
export function known(test, lines, water) {
  const [{ layout = {}, supply = {}, emitter = {} }, bars] = [test, pressuresOf(lines)];
  const [ratedBar, highest] = [
    emitter.rated_bar,
    bars.length ? Math.max(...bars) : (test.operating_bar ?? 0),
  ];
  const topBar = highest >= priors.LEAST_BAR ? highest : null;
  const tank = supply.kind
    ? supply.kind === "gravity"
    : !!supply.height_m || (topBar || ratedBar || 1) <= priors.TANK_BAR;
  const kitBar = ratedBar <= priors.KIT_BAR && ratedBar;
  const dueBar = tank
    ? kitBar || supply.height_m / METRES_PER_BAR || topBar || USUAL.tank_m / METRES_PER_BAR
    : null;
  const due =
    !tank || (ratedBar && Math.min(dueBar / ratedBar, 1.5) ** (compensates(test) ? 0.5 : exponentOf(test)));

  let count = Math.max(
    ...lines.map((l) => l.emitterCount || Math.max(...l.spots.map((s) => s.emitter || s.order))),
  );
  const counted = lines.some((line) => line.emitterCount || line.spots[0].emitter);
  const lengthM = layout.lateral_length_m || (counted && count * layout.spacing_m) || null;
  if (lengthM && !counted) count = Math.max(count, Math.floor(lengthM / USUAL.spacing_m));
  const laterals = Math.max(layout.lateral_count || USUAL.laterals, lines.length);
  const [widthM, meanLph] = [
    layout.lateral_count && laterals * layout.lateral_spacing_m,
    mean(flowsOf(lines)),
  ];
  const [boreMm, manifoldMm] = [
    lengthM && layout.lateral_bore_mm,
    widthM && (counted || lengthM) && layout.manifold_bore_mm,
  ];
  const trickle = counted && count * meanLph < priors.TRICKLE_LPH && !tank;
  const holds = {
    ...told(test, water),
    tank,
    ungauged: !bars.length,
    trickle,
    torrent: meanLph > priors.TORRENT_LPH,
  };
  const facts = Object.entries(holds).flatMap(([fact, holds]) => (holds ? fact : []));
  /** @type {Record<string, number>} */
  const odds = {};
  for (const fact of facts)
    for (const [part, by] of Object.entries(/** @type {any} */ (priors.ODDS)[fact]))
      odds[part] = (odds[part] ?? 1) * by;
  return {
    ...{ test, layout, emitter, facts, odds, tank, dueBar, topBar, lengthM, laterals },
    states: (/** @type {string} */ code) =>
      ({ lateral_friction: boreMm, manifold_loss: manifoldMm, slope: holds.slope_stated })[code],
    steady: compensates(test) && !tank,
    dueLph: emitter.rated_lph * due || null,
    widthM: widthM || USUAL.width_m * (tank ? priors.TANK_SIZE : 1),
    lateralBar: boreMm ? pipeLossBar(meanLph, count, boreMm, lengthM + count * priors.BARB_M) : null,
    manifoldBar: manifoldMm ? pipeLossBar(meanLph * count, laterals, manifoldMm, widthM) : null,
  };
}

/** @param {Known} told */
export const curves = ({ odds }) =>
  Object.values(priors.UNKNOWNS).map((parts) => {
    const weights = Object.entries(parts).map(([key, [weight]]) => weight * (odds[key] ?? 1));
    const values = Object.values(parts).map((part) => part.slice(1));
    const quantiles = values.flatMap((part, k) =>
      part.map(
        (_, i) => (total(weights.slice(0, k)) + (weights[k] * i) / (part.length - 1)) / total(weights),
      ),
    );
    return [quantiles, values.flat()].map((each) => Float64Array.from(each));
  });
