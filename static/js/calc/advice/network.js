import { layers, outputs, units } from "../../../dist/fitted.json";
import { mean } from "../field/series.js";

/** @param {number[]} values @param {number} depth */
function through(values, depth) {
  const [{ rows, steps, biases }, least] = [layers[depth], depth === 0 || depth === 2 ? -Infinity : 0];
  const sized = values.map((value, i) => Math.max(value, least) * steps[i]);
  return biases.map((bias, j) => sized.reduce((sum, it, i) => sum + it * (rows[i].charCodeAt(j) - 80), bias));
}

/** @param {number[]} test @param {number[][]} laterals */
export function run(test, laterals) {
  const each = laterals.map((values) => [0, 1].reduce(through, values));
  const columns = each[0].map((_, j) => each.map((values) => values[j]));
  const pooled = [...columns.map(mean), ...columns.map((it) => Math.max(...it))];
  const hidden = [2, 3].reduce(through, [...test, ...pooled]);
  const said = through([...hidden, ...test.slice(hidden.length - layers[4].rows.length)], 4);
  return Object.fromEntries(outputs.map((name, j) => [name, said[j] * units[j]]));
}
