// The backup file: every test as JSON, with no key in it. It needs no signal.

import { transact } from "../storage/database.js";
import { forgetRecords, isUnsaved, listTests } from "../storage/store.js";
import { _ } from "../text/i18n.js";
import { isEdits, withEdit } from "./edits.js";
import { readLine, readLines, writeState } from "./ledger.js";
import { contentOf, mergeFromFile } from "./merge.js";

const KIND = "dripcheck-backup";
const FORMAT = 1;
const MOST_MB = 100;

/** Works when the phone's storage does not, which is when it matters most. */
export async function makeBackupFile() {
  forgetRecords();
  const lines = await transact(async (transaction) => {
    const all = await readLines(transaction);
    await Promise.all(all.map(({ state }) => writeState(transaction, state)));
    return all;
  }).catch(() => []);
  const editsById = new Map(lines.map(({ state }) => [state.id, state.edits]));
  const tests = (await listTests()).map(({ id, test }) => {
    const edits = editsById.get(id);
    return { id, edits: edits && !isUnsaved(id) ? edits : withEdit(edits), test };
  });
  const content = new Blob([JSON.stringify({ kind: KIND, format: FORMAT, tests })], {
    type: "application/json",
  });
  return { content, count: tests.length };
}

/**
 * Add a file's tests to the phone's, in one transaction. Rejects with words for the user.
 * @param {File} file
 */
export async function restoreBackupFile(file) {
  if (file.size > MOST_MB * 1e6)
    throw new Error(_("That is too large. The limit is {megabytes} MB.", { megabytes: MOST_MB }));
  const backup = await file
    .text()
    .then(JSON.parse)
    .catch(() => null);
  if (backup?.kind === KIND && backup.format > FORMAT) {
    throw new Error(_("A newer DripCheck made this file. Open the app with signal to update it."));
  }
  if (backup?.kind !== KIND || !Array.isArray(backup.tests)) {
    throw new Error(
      _("This is not a whole DripCheck backup file. Choose one whose name starts with DripCheck-backup."),
    );
  }
  /** @type {any[]} */
  const sound = backup.tests.filter(isSound);
  forgetRecords();
  const restored = await transact(async (transaction) => {
    const held = new Set((await readLines(transaction)).map(({ record }) => contentOf(record?.test ?? null)));
    let count = 0;
    for (const each of sound) {
      const line = await readLine(transaction, each.id);
      if (await mergeFromFile(transaction, line, each, held)) count++;
      await writeState(transaction, line.state);
    }
    return count;
  }).catch(() => {
    throw new Error(_("This phone's storage is full or blocked. Free some space and try again."));
  });
  return { restored, present: sound.length - restored, damaged: backup.tests.length - sound.length };
}

/** @param {any} value */
const isObject = (value) => value?.constructor === Object;
/** @param {any} list @param {(item: any) => boolean} holds */
const isListOf = (list, holds) => Array.isArray(list) && list.every((item) => isObject(item) && holds(item));
/** @param {any} reading */
const isReading = (reading) =>
  reading.seconds !== 0 && Object.values(reading).every((n) => n === null || (Number.isFinite(n) && n >= 0));

/** Enough for every screen to show the test. The server checks the rest. @param {any} entry */
function isSound(entry) {
  const { id, edits, test } = Object(entry);
  return (
    /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(id) &&
    isEdits(edits) &&
    isListOf(test?.laterals, ({ readings }) => isListOf(readings, isReading)) &&
    ["name", "farm", "block", "date"].every((key) => typeof (test[key] ?? "") === "string") &&
    ["emitter", "layout", "water", "seen", "supply", "crop", "season"].every(
      (key) => test[key] === undefined || isObject(test[key]),
    ) &&
    isObject(test.entry ?? {})
  );
}
