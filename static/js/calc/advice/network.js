// The twin of calc/advice/network.py.
import { layers, outputs } from "../../../dist/fitted.json";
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
  const said = [2, 3, 4].reduce(through, [
    ...test,
    ...columns.map(mean),
    ...columns.map((it) => Math.max(...it)),
  ]);
  return Object.fromEntries(outputs.map((name, j) => [name, said[j]]));
}
