// When to talk to the server. Safari has no background sync, so the page does it all.
import { forgetRecords, onChange } from "../storage/store.js";
import { tell } from "./account.js";
import { deferred, exchange } from "./exchange.js";
import { explain } from "./server.js";

/** Tests are saved on every keystroke, and sent at most this often. */
const GATHER_MS = 3000;
const LONGEST_WAIT_MS = 120_000;

/** `problem` says why the last exchange failed. */
export const progress = { running: 0, problem: "" };
let failures = 0;
let timer = 0;
let mustCompare = false;
let latest = Promise.resolve(true);

/** Run an exchange after the one in hand. @param {boolean} compare @param {boolean} [retry] */
function run(compare, retry = false) {
  progress.running++;
  latest = latest.then(async () => {
    clearTimeout(timer);
    timer = 0;
    const options = { compare: compare || mustCompare, retry };
    mustCompare = false;
    try {
      await exchange(options);
      [failures, progress.problem] = [0, ""];
    } catch (error) {
      [mustCompare, progress.problem] = [true, explain(error)];
      // At random within the wait, so that phones do not all return to a server at once.
      runIn(Math.min(GATHER_MS * 2 ** ++failures, LONGEST_WAIT_MS) * (0.5 + Math.random() / 2));
    }
    progress.running--;
    tell();
    return failures === 0;
  });
  return latest;
}

/** @param {number} delayMs */
function runIn(delayMs) {
  timer ||= window.setTimeout(() => run(false), delayMs);
}

/** Bring phone and server level, parked tests included. Resolves to whether that worked. */
export function sendNow() {
  forgetRecords();
  return run(true, true);
}

export function startBackup() {
  const look = () => !document.hidden && !progress.running && run(true);
  onChange(({ deleted }) => {
    // Deletions are sent only after the server's list is read.
    mustCompare ||= deleted;
    runIn(GATHER_MS);
  });
  addEventListener("online", () => run(true));
  addEventListener("hashchange", () => {
    if (deferred.size === 0) return;
    mustCompare = true;
    runIn(0);
  });
  // Nothing is begun as the page hides: it may be frozen half-way.
  document.addEventListener("visibilitychange", look);
  setInterval(look, LONGEST_WAIT_MS);
  sendNow();
}
