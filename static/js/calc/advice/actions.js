import { TREATMENTS } from "../../../dist/hazard_rules.json";
import { COSTLY, FOR_TANKS, LOW_BAR, OF_SUPPLY, PLACED, RAISE } from "../../../dist/policy.json";
import { ABOUT } from "./causes.js";

/** @import {Known, Water} from "./known.js" @import {Cause} from "./causes.js" */
/** @typedef {{code: string, places: Cause["places"]} & Record<string, any>} Action */

const BLANK = { minor: false, unconfirmed: false, gain_eu: null, setting: null, inlet_only: false };
/** @param {string} code @returns {Action} */
export const action = (code, more = {}) => ({ code, places: [], ...BLANK, ...more });

/** @param {string} code @param {boolean} offer @param {Known} told */
function settingOf(code, offer, { emitter, topBar, steady }) {
  const [rated, max_bar] = [emitter.rated_bar ?? null, emitter.max_bar ?? null];
  const most = rated && !steady ? RAISE.over_rated * rated : Infinity;
  const usual = rated && Math.min(rated, max_bar || rated);
  const target_bar = max_bar && (offer || steady) ? Math.min(RAISE.of_limit * max_bar, most) : usual;
  const roomBar = target_bar || max_bar;
  const risky = offer && (!topBar || topBar > LOW_BAR || emitter.line === "tape");
  const full = topBar && roomBar ? roomBar < topBar * (offer ? RAISE.least : 1) : risky;
  if (code === "raise_pressure" && full) return null;
  return { target_bar, max_bar, offer, tape: emitter.line !== "hose" };
}

/** @param {Water} water @param {string[]} levels @returns {string[]} */
const treatments = (water, levels) =>
  levels.flatMap((level) =>
    (water?.factors ?? []).flatMap((it) => (it.level === level ? Object(TREATMENTS)[it.key] : [])),
  );

/** @param {{code: string} & Partial<Cause>} cause @param {string} stage @param {Known} told @param {Water} water @returns {Action[]} */
function cures({ code: cause, places = [], signs = [] }, stage, told, water) {
  const crosswise = stage === "first" && cause === "slope" && signs.some((sign) => sign.across);
  const known = [...(told.facts.crust ? ["treat_scale"] : []), ...treatments(water, ["severe", "moderate"])];
  const laterals = places.map(({ lateral }) => ({ lateral, emitters: [], readings: [], positions: [] }));
  return (crosswise ? ["fit_regulators"] : (ABOUT[cause][stage] ?? [])).flatMap((code) => {
    const offer = code === "raise_pressure" && cause !== "low_pressure";
    /** @type {string[] | undefined} */
    const instead =
      told.tank && (offer ? (cause === "slope" ? ["raise_tank"] : []) : Object(FOR_TANKS)[code]);
    if (instead || (code === "treat_water" && known.length))
      return (instead || known).map((it) => action(it));
    const setting = settingOf(code, offer, told);
    if (code.endsWith("_pressure")) return setting ? action(code, { setting }) : [];
    if (code === "flush_laterals" && cause === "end_sediment") return action(code, { places: laterals });
    if (code === "use_compensating" && told.steady) return [];
    if (code === "check_filter" && cause === "low_pressure" && told.facts.clean_filter) return [];
    return action(code, { places: PLACED.includes(code) ? [...places] : [] });
  });
}

/** @param {Known} told @param {Cause[]} causes @param {Water} water */
export function plan(told, causes, water) {
  const [first, clear, free, costly, later] = /** @type {Action[][]} */ ([[], [], [], [], []]);
  const major = causes.filter((cause) => !cause.minor);
  const buys = (/** @type {Action} */ { code }) => COSTLY.includes(code);
  const of = (/** @type {{code: string}} */ cause, stage = "first") => cures(cause, stage, told, water);
  const unsettled = major.filter((cause) => told.needsGauge(cause.code, cause.alternative));
  const inlet_only = unsettled.every(({ code }) => OF_SUPPLY.includes(code));
  for (const cause of major) {
    const [doubted, leading] = [!!cause.alternative || unsettled.includes(cause), of(cause)];
    if (unsettled.includes(cause)) first.push(action("measure_pressure", { inlet_only }));
    if (doubted && (cause.alternative || major.length === 1) && leading.some(buys)) {
      const [code] = ABOUT[cause.code].like;
      const more = cause.alternative ? [...of({ code: cause.alternative }), ...of({ code }, "then")] : [];
      leading.push(...[...of({ code }), ...more].filter((each) => !buys(each) && !each.setting));
    }
    for (const each of [...leading, ...of(cause, "then")]) {
      each.unconfirmed = buys(each) && doubted;
      const leads = leading.includes(each) && !(buys(each) && cause.alternative);
      (leads ? (each.unconfirmed ? clear : first) : buys(each) ? costly : free).push(each);
    }
  }
  const filter = told.tank ? "clean_screen" : "check_filter";
  if (told.facts.dirty_filter) first.splice(+(major[0]?.signs[0].kind === "limit"), 0, action(filter));
  if (!major.length) later.push(action("keep_maintaining"));
  for (const cause of causes.slice(major.length))
    later.push(...of(cause), ...of(cause, "then").filter((it) => !buys(it) || it.code === "widen_laterals"));
  const silted = major.some(({ code }) => code === "end_sediment");
  const severe = treatments(water, silted ? ["severe", "moderate"] : ["severe"]);
  const upkeep =
    water?.clogging === "severe" && !major[0] ? [filter, "flush_laterals", "clean_emitters"] : [];
  const leach = water?.salinity === "severe" ? ["leach_salts"] : [];
  later.push(...[...upkeep, ...severe, ...leach].map((code) => action(code)));
  for (const each of later) each.minor = !["keep_maintaining", ...leach, ...severe].includes(each.code);

  /** @type {Record<string, Action>} */
  const actions = {};
  for (const each of [...first, ...clear, ...free, ...costly, ...later]) {
    if (each.code === "raise_pressure" && causes.some(({ code }) => code === "high_pressure")) continue;
    actions[each.code] ??= each;
    const listed = actions[each.code].places.map((place) => JSON.stringify(place));
    actions[each.code].places.push(...each.places.filter((place) => !listed.includes(JSON.stringify(place))));
  }
  return Object.values(actions);
}
