import { SCALES } from "../../../dist/rules.json";

/** Round to six places, and then half away from zero. @param {number} value @param {number} places */
export function roundShown(value, places) {
  const millionths = Math.floor(Math.abs(value) * 1e6 + 0.5);
  const step = 10 ** (6 - places);
  const rounded = Math.floor((millionths + Math.floor(step / 2)) / step) / 10 ** places;
  return value < 0 && rounded ? -rounded : rounded;
}

/** The grade of an index as displayed. @param {string} key @param {number} value */
export function grade(key, value) {
  const { places, grades, bounds, at_least } = SCALES[/** @type {keyof typeof SCALES} */ (key)];
  const shown = roundShown(value, places);
  return grades[bounds.filter((bound) => (at_least ? shown < bound : shown > bound)).length];
}
