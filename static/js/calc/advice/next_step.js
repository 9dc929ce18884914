import * as policy from "../../../dist/policy.json";
import { best, quantile, settled, sorted, total } from "../field/series.js";
import { flowsOf } from "../field/survey.js";
import { ABOUT } from "./causes.js";

/** @import {Action} from "./actions.js" @import {Cause} from "./causes.js" @import {Findings} from "./findings.js" */

/** @param {Findings} found @param {Cause[]} named */
function doubt({ causes, wrong }, [first]) {
  const like = policy.OF_SUPPLY.includes(first?.code) ? ABOUT[first.code].like : [];
  return wrong - total((first ? [first.code, ...like] : []).map((code) => causes[code].merit));
}

/** @param {Findings} found @param {string[]} tells */
const worthKnowing = ({ causes }, tells) =>
  total(tells.map((code) => causes[code].doubt * Math.max(causes[code].points - policy.WORTH_POINTS, 0)));

/** @param {Findings} found @param {Cause[]} causes @param {Action[]} actions */
function questions(found, causes, actions) {
  const { test, tank, lateralBar, emitter } = found.told;
  const [{ seen = {}, supply = {} }, ungauged] = [test, !tank && !found.lines.some((line) => line.gauges[0])];
  const major = (/** @type {string} */ one) => causes.some(({ code, minor }) => code === one && !minor);
  const ageless = (seen.age_years ?? seen.crust) == null;
  const unasked = [ungauged, !seen.flush_water, ageless, seen.rinse_helps == null, !lateralBar];
  const asked = Object.entries(/** @type {Record<string, any[]>} */ (policy.QUESTIONS));
  /** @type {[string, number][]} */
  const worth = asked.map(([code, [sure, tells]], i) => [
    code,
    (unasked[i] && causes.length ? sure * worthKnowing(found, tells) : 0) +
      +(ungauged && actions.some((each) => each.code === code)) +
      +(code === "tell_age" && ageless && major("poor_emitters")),
  ]);
  worth.push(
    ["tell_supply", 2 * +(tank && !(supply.kind && supply.height_m))],
    ["tell_rating", 0.8 * +!emitter.rated_lph],
    ["read_filter", 0.3 * +(major("low_pressure") && !tank && seen.filter_loss_bar == null)],
  );
  worth.sort((a, b) => settled(b[1]) - settled(a[1]));
  return worth.flatMap(([code, points]) => (points >= policy.WORTH_ASKING ? code : []));
}

/** @param {Findings} found @param {Cause[]} causes */
function mayHaveSunk({ lines, causes: { manifold_loss } }, causes) {
  const [first, last] = [lines[0], lines[lines.length - 1]].map((line) => quantile(flowsOf([line]), 0.5));
  const choked = causes.some(
    ({ code, places }) => code === "leak_or_kink" && places.some((each) => !each.positions.length),
  );
  const unchecked = lines[0].spots[0].flowLph > 0 && lines.every((line) => line.recheckLph == null);
  return (manifold_loss.chance >= 0.3 || choked) && unchecked && 0.6 * first < last && last < 0.92 * first;
}

/** @param {Findings} found @param {Cause[]} causes @param {Action[]} actions */
export function nextStep(found, causes, actions) {
  const [{ lines, told }, inBlock] = [found, found.told.layout.lateral_count];
  const places =
    lines.length > 1 || told.test.laterals[0].number ? sorted(lines.map((line) => line.place)) : [0];
  const gaps = places.map((end, i) => [places[Math.max(i - 1, 0)], end]);
  const [start, end] = best(gaps, (gap) => settled(gap[1] - gap[0]));
  const place = places[places.length - 1] < 0.7 ? 1 : places[0] > 0.3 ? 0 : (start + end) / 2;
  const full = Math.min(lines.length, Math.floor(flowsOf(lines).length / 6));
  const stake = causes.some((cause) => !cause.minor) ? policy.AT_STAKE : 1;
  const allowed = policy.DOUBT_ALLOWED[full];
  const sure = allowed == null || (place > 0 && place < 1 && doubt(found, causes) < stake * allowed);
  const enough = sure || lines.length >= (inBlock || Infinity);
  const steps = enough ? questions(found, causes, actions) : ["measure_lateral"];
  const [code = null, ...otherwise] = mayHaveSunk(found, causes) ? ["repeat_first_catch", ...steps] : steps;
  const lateral = inBlock && !enough ? Math.floor(1.5 + place * (inBlock - 1)) : null;
  return { enough, code, otherwise, lateral, place: enough ? null : place };
}
