// The twin of calc/advice/actions.py.
import { TREATMENTS } from "../../../dist/hazard_rules.json";
import { COSTLY, FOR_TANKS, LOW_BAR, OF_SUPPLY, PLACED, RAISE } from "../../../dist/policy.json";
import { ABOUT, figuresOf } from "./causes.js";

/** @import {Known, Water} from "./known.js" @import {Cause} from "./causes.js" */
/** @typedef {{code: string, places: Cause["places"]} & Record<string, any>} Action */

const BLANK = {
  figures: {},
  minor: false,
  unconfirmed: false,
  gain_eu: null,
  setting: null,
  inlet_only: false,
};
/** @param {string} code @returns {Action} */
export const action = (code, more = {}) => ({ code, places: [], ...BLANK, ...more });

/** @param {string} code @param {boolean} offer @param {Known} told */
function settingOf(code, offer, { emitter, topBar, steady }) {
  let [target_bar, max_bar] = [emitter.rated_bar ?? null, emitter.max_bar ?? null];
  if (max_bar && (offer || steady))
    target_bar = Math.min(
      RAISE.of_limit * max_bar,
      target_bar && !steady ? RAISE.over_rated * target_bar : Infinity,
    );
  else if (max_bar && target_bar) target_bar = Math.min(target_bar, max_bar);
  const roomBar = target_bar || max_bar;
  const full =
    topBar && roomBar
      ? roomBar < topBar * (offer ? RAISE.least : 1)
      : offer && (!topBar || topBar > LOW_BAR || emitter.line === "tape");
  return code === "raise_pressure" && full
    ? null
    : { target_bar, max_bar, tape: emitter.line !== "hose", offer };
}

/** @param {Water} water @param {string[]} levels @returns {string[]} */
const treatments = (water, levels) =>
  levels
    .flatMap((level) => water?.factors.filter((each) => each.level === level) ?? [])
    .map(({ key }) => /** @type {any} */ (TREATMENTS)[key]);

/** @param {{code: string} & Partial<Cause>} cause @param {string} stage @param {Known} told @param {Water} water @returns {Action[]} */
function cures({ code: cause, places = [], signs = [] }, stage, told, water) {
  const crosswise = stage === "first" && cause === "slope" && signs.some((sign) => sign.across);
  return (crosswise ? ["fit_regulators"] : (ABOUT[cause][stage] ?? [])).flatMap((code) => {
    const offer = code === "raise_pressure" && cause !== "low_pressure";
    /** @type {string[] | undefined} */
    const instead = told.tank && /** @type {any} */ (FOR_TANKS)[code];
    if (instead)
      return (offer ? (cause === "slope" ? ["raise_tank"] : []) : instead).map((each) => action(each));
    if (code.endsWith("_pressure")) {
      const setting = settingOf(code, offer, told);
      return setting ? action(code, { setting, figures: figuresOf(setting) }) : [];
    }
    const known = [
      ...(told.facts.crust ? ["treat_scale"] : []),
      ...treatments(water, ["severe", "moderate"]),
    ];
    if (code === "treat_water" && known.length) return known.map((each) => action(each));
    if (code === "flush_laterals" && cause === "end_sediment")
      return action(code, {
        places: places.map(({ lateral }) => ({ lateral, emitters: [], readings: [], positions: [] })),
      });
    const idle =
      code === "use_compensating"
        ? told.steady
        : code === "check_filter" && cause === "low_pressure" && told.facts.clean_filter;
    return idle ? [] : action(code, { places: PLACED.includes(code) ? [...places] : [] });
  });
}

/** @param {Known} told @param {Cause[]} causes @param {Water} water */
export function plan(told, causes, water) {
  const [first, clear, free, costly] = /** @type {Action[][]} */ ([[], [], [], []]);
  const [major, buys] = [
    causes.filter((cause) => !cause.minor),
    (/** @type {Action} */ { code }) => COSTLY.includes(code),
  ];
  const unsettled = major.filter((cause) => told.needsGauge(cause.code, cause.alternative));
  const inlet_only = unsettled.every(({ code }) => OF_SUPPLY.includes(code));
  for (const cause of major) {
    const [doubted, leading] = [
      !!cause.alternative || unsettled.includes(cause),
      cures(cause, "first", told, water),
    ];
    if (unsettled.includes(cause))
      first.push(action("measure_pressure", { inlet_only, figures: { inlet_only: +inlet_only } }));
    if (doubted && (cause.alternative || major.length === 1) && leading.some(buys)) {
      const [usual] = ABOUT[cause.code].like;
      const tries = [usual, cause.alternative ?? usual].flatMap((code) =>
        cures({ code }, "first", told, water),
      );
      if (cause.alternative) tries.push(...cures({ code: usual }, "then", told, water));
      leading.push(...tries.filter((each) => !buys(each) && !each.setting));
    }
    for (const each of [...leading, ...cures(cause, "then", told, water)]) {
      each.unconfirmed = buys(each) && doubted;
      if (leading.includes(each) && !(buys(each) && cause.alternative))
        (each.unconfirmed ? clear : first).push(each);
      else (buys(each) ? costly : free).push(each);
    }
  }
  const filter = told.tank ? "clean_screen" : "check_filter";
  if (told.facts.dirty_filter) first.splice(+(major[0]?.signs[0].kind === "limit"), 0, action(filter));
  const minor = causes
    .slice(major.length)
    .flatMap((cause) => [
      ...cures(cause, "first", told, water),
      ...cures(cause, "then", told, water).filter((each) => !buys(each) || each.code === "widen_laterals"),
    ]);
  const severe = treatments(
    water,
    major.some(({ code }) => code === "end_sediment") ? ["severe", "moderate"] : ["severe"],
  );
  const upkeep =
    water?.clogging === "severe" && !major.length ? [filter, "flush_laterals", "clean_emitters"] : [];
  const more = [...upkeep, ...severe, ...(water?.salinity === "severe" ? ["leach_salts"] : [])];
  const later = [
    ...(major.length ? [] : [action("keep_maintaining")]),
    ...minor,
    ...more.map((code) => action(code)),
  ];
  for (const each of later) each.minor = !["keep_maintaining", "leach_salts", ...severe].includes(each.code);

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
