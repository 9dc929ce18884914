import * as assumed from "../../../dist/assumptions.json";
import { BY_GAUGE, OF_SUPPLY } from "../../../dist/policy.json";
import { METRES_PER_BAR } from "../../../dist/units.json";
import { mean } from "../field/series.js";
import { compensates, exponentOf, flowsOf, pressuresOf } from "../field/survey.js";

/** @import {FieldTest} from "../../types" @import {Line} from "../field/survey.js" */
/** @typedef {ReturnType<typeof known>} Known @typedef {ReturnType<typeof import("../site/water.js").waterHazard>} Water */

const { USUAL, DIRTY_FILTER_BAR } = assumed;

/** @param {number} outletLph @param {number} outlets @param {number} boreMm @param {number} lengthM */
function pipeLossBar(outletLph, outlets, boreMm, lengthM) {
  const lossM = (1.2163e10 * ((outletLph * outlets) / 3600 / 140) ** 1.852 * lengthM) / boreMm ** 4.871;
  return (lossM * (0.351 + 0.5 / outlets)) / METRES_PER_BAR;
}

/** @param {FieldTest} test @param {Water} water */
function factsOf({ seen = {} }, water) {
  const [age, lossBar, factors] = [seen.age_years ?? NaN, seen.filter_loss_bar ?? NaN, water?.factors ?? []];
  const levels = factors.flatMap(({ key, level }) => (key === "suspended_mg_l" ? [] : level));
  const worst = ["severe", "moderate", "slight"].find((level) => levels.includes(level));
  return /** @type {Record<string, boolean>} */ ({
    ...{ new: age <= assumed.NEW_YEARS, old: age >= assumed.OLD_YEARS },
    ...{ crust: seen.crust === true, no_crust: seen.crust === false },
    ...Object.fromEntries(["clear", "cloudy", "dirty"].map((kind) => [kind, seen.flush_water === kind])),
    ...{ rinse_helps: seen.rinse_helps === true, rinse_fails: seen.rinse_helps === false },
    ...{ dirty_filter: lossBar >= DIRTY_FILTER_BAR, clean_filter: lossBar < DIRTY_FILTER_BAR / 2 },
    ...{ harsh_water: worst === "severe", hard_water: worst === "moderate", soft_water: worst === "slight" },
    muddy_water: factors.some(({ key, level }) => key === "suspended_mg_l" && level !== "slight"),
  });
}

/** @param {FieldTest} test @param {Line[]} lines @param {Water} water */
export function known(test, lines, water) {
  const [{ layout = {}, supply = {}, emitter = {} }, bars] = [test, pressuresOf(lines)];
  const ratedBar = emitter.rated_bar;
  const highest = bars.length ? Math.max(...bars) : (test.operating_bar ?? 0);
  const topBar = highest >= assumed.LEAST_BAR ? highest : null;
  const hinted = !!supply.height_m || (topBar || ratedBar || 1) <= assumed.TANK_BAR;
  const tank = supply.kind ? supply.kind === "gravity" : hinted;
  const [kitBar, heightBar] = [ratedBar <= assumed.KIT_BAR && ratedBar, supply.height_m / METRES_PER_BAR];
  const dueBar = tank ? kitBar || heightBar || topBar || USUAL.tank_m / METRES_PER_BAR : null;
  const due =
    !tank || (ratedBar && Math.min(dueBar / ratedBar, 1.5) ** (compensates(test) ? 0.5 : exponentOf(test)));

  const counts = lines.flatMap((line) => line.emitterCount || line.spots.map((it) => it.emitter || it.order));
  let count = Math.max(...counts);
  const counted = lines.some((line) => line.emitterCount || line.spots[0].emitter);
  const lengthM = layout.lateral_length_m || (counted && count * layout.spacing_m) || null;
  if (lengthM && !counted) count = Math.max(count, Math.floor(lengthM / USUAL.spacing_m));
  const laterals = Math.max(layout.lateral_count || USUAL.laterals, lines.length);
  const widthM = layout.lateral_count && laterals * layout.lateral_spacing_m;
  const [meanLph, { lateral_bore_mm: boreMm, manifold_bore_mm: manifoldMm }] = [mean(flowsOf(lines)), layout];
  const lateralLph = counted || lengthM ? meanLph * count : 0;
  const lateralBar =
    lengthM && boreMm && pipeLossBar(meanLph, count, boreMm, lengthM + count * assumed.BARB_M);
  const manifoldBar = widthM && manifoldMm && pipeLossBar(lateralLph, laterals, manifoldMm, widthM);
  const statedBar = (/** @type {string} */ code) =>
    ({ lateral_friction: lateralBar, manifold_loss: manifoldBar })[code];
  /** @param {string} code @param {unknown} [doubted] */
  function needsGauge(code, doubted) {
    if (tank || OF_SUPPLY.includes(code)) return !tank && !topBar;
    const stated = statedBar(code) || (code === "slope" && layout.slope_pct != null);
    return BY_GAUGE.includes(code) && !!(doubted || !stated) && !lines.some((line) => line.gauges[1]);
  }
  return {
    ...{ test, layout, emitter, tank, dueBar, topBar, lengthM, widthM, laterals, statedBar, needsGauge },
    ...{ lateralLph, lateralBar, manifoldBar, dueLph: emitter.rated_lph * due || null },
    facts: factsOf(test, water),
    steady: compensates(test) && !tank,
    bar: topBar || dueBar || ratedBar || USUAL.bar,
  };
}
