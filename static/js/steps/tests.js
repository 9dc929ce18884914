import { showMarks } from "../backup/marks.js";
import { titleOf, tryGrade } from "../field/blocks.js";
import { addressOf, confirmDelete } from "../field/session.js";
import { verdictOf, workOut } from "../field/verdicts.js";
import { $ } from "../render/dom.js";
import { fill } from "../render/render.js";
import { listTests, onChange } from "../storage/store.js";

/** Only the tests in view are graded and drawn, which keeps a long list quick. */
const PAGE = 20;

/** @param {import("../types").Visit} visit */
export async function mount({ root, signal }) {
  const [list, search, more] = ["#list", "[name=search]", "#more"].map((selector) => $(selector, root));
  let all = await listTests();
  let shown = PAGE;
  let drawings = 0;
  if (signal.aborted) return;

  function draw() {
    const sought = search.value.trim().toLowerCase();
    const found = all.filter(({ test }) => `${titleOf(test)} ${test.date}`.toLowerCase().includes(sought));
    const rows = found.slice(0, shown).map((record) => ({
      ...record,
      title: titleOf(record.test),
      href: addressOf(record.id, record.test),
      ...(record.test.entry?.at ? { result: null } : tryGrade(record.test)),
    }));
    const mine = ++drawings;
    const fillRows = () => {
      const judged = rows.map((row) => ({ ...row, verdict: row.result && verdictOf(row) }));
      fill(list, "phone/_tests.html", { rows: judged, any: all.length > 0 });
      showMarks();
    };
    workOut(
      rows.filter(({ result }) => result),
      fillRows,
      () => signal.aborted || mine !== drawings,
    );
    more.hidden = found.length <= shown;
    $("#search", root).hidden = all.length <= PAGE / 2;
  }

  search.addEventListener("input", draw);
  more.addEventListener("click", () => {
    shown += PAGE;
    draw();
  });
  list.addEventListener("click", ({ target }) => {
    const id = /** @type {Element} */ (target).closest("button")?.value;
    if (id) confirmDelete(id);
  });
  async function reread() {
    all = await listTests();
    if (!signal.aborted) draw();
  }
  let reading = 0;
  onChange(() => {
    clearTimeout(reading);
    reading = window.setTimeout(reread, 50);
  }, signal);
  draw();
}
