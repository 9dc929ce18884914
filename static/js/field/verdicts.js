// The verdicts that lists show. A long list of them takes a slow phone seconds, so each is kept from
// the result screen, or else worked out between frames. It holds until the test or the app changes.

import { afterPaint } from "../render/dom.js";
import { preference, setPreference } from "../storage/preferences.js";
import { evaluateOpen, isEvaluated, tryEvaluate } from "./blocks.js";

/** @typedef {{id: string, stamp: string, test: import("../types").FieldTest}} Stamped */

/** The script's address names its content. */
const APP = /** @type {HTMLScriptElement | null} */ (document.currentScript)?.src;
const KEPT = 400;
const SLICE_MS = 100;
/** Each drawing replaces the rows under the user's finger. */
const REDRAW_MS = 1000;

/** By test, its stamp and its verdict. @type {Map<string, [string, any]> | undefined} */
let verdicts;

function known() {
  try {
    const { app, entries } = verdicts ? {} : JSON.parse(preference("verdicts") ?? "{}");
    verdicts ??= new Map(app === APP ? entries : []);
  } catch {
    verdicts = new Map();
  }
  return verdicts;
}

const save = () =>
  setPreference("verdicts", JSON.stringify({ app: APP, entries: [...known()].slice(-KEPT) }));

/** Null for a test that cannot be graded, and undefined until it is worked out. @param {Stamped} record */
export function verdictOf({ id, stamp }) {
  const kept = known().get(id);
  return kept?.[0] === stamp ? kept[1] : undefined;
}

/** @param {Stamped} record */
function judge({ id, stamp, test }) {
  const { result } = isEvaluated(test) ? evaluateOpen(test) : tryEvaluate(test);
  // The latest go last, where they are kept longest.
  known().delete(id);
  known().set(id, [stamp, result?.verdict ?? null]);
}

/** Keep the verdict of the test that is open, which costs nothing now. @param {Stamped} record */
export function keepVerdict(record) {
  // Saving writes every kept verdict anew.
  if (verdictOf(record) !== undefined) return;
  judge(record);
  save();
}

/**
 * Call `draw` straight away, and again as more verdicts become known. Resolves to whether all are.
 * @param {Stamped[]} records @param {() => void} draw @param {() => boolean} stopped
 */
export async function workOut(records, draw, stopped) {
  const waiting = records.filter((record) => verdictOf(record) === undefined);
  const { hash } = location;
  draw();
  let drawnMs = performance.now();
  while (waiting.length) {
    await afterPaint();
    // A tap on a link changes the address some tasks before the router hears of it.
    if (stopped() || location.hash !== hash) return false;
    const untilMs = performance.now() + SLICE_MS;
    do judge(/** @type {Stamped} */ (waiting.shift()));
    while (waiting.length && performance.now() < untilMs);
    if (!waiting.length || performance.now() > drawnMs + REDRAW_MS) {
      save();
      draw();
      drawnMs = performance.now();
    }
  }
  return true;
}
