// The twin of calc/advice/signs.py.
import { FALLING, MARKS, ODD, OF_SUPPLY, SILT_FROM, STARVING } from "../../../dist/policy.json";
import { best, mean, quantile, settled, sorted, total, upTo, variation } from "../field/series.js";
import { trendOf } from "./trend.js";

/** @param {import("./trend.js").Trend} trend */
function stepsOf({ rows, typicalLph }) {
  const levels = rows.map((row) => row.levelLph / typicalLph);
  const found = rows.map(({ levelled, spots }, row) => {
    const shares = levelled.map((flowLph) => flowLph / typicalLph);
    const others = rows[row + 1] ? [Math.max(...levels.slice(row + 1))] : levels.slice(-2, -1);
    const tried = upTo(shares.length).map((first) => {
      const [head, tail] = [first ? shares.slice(0, first) : others, shares.slice(first)];
      if (tail.length < 2 || first % (Math.floor(shares.length / 30) + 1)) return [0, 2];
      const ends = [quantile(head, 0.5), quantile(tail, 0.5)];
      const [before, after] = ends.map((level) =>
        total(tail.map((it) => Math.min(Math.abs(it - level), 0.3))),
      );
      return [ends[1] < 0.92 * ends[0] ? settled(before - after) : 0, spots[first].position];
    });
    return best(tried, ([strength]) => strength);
  });
  const least = Math.max(0.1, ...found.map(([strength]) => strength / 2));
  return found.map(([strength, position]) => (strength >= least ? position : 2));
}

