// Plain statistics of lists, and the built-ins that Python has and JavaScript lacks.

/** @param {number[]} values */
export const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** @param {number[]} values */
export const mean = (values) => total(values) / values.length;

/** @param {number[]} values @param {number} [centre] */
export const squares = (values, centre = 0) =>
  total(values.map((value) => (value - centre) * (value - centre)));

/** @param {number[]} values */
export const sorted = (values) => [...values].sort((a, b) => a - b);

/** @param {number} value @param {number} least @param {number} most */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** The first item of greatest worth. @template T @param {T[]} items @param {(item: T) => number} worth */
export const best = (items, worth) => items.reduce((top, item) => (worth(item) > worth(top) ? item : top));

/** @param {number} count */
export const upTo = (count) => [...Array(count).keys()];

/** Drop floating-point dust, so that equals tie. @param {number} value */
export const settled = (value) => Math.round(value * 1e6) / 1e6;

/** @param {number[]} values @param {number} share */
export const quantile = (values, share) =>
  sorted(values)[Math.min(Math.floor(values.length * share), values.length - 1)];

/** @param {number[]} values @param {number} share */
export function between(values, share) {
  const [ranked, at] = [sorted(values), clamp(share * values.length - 0.5, 0, values.length - 1)];
  return ranked[Math.floor(at)] + (at % 1) * (ranked[Math.ceil(at)] - ranked[Math.floor(at)]);
}

/** The coefficient of variation, or 0 where there is none. @param {number[]} values */
export function variation(values) {
  const centre = mean(values);
  return values.length < 2 || !centre ? 0 : Math.sqrt(squares(values, centre) / (values.length - 1)) / centre;
}
