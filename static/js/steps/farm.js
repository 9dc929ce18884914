import { change } from "../calc/field/change.js";
import { mendingOrder } from "../calc/study/farm.js";
import { blockOf, tryGrade } from "../field/blocks.js";
import { verdictOf, workOut } from "../field/verdicts.js";
import { $ } from "../render/dom.js";
import { fill, render } from "../render/render.js";
import { offerPages } from "../sharing/offer.js";
import { address, redirect } from "../shell/router.js";
import { listTests } from "../storage/store.js";
import { _ } from "../text/i18n.js";

/** @typedef {import("../field/verdicts.js").Stamped} Stamped */

const DAY_MS = 86_400_000;
/** The picture's densities, with the most blocks that each lists. @type {[string, number][]} */
const IN_A_CHAT = [
  ["chat", 10],
  ["chat brief", 14],
  ["chat brief", 10],
];

/** @param {Stamped} record */
const farmOf = ({ test }) => (test.farm ?? "").toLowerCase();

/** Each block's finished tests, latest first. @param {Stamped[]} all */
function byBlock(all) {
  const order = (/** @type {Stamped} */ { test }) => `${test.date ?? ""} ${test.entry?.startedMs ?? ""}`;
  /** @type {Map<string, Stamped[]>} */
  const blocks = new Map();
  for (const record of all.filter(({ test }) => !test.entry?.at)) {
    const key = blockOf(record);
    blocks.get(key)?.push(record) ?? blocks.set(key, [record]);
  }
  return [...blocks.values()].map((tests) =>
    tests.sort((a, b) => +(order(a) < order(b)) - +(order(a) > order(b))),
  );
}

/** As `_standing` in calc/study/farm.py, but for the verdict. @param {Stamped[]} tests */
function standingOf(tests) {
  const counted = [];
  for (const record of tests) {
    const { result, error } = tryGrade(record.test);
    if (result || error?.code === "no_water") counted.push({ record, result });
    if (counted.length === 2) break;
  }
  if (!counted.length) return [];
  const [{ record, result }, earlier] = counted;
  const { test } = record;
  const [mean_lph, ratedLph] = [result?.overall.mean_lph ?? 0, test.emitter?.rated_lph];
  return {
    record,
    tests: counted.map((each) => ({ ...each.record.test, entry: undefined, notes: undefined })),
    farm: test.farm,
    block: test.block || test.name,
    date: test.date,
    age: ageOf(test.date),
    verdict: verdictOf(record),
    eu: result?.overall.eu ?? null,
    mean_lph,
    rated_pct: ratedLph && test.supply?.kind !== "gravity" ? (100 * mean_lph) / ratedLph : null,
    change: result && earlier?.result ? change(earlier.result, result) : null,
  };
}

const ago = new Intl.RelativeTimeFormat(`${document.documentElement.lang}-u-nu-latn`, { numeric: "auto" });
const todayMs = () => Date.now() - new Date().getTimezoneOffset() * 60_000;

/** @param {string | null | undefined} date */
function ageOf(date) {
  const days = Math.floor((todayMs() - Date.parse(date ?? "")) / DAY_MS);
  if (Number.isNaN(days)) return "";
  return days < 60 ? ago.format(-days, "day") : ago.format(-Math.floor(days / 30.4), "month");
}

/** `#/farm` lists every farm's blocks, and `#/farm/NAME` those of one. @param {import("../types").Visit} visit */
export async function mount(visit) {
  const { root, parts, signal } = visit;
  const all = await listTests();
  if (signal.aborted) return;
  const blocks = byBlock(all);
  const farms = new Map(blocks.map(([latest]) => [encodeURIComponent(farmOf(latest)), latest.test.farm]));
  const chosen = farms.has(parts[0]) ? parts[0] : null;

  const choice = $("[name=farm]", root);
  for (const key of [...farms.keys()].sort())
    choice.append(
      new Option(farms.get(key) || _("Unnamed farm"), address("farm", key), false, key === chosen),
    );
  choice.addEventListener("change", () => redirect(choice.value));
  $("#farms", root).hidden = farms.size < 2;

  const rows = blocks
    .filter(([latest]) => chosen === null || encodeURIComponent(farmOf(latest)) === chosen)
    .flatMap(standingOf);
  const several = chosen === null && farms.size > 1;
  const context = {
    rows: mendingOrder(rows),
    several,
    title: several ? _("All farms") : (rows[0]?.farm ?? ""),
  };
  function draw() {
    for (const row of rows) row.verdict = verdictOf(row.record);
    mendingOrder(rows);
    fill($("#blocks", root), "phone/_farm.html", context);
  }
  const known = workOut(
    rows.map(({ record }) => record),
    draw,
    () => signal.aborted,
  );

  $(".thumb", root).hidden = $("#pdf", root).hidden = !rows.length;
  if (!rows.length) return;
  offerPages(visit)(
    known.then((whole) => {
      if (!whole) return new Promise(() => {});
      const date = rows.reduce((latest, row) => (row.date && row.date > latest ? row.date : latest), "");
      return {
        words: [context.title, date],
        versions: IN_A_CHAT.map(
          ([density, most]) =>
            () =>
              render("shared/_farm_sheet.html", { ...context, date, density, most }),
        ),
        path: "/farm.pdf",
        pdf: () => ({ blocks: rows.map(({ tests }) => tests) }),
      };
    }),
  );
}
