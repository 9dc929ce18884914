import * as assumed from "../../../dist/assumptions.json";
import * as policy from "../../../dist/policy.json";
import { METRES_PER_BAR } from "../../../dist/units.json";
import { clamp, settled } from "../field/series.js";
import { exponentOf } from "../field/survey.js";
import { action } from "./actions.js";
import { ABOUT } from "./causes.js";
import { noticesThat } from "./verdict.js";

/** @import {Action} from "./actions.js" @import {Cause} from "./causes.js" @import {Findings} from "./findings.js" */
/** @import {Indices} from "../field/indices.js" */
/** @typedef {ReturnType<typeof import("./season.js").seasonCost>} Season */

/** @type {Record<string, string[]>} */
const FORETOLD = policy.FORETOLD;

/** @param {Action} action @param {Findings} found @param {number} sound */
function after({ code, setting }, { told, said, eu }, sound) {
  const name = setting?.offer ? "more_pressure" : (Object(policy.FORETOLD_AS)[code] ?? code);
  const cured = (assumed.BEYOND_EU - eu) * (1 - Math.exp(said[`eu.${name}`]));
  const flow = Math.exp(said[`flow.${name}`]) * (policy.TO_RATING.includes(name) ? sound : 1);
  const exponent = told.tank ? 0.5 : exponentOf(told.test);
  const dueBar = told.emitter.rated_bar || assumed.USUAL.bar;
  const targetBar = setting?.target_bar || dueBar;
  if (name !== "more_pressure") return [cured, flow * (targetBar / dueBar) ** exponent];
  const ratio = told.tank ? 1 + assumed.TANK_RAISED_M / METRES_PER_BAR / told.bar : targetBar / told.bar;
  return [(cured * (1 - 1 / ratio)) / (1 - 1 / assumed.MORE_PRESSURE), ratio ** exponent];
}

/** @param {Action} action @param {Findings} found @param {Indices} overall @param {Season} season @param {number} soundLph */
function forecast(action, found, overall, season, soundLph) {
  const [{ code, setting }, { told }] = [action, found];
  const boreMm = told.layout[code === "widen_laterals" ? "lateral_bore_mm" : "manifold_bore_mm"];
  const idle = code === "flush_laterals" && found.causes.end_sediment.chance < 0.5;
  const figures = {
    new_emitters: { cv: assumed.NEW_CV },
    compensating: { lph: soundLph, bar: assumed.COMPENSATING_FROM_BAR, cv: assumed.NEW_CV },
    wider: { pct: 100 * (assumed.WIDER - 1), bore_mm: assumed.WIDER * boreMm || null },
    pressure_set: { bar: setting?.target_bar },
    tank_raised: { m: assumed.TANK_RAISED_M },
  }[FORETOLD[code][0]];
  const [cured, flow] = idle ? [0, 1] : after(action, found, soundLph / overall.mean_lph);
  const eu = clamp(overall.eu + cured, 0, Math.max(overall.eu, policy.BEST_EU));
  const mean_lph = overall.mean_lph * flow;
  const [dueLph, evens] = [told.dueLph || mean_lph, eu - overall.eu >= policy.LEAST_GAIN];
  const nearerPct = (100 * (Math.abs(overall.mean_lph - dueLph) - Math.abs(mean_lph - dueLph))) / dueLph;
  const sets = policy.SETS_FLOW.includes(code) && !setting?.offer && nearerPct >= policy.LEAST_FLOW_PCT;
  const helpsFlow = sets && (setting || told.dueLph);
  let saved = evens ? [100 * (1 - overall.eu / eu), 100 / overall.eu - 100 / eu] : [0, 0];
  if (helpsFlow && flow < 1) saved = [100 * (1 - flow), 1 - flow];
  else if (season.repair_first) saved = [];
  const water_saved_m3 = saved.length && season.applied_m3 != null ? season.applied_m3 * saved[1] : null;
  const [price, water_saved_pct] = [told.test.season?.price_per_m3, saved[0] ?? null];
  return {
    ...{ action: code, eu, eu_gain: eu - overall.eu, mean_lph, water_saved_pct, water_saved_m3 },
    helps: [...(evens ? ["evenness"] : []), ...(helpsFlow ? ["flow"] : [])],
    money_saved: water_saved_m3 == null || price == null ? null : water_saved_m3 * price,
    assumed: [{ code: idle ? "flush_opens_nothing" : FORETOLD[code][0], figures: figures ?? {} }],
  };
}

/** @param {Findings} found @param {Cause[]} causes @param {Action[]} actions @param {Indices} overall @param {Season} season @param {number} soundLph */
export function foretell(found, causes, actions, overall, season, soundLph) {
  const [{ told, lines, said }, count, codes] = [found, overall.n, causes.map((cause) => cause.code)];
  const also = codes.flatMap((code) => ABOUT[code].also ?? []).map((code) => action(code));
  const apt = also.filter(({ code }) => !(code === "use_compensating" && (told.steady || told.tank)));
  const unique = Object.values(Object.fromEntries([...apt, ...actions].map((each) => [each.code, each])));
  const few = count < policy.FORECAST_READINGS;
  const tried = unique.filter(({ code }) => !few && FORETOLD[code]?.some((cause) => codes.includes(cause)));
  const what_if = tried.map((each) => forecast(each, found, overall, season, soundLph));
  what_if.sort((a, b) => settled(b.eu) - settled(a.eu));
  const shared = noticesThat([
    ["same_supply", true],
    ["rough", count < policy.FEW_READINGS, { count, full: policy.FULL_TEST_READINGS }],
    ["cause_in_doubt", causes.some((cause) => cause.alternative)],
    ["one_lateral", lines.length === 1],
    ["no_gauge", !told.topBar, { bar: told.bar * Math.exp(said.inlet) }],
    ["exponent", told.emitter.exponent == null, { exponent: exponentOf(told.test) }],
    ["level_ground", told.layout.slope_pct == null && !codes.includes("slope")],
  ]);
  const [none] = noticesThat([
    ["too_few_readings", few, { count, least: policy.FORECAST_READINGS }],
    [causes.length ? "not_modelled" : "nothing_to_fix", true],
  ]);
  const gainful = actions.flatMap((each) => {
    const foretold = what_if.find((fix) => fix.action === each.code);
    const further =
      policy.COSTLY.includes(each.code) && !codes.some((it) => ABOUT[it].first.includes(each.code));
    return further && foretold?.helps.length === 0 ? [] : { ...each, gain_eu: foretold?.eu_gain ?? null };
  });
  return { what_if, what_if_notices: tried.length ? shared : [none], actions: gainful };
}
