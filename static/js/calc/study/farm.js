import rules from "../../../dist/farm_rules.json" with { type: "json" };

/** @import {Standing as Whole} from "../../types" */
/** @typedef {Pick<Whole, "eu" | "rated_pct"> & {verdict?: {tone: string} | null}} Standing */

/** @param {Standing} standing */
function harm({ eu, rated_pct }) {
  const share = (rated_pct ?? 100) / 100;
  return 100 - (eu ?? 0) * Math.min(share, 1) + 100 * Math.max(share - 1, 0) * rules.EXCESS_WEIGHT;
}

/** Until every verdict is known, harm alone gives the order. @template {Standing} T @param {T[]} standings */
export function mendingOrder(standings) {
  const known = standings.every(({ verdict }) => verdict !== undefined);
  const tone = (/** @type {T} */ { verdict }) => (known ? rules.TONES.indexOf(verdict?.tone ?? "bad") : 0);
  return standings.sort((a, b) => tone(a) - tone(b) || harm(b) - harm(a));
}
