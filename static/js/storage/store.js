// The phone's tests, in IndexedDB.
import { transact } from "./database.js";

/**
 * A deleted test stays as a record without `test`, so that the deletion can reach other phones.
 * `stamp` changes with every write.
 * @typedef {{id: string, test: import("../types").FieldTest | null, stamp: string, savedMs: number}} TestRecord
 */

/** Records not yet on disk. They stay readable here if storage is full or blocked. @type {Map<string, TestRecord>} */
const unsaved = new Map();
/**
 * Records as last read from disk, each until it changes. Reading a thousand again would hold up every tap
 * on a slow phone for a third of a second. @type {Map<string, TestRecord>}
 */
const remembered = new Map();
const changes = new EventTarget();
const otherTabs = globalThis.BroadcastChannel && new BroadcastChannel("dripcheck");
otherTabs?.addEventListener("message", ({ data }) => tell(data, true));

/** Make the next reading of all records come from the disk. */
export const forgetRecords = () => remembered.clear();
// A hidden page may be frozen and miss what other tabs say, and a closing one does not see its write end.
document.addEventListener("visibilitychange", forgetRecords);
addEventListener("pagehide", () => {
  for (const id of unsaved.keys()) otherTabs?.postMessage(id);
});

/** @param {number} bytes */
export const randomHex = (bytes) =>
  Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");

/** A version 4 UUID. `crypto.randomUUID` is missing on plain http. */
export const newId = () => randomHex(16).replace(/(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");

/** @param {string} id @param {TestRecord["test"]} test @returns {TestRecord} */
export const recordOf = (id, test) => ({ id, test, stamp: randomHex(8), savedMs: Date.now() });

/** Whether the latest write of a test has yet to reach the disk. @param {string} id */
export const isUnsaved = (id) => unsaved.has(id);

/**
 * Write a test, or delete it with null. Resolves only when it is on disk.
 * @param {string} id @param {TestRecord["test"]} test
 */
export async function saveTest(id, test) {
  unsaved.set(id, recordOf(id, test));
  /** @type {TestRecord[]} */
  let records = [];
  await transact((transaction) => {
    // Taken only now, so that a write that was held up cannot put back an older version.
    records = [...unsaved.values()];
    const writes = records.map((each) => transaction.objectStore("tests").put(each));
    // Without waiting for the page, so that a tab closed straight after a keystroke keeps it.
    transaction.commit?.();
    return Promise.all(writes);
  });
  for (const each of records) {
    if (unsaved.get(each.id) === each) unsaved.delete(each.id);
    tell(each.id, false, !each.test);
    otherTabs?.postMessage(each.id);
  }
}

/** Add new tests, all or none. @param {{id: string, test: TestRecord["test"]}[]} tests */
export async function saveTests(tests) {
  // The list shows the latest saved first, and should keep the order given.
  const nowMs = Date.now();
  const records = tests.map(({ id, test }, i) => ({ ...recordOf(id, test), savedMs: nowMs - i }));
  await transact((transaction) =>
    Promise.all(records.map((each) => transaction.objectStore("tests").put(each))),
  );
  for (const { id } of records) replaced(id);
}

/** @param {string} id @returns {Promise<TestRecord | undefined>} */
export const getRecord = async (id) =>
  unsaved.get(id) ??
  transact((transaction) => transaction.objectStore("tests").get(id)).catch(() => undefined);

/** @param {TestRecord} record */
function remember(record) {
  // Before Safari 15.4, nothing would tell of another tab's changes.
  if (otherTabs) remembered.set(record.id, record);
  return record;
}

/** Every record on disk. Callers share them, and must not change them. @param {import("./database.js").Transaction} transaction */
export async function readRecords(transaction) {
  const tests = transaction.objectStore("tests");
  const ids = await tests.getAllKeys();
  if (!remembered.size) return (await tests.getAll()).map(remember);
  return Promise.all(ids.map((id) => remembered.get(`${id}`) ?? tests.get(id).then(remember)));
}

/** Every test that is not deleted, newest first. */
export async function listTests() {
  const stored = await transact(readRecords).catch(() => []);
  const records = [...stored.filter(({ id }) => !unsaved.has(id)), ...unsaved.values()];
  const live = /** @type {(TestRecord & {test: import("../types").FieldTest})[]} */ (
    records.filter((r) => r.test)
  );
  const day = (/** @type {typeof live[0]} */ record) => record.test.date ?? "";
  return live.sort((a, b) => (day(a) === day(b) ? b.savedMs - a.savedMs : day(a) < day(b) ? 1 : -1));
}

/** @param {string} id @param {boolean} fromElsewhere */
function tell(id, fromElsewhere, deleted = false) {
  remembered.delete(id);
  changes.dispatchEvent(new CustomEvent("change", { detail: { id, fromElsewhere, deleted } }));
}

/** Say that a test was replaced outside `saveTest`, so that screens showing it read it again. @param {string} id */
export function replaced(id) {
  tell(id, true);
  otherTabs?.postMessage(id);
}

/** @param {(change: {id: string, fromElsewhere: boolean, deleted: boolean}) => void} listener @param {AbortSignal} [signal] */
export function onChange(listener, signal) {
  /** @param {Event} event */
  const pass = (event) => listener(/** @type {CustomEvent} */ (event).detail);
  changes.addEventListener("change", pass);
  signal?.addEventListener("abort", () => changes.removeEventListener("change", pass));
}
