// Tests of the same block, and their grades.

import { evaluate } from "../calc/advice/evaluation.js";
import { InputError } from "../calc/base.js";
import { gradeTest } from "../calc/field/grading.js";

/** @typedef {import("../types").FieldTest} FieldTest @typedef {{id: string, test: FieldTest}} Stored */

/** Make a calculation return its result, or the reason why there is none. @template T @param {(test: FieldTest) => T} work */
const trying = (work) => (/** @type {FieldTest} */ test) => {
  try {
    return { result: work(test), error: null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { result: null, error };
  }
};

/** The indices alone, at once. */
export const tryGrade = trying(gradeTest);
/** The advice too. */
export const tryEvaluate = trying(evaluate);

/** @type {{content: string, outcome: ReturnType<typeof tryEvaluate>} | undefined} */
let latest;

/** @param {FieldTest} test */
const contentOf = (test) => JSON.stringify({ ...test, entry: undefined });

/** Whether `evaluateOpen` would answer at once. @param {FieldTest} test */
export const isEvaluated = (test) => latest?.content === contentOf(test);

/** As `tryEvaluate`, keeping the last outcome, so that it can be worked out before it is asked for. @param {FieldTest} test */
export function evaluateOpen(test) {
  if (!latest || !isEvaluated(test)) latest = { content: contentOf(test), outcome: tryEvaluate(test) };
  return latest.outcome;
}

/** @param {FieldTest} test */
export const titleOf = (test) => [test.farm, test.block || test.name].filter(Boolean).join(" · ");

/** "Test again" links tests by `series`, so that a block needs no name. @param {Stored} stored */
export const seriesOf = ({ id, test }) => test.entry?.series ?? id;

/** What the tests of one block share. A farm's name alone does not tell its blocks apart. @param {Stored} stored */
export function blockOf(stored) {
  const { farm, block, name } = stored.test;
  return `${farm ?? ""}\n${block || name || seriesOf(stored)}`.toLowerCase();
}

/** The finished, gradable tests of a test's block, oldest first. @param {Stored} own @param {Stored[]} all */
export function historyOf(own, all) {
  const order = (/** @type {Stored} */ { test }) => `${test.date ?? ""} ${test.entry?.startedMs ?? ""}`;
  return all
    .filter((each) => !each.test.entry?.at && blockOf(each) === blockOf(own))
    .reverse()
    .sort((a, b) => order(a).localeCompare(order(b)))
    .flatMap(({ id, test }) => {
      const { result } = tryGrade(test);
      return result ? [{ id, test, result }] : [];
    });
}
