// What the phone knows of each test's backup.
import { transact } from "../storage/database.js";
import { readRecords } from "../storage/store.js";
import { readAccount } from "./account.js";
import { includes, withEdit } from "./edits.js";

/**
 * @typedef {import("./edits.js").Edits} Edits
 * @typedef {import("../storage/store.js").TestRecord} TestRecord
 * @typedef {import("../storage/database.js").Transaction} Transaction
 * @typedef {{revision: number, edits: Edits, deleted: boolean, url?: string | null}} OnServer
 */

/**
 * @typedef {object} State
 * @property {string} id
 * @property {string} [stamp] The write that `edits` and `refusal` belong to.
 * @property {Edits} edits
 * @property {OnServer} [server] What the server held when last heard from.
 * @property {{field: string, message: string}} [refusal] Why the server would not take it.
 * @property {boolean} [undeleted] An edit overruled a deletion, and the user has not yet seen so.
 */

/** @typedef {{record: TestRecord | undefined, state: State}} Line */

/** Count a write made since the last look as one edit. @param {string} id @param {Line["record"]} record @param {State} [state] @returns {Line} */
function lineOf(id, record, state = { id, edits: {} }) {
  if (!record || record.stamp === state.stamp) return { record, state };
  return {
    record,
    state: { ...state, stamp: record.stamp, edits: withEdit(state.edits), refusal: undefined },
  };
}

/** @param {Transaction} transaction @param {string} id */
export async function readLine(transaction, id) {
  const [record, state] = await Promise.all(
    ["tests", "sync"].map((name) => transaction.objectStore(name).get(id)),
  );
  return lineOf(id, record, state);
}

/** @param {Transaction} transaction */
export async function readLines(transaction) {
  const [records, states] = await Promise.all([
    readRecords(transaction),
    transaction.objectStore("sync").getAll(),
  ]);
  const byId = new Map(states.map((state) => [state.id, state]));
  return records.map((record) => lineOf(record.id, record, byId.get(record.id)));
}

/** @param {Transaction} transaction @param {State} state */
export const writeState = (transaction, state) => transaction.objectStore("sync").put(state);

/**
 * Work on a test's line and store its state. With `key`, nothing is done if the phone has given that key up.
 * @param {string} id @param {string | null} key @param {(line: Line, transaction: Transaction) => unknown} [work]
 */
export const revise = (id, key, work) =>
  transact(async (transaction) => {
    if (key && (await readAccount(transaction)).key !== key) return null;
    const line = await readLine(transaction, id);
    await work?.(line, transaction);
    await writeState(transaction, line.state);
    return line;
  });

/** Whether the server has yet to hear of the latest edit or of a deletion. @param {Line} line */
export const isWaiting = ({ record, state: { server, edits } }) =>
  record?.test ? !server || !includes(server.edits, edits) : Boolean(record && server && !server.deleted);

/** @param {Line} line */
export const needsLook = ({ record, state }) =>
  Boolean(record?.test && (record.test.entry?.copy_of || state.undeleted || state.refusal));

/** The address of a test's link, if it has one. @param {string} id */
export const linkOf = (id) =>
  transact((transaction) => readLine(transaction, id)).then(
    ({ state }) => state.server?.url ?? undefined,
    () => undefined,
  );
