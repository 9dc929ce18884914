import { ASSUMED_EXPONENT, COMPENSATING_BELOW, TRACE } from "../../../dist/rules.json";
import { measuredLph } from "./readings.js";

/** @import {FieldTest, Lateral, Reading} from "../../types" */
/** @typedef {{order: number, emitter: number | null, position: number, flowLph: number}} Spot */
/** @typedef {ReturnType<typeof lineOf>} Line */

/** @param {Reading} reading */
export function flowOf(reading) {
  const flowLph = measuredLph(reading);
  return flowLph && flowLph < TRACE ? 0 : flowLph;
}

/** @param {FieldTest["layout"]} layout @returns {number | null} */
const emittersPerLateral = ({ emitter_count, lateral_length_m, spacing_m } = {}) =>
  emitter_count ??
  (lateral_length_m && spacing_m ? Math.max(1, Math.round(lateral_length_m / spacing_m)) : null);

/** @param {FieldTest} test @returns {number} */
export const exponentOf = ({ emitter }) =>
  emitter?.exponent ?? ASSUMED_EXPONENT[emitter?.kind === "compensating" ? "compensating" : "standard"];

/** @param {FieldTest} test */
export const compensates = (test) =>
  test.emitter?.kind === "compensating" || exponentOf(test) < COMPENSATING_BELOW;

/** @param {Line[]} lines */
export const pressuresOf = (lines) => lines.flatMap((line) => line.gauges.map(([, bar]) => bar));

/** @param {{spots: Spot[]}[]} lines */
export const flowsOf = (lines) => lines.flatMap((line) => line.spots.map((spot) => spot.flowLph));

/** @param {Lateral} lateral @param {string} name @param {number} place @param {number | null} emitterCount */
function lineOf({ readings, inlet_bar, end_bar, recheck_lph }, name, place, emitterCount) {
  const numbered = readings.every((reading) => reading.emitter);
  const numbers = readings.map((reading, index) => (numbered && reading.emitter) || index + 1);
  const last = Math.max((numbered && emitterCount) || 1, ...numbers);
  const [spots, gauged] = /** @type {[Spot[], any[][]]} */ ([[], [[0, inlet_bar]]]);
  for (const index of [...numbers.keys()].sort((a, b) => numbers[a] - numbers[b])) {
    const [reading, position] = [readings[index], (numbers[index] - 1) / (last - 1 || 1)];
    const flowLph = flowOf(reading);
    if (flowLph != null)
      spots.push({ order: index + 1, emitter: reading.emitter ?? null, position, flowLph });
    gauged.push([position, reading.pressure_bar]);
  }
  /** @type {number[][]} */
  const gauges = [...gauged, [1, end_bar]].filter(([, bar]) => bar != null);
  return { name, place, emitterCount, spots, gauges, recheckLph: recheck_lph ?? null };
}

/** @param {FieldTest} test */
export function survey({ laterals, layout }) {
  const numbered = laterals.every((lateral) => lateral.number);
  const numbers = laterals.map((lateral, index) => (numbered && lateral.number) || index + 1);
  const last = Math.max((numbered && layout?.lateral_count) || 1, ...numbers);
  return laterals.map((lateral, i) => {
    const [name, place] = [lateral.name || lateral.number || i + 1, (numbers[i] - 1) / (last - 1 || 1)];
    return lineOf(lateral, String(name), place, lateral.emitter_count || emittersPerLateral(layout));
  });
}