/** @param {import("./findings.js").Findings} found @param {string[]} named */
export function signsOf({ told, lines, causes, said, trend: { growth } }, named) {
  const [silted, kinked] = ["end_sediment", "leak_or_kink"].map((code) => named.includes(code));
  const falls = named.some((code) => FALLING.includes(code));
  const trend = trendOf(lines, (silted || kinked) && !falls);
  const [steps, gaps] = [kinked ? stepsOf(trend) : [], trend.rows.flatMap((row) => row.spots.map(row.gap))];
  const scatter = (ODD.scatters * quantile(gaps.map(Math.abs), 0.3)) / 0.39;
  const marks = lines.flatMap((line, row) =>
    line.spots.map((spot, i) => {
      const gap =
        trend.rows[row].levelled[i] / Math.max(trend.rows[row].levelLph, 0.3 * trend.typicalLph) - 1;
      let odd = gap > Math.max(ODD.strong, scatter) ? "strong" : "";
      if (-gap > Math.min(Math.max(ODD.weak, scatter), 0.5))
        odd = silted && spot.position > SILT_FROM ? "silted" : "clogged";
      return { ...spot, line, odd: spot.position >= steps[row] ? "stepped" : odd };
    }),
  );
  const meanLph = (/** @type {typeof marks} */ some) => mean(some.map((mark) => mark.flowLph));
  const marked = (/** @type {string} */ odd, is = true) => marks.filter((mark) => (mark.odd === odd) === is);
  const plain = marked("").length ? marked("") : marks;

  /** @param {string} odd */
  function weak(odd) {
    const [some, of] = [marked(odd), marks.length];
    const [weak_lph, rest_lph, count] = [meanLph(some), meanLph(marked(odd, false)), some.length];
    const emitters = (lines[0].emitterCount || 0) * (told.layout.lateral_count || 0);
    const in_block =
      odd === "clogged" && lines.length > 1 && emitters > 2 * of ? Math.floor((emitters * count) / of) : null;
    const [dry, drop_pct] = [some.filter((mark) => !mark.flowLph).length, 100 * (1 - weak_lph / rest_lph)];
    return weak_lph < rest_lph && { kind: "weak", count, of, dry, weak_lph, rest_lph, drop_pct, in_block };
  }

  function strong() {
    const [count, strong_lph, rest_lph] = [
      marked("strong").length,
      meanLph(marked("strong")),
      meanLph(marked("strong", false)),
    ];
    return (
      count &&
      rest_lph && { kind: "strong", count, strong_lph, rest_lph, over_pct: 100 * (strong_lph / rest_lph - 1) }
    );
  }

  function scattered() {
    const [flows, n] = [sorted(marks.map((mark) => mark.flowLph)), marks.length];
    const middle_lph = (flows[n >> 1] + flows[(n - 1) >> 1]) / 2;
    return {
      kind: "scatter",
      least_lph: flows[0],
      middle_lph,
      most_lph: flows[n - 1],
      scatter_pct: 100 * variation(flows),
    };
  }

  /** @param {boolean} across */
  function fall(across, sloped = false, used = plain) {
    const rows = lines.map((line) => used.filter((mark) => mark.line === line)).filter((row) => row.length);
    rows.sort((a, b) => a[0].line.place - b[0].line.place);
    const ends = across
      ? [rows[0], rows[rows.length - 1]]
      : [0, 1].map((end) => rows.map((row) => row[end * (row.length - 1)]));
    const gauged = rows.flatMap(([{ line }]) =>
      marked("stepped").some((mark) => mark.line === line) || !line.gauges.length ? [] : [line.gauges],
    );
    const spanned = gauged.filter((each) => each[each.length - 1][0] - each[0][0] > 0.7);
    const bars = [0, 1].map((end) =>
      across
        ? (ends[end][0].line.gauges.find(([at]) => at <= 0.15)?.[1] ?? NaN)
        : mean(spanned.map((each) => each[end * (each.length - 1)][1])),
    );
    const [[start_lph, end_lph], [start_bar, end_bar]] = [
      ends.map(meanLph),
      bars[0] && bars[1] >= 0 ? bars : [null, null],
    ];
    const fell = 1 - end_lph / start_lph;
    if (!start_lph || (sloped ? Math.abs(fell) : fell) < 0.02) return null;
    const [fall_pct, left_out] = [100 * fell, marks.length - used.length];
    const unexplained = !!start_bar && fall_pct > 5 && 1 - Math.sqrt(bars[1] / bars[0]) < fall_pct / 200;
    const slope_pct = sloped ? (told.layout[across ? "manifold_slope_pct" : "slope_pct"] ?? null) : null;
    return {
      kind: "fall",
      across,
      start_lph,
      end_lph,
      fall_pct,
      left_out,
      start_bar,
      end_bar,
      unexplained,
      slope_pct,
    };
  }

  function drop() {
    const onLine = (/** @type {(typeof marks)[0]} */ mark) => mark.line === marked("stepped")[0]?.line;
    const [upstream, after_lph] = [
      marked("stepped", false).filter(onLine),
      meanLph(marked("stepped").filter(onLine)),
    ];
    const before_lph = meanLph(upstream.length ? upstream : marked("stepped", false));
    const drop_pct = 100 * (1 - after_lph / before_lph);
    return (
      drop_pct > 0 && {
        kind: "drop",
        steps: +!!upstream.length,
        before_lph,
        after_lph,
        drop_pct,
      }
    );
  }

  const [mean_lph, left_out, { dueLph, tank }] = [meanLph(plain), marks.length - plain.length, told];
  const [short_pct, rated_bar] = [
    dueLph && 100 * (1 - mean_lph / dueLph),
    told.dueBar || (told.emitter.rated_bar ?? null),
  ];
  const rating = {
    kind: "rating",
    mean_lph,
    left_out,
    rated_lph: dueLph,
    short_pct,
    gauge_bar: told.topBar,
    rated_bar,
    tank,
  };
  /** @type {Record<string, () => any[]>} */
  const shown = {
    clogging: () => [
      weak("clogged") || (growth < -0.1 && !falls && fall(false, false, marks)) || scattered(),
      (short_pct ?? 0) >= 7 && STARVING.every((code) => causes[code].chance < 0.5) && rating,
    ],
    end_sediment: () => [weak("silted") || fall(false, false, marks)],
    leak_or_kink: () => [drop() || fall(false)],
    slope: () => [fall(said["there.across"] > 0 && lines.length > 1, true)],
    poor_emitters: () => [scattered()],
    damaged_emitter: () => [strong()],
  };

  /** @param {string} code */
  const places = (code) =>
    lines.flatMap((line) => {
      const all = marks.filter((mark) => mark.line === line && mark.odd === /** @type {any} */ (MARKS)[code]);
      const spots = code === "leak_or_kink" ? all.slice(0, +(all.length < line.spots.length)) : all;
      const numbered = spots.every((spot) => spot.emitter);
      const [emitters, readings] = numbered
        ? [spots.map((s) => s.emitter), []]
        : [[], spots.map((s) => s.order)];
      return all.length
        ? { lateral: line.name, emitters, readings, positions: spots.map((s) => s.position) }
        : [];
    });
  const of = (/** @type {string} */ code) =>
    (OF_SUPPLY.includes(code) ? [rating] : (shown[code]?.() ?? [fall(code === "manifold_loss")])).filter(
      Boolean,
    );
  return { of, places };
}
