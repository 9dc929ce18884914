"""Test a farm as people do: any layout, a wandering supply, a cheap dial, and gaps in what they tell."""

from typing import Any

import numpy as np

from calc.units import METRES_PER_BAR
from tools.fitting.farms import Farm
from tools.fitting.faults import Dice
from tools.fitting.hydraulics import Array

Document = dict[str, Any]


def _some(dice: Dice, share: float, **values: object) -> Document:
    return {key: value for key, value in values.items() if dice.chance(share)}


def _rows(dice: Dice, rows: int, spots: int) -> list[int]:
    """Return the laterals in the order of measuring: as the app asks, evenly spread, or anywhere."""
    count = dice.choices([2, 3, 4, 5, 6, 10, 20], [27, 16, 40, 6, 4, 3, 4])[0]
    # Those who catch only once or twice on a lateral visit many.
    count = min(dice.choice([10, 20]) if spots < 3 else count, rows)
    if dice.chance(0.06):
        return dice.sample(range(rows), count)
    asked = count in (3, 5, 6) or (count == 4 and dice.chance(0.3))
    places = [0, 1, 0.5, 0.25, 0.75, 0.125][:count] if asked else np.linspace(0, 1, count).tolist()
    chosen = list(dict.fromkeys(round(place * (rows - 1)) for place in places))
    return chosen if asked or dice.chance(0.5) else [chosen[0], *chosen[1:][-1:], *chosen[1:-1]]


def _gauged_bar(dice: Dice, farm: Farm, heads: Array) -> Any:
    """Read a cheap dial, or a clear tube where a tank feeds the block."""
    shown, tank = heads * dice.gauss(1, 0.035) * farm.sizes.bar, "tank" in farm.traits
    needle_bar = 0.005 if tank else dice.choice([0.01, 0.02, 0.02, 0.05, 0.05, 0.1])
    shown += dice.gauss(0, 0.01 * (not tank)) + dice.many.normal(0, needle_bar / 3, heads.shape)
    return (needle_bar * np.maximum(shown / needle_bar, 0).round()).tolist()


def _laterals(dice: Dice, farm: Farm, flows: Array, heads: Array, numbered: bool) -> list[Document]:
    block, sizes, tank = farm.block, farm.sizes, "tank" in farm.traits
    spots = min(dice.choices([1, 2, 3, 4, 5, 6, 8, 12, 20], [1, 0.5, 2, 8, 2, 2, 75, 8, 1.5])[0], sizes.count)
    rows, count = _rows(dice, len(flows), spots), flows.shape[1]
    at = np.linspace(0, count - 1, spots).round().astype(int)
    if dice.chance(0.05):
        at = np.sort(dice.sample(range(count), spots))
    places = dice.many.integers(count, size=(len(rows), 1)) if spots == 1 else np.tile(at, (len(rows), 1))
    grid = np.array(rows)[:, None], places

    drift = -dice.uniform(0.08, 0.4) if dice.chance(0.2 if tank else 0.02) else dice.gauss(-0.008, 0.035)
    wander = dice.many.normal(0, dice.uniform(0, 0.035), (len(rows), 2))
    wander = wander[:, :1] + wander[:, 1:] * np.linspace(-0.5, 0.5, spots)
    supply = 1 + wander + drift * np.linspace(0, len(rows) > 1, len(rows))[:, None]
    exponent = np.where(heads[grid] < block.knee, 0.5, np.mean(block.exponent))
    mark = dice.size(0.004, 0.1) if dice.chance(0.92) else 0.001
    slip = dice.uniform(0.005, 0.033) * dice.chance(0.93)
    # Now and then drips run along the pipe, and miss the cup or come from the next emitter.
    mishap = max(dice.uniform(-0.02, 0.025), 0)

    def caught_lph(shares: Array) -> Any:
        luck = dice.many.random(shares.shape)
        shares = shares * np.where(luck < mishap, dice.many.triangular(0.65, 0.87, 1.2, luck.shape), 1)
        marks = np.maximum(shares * dice.many.normal(1, slip, shares.shape) / mark, 0).round()
        return (marks * mark * sizes.lph).tolist()

    lost = heads[rows, :1] - heads[grid] - block.rise * places / (count - 1)
    bars = _gauged_bar(dice, farm, supply * (heads[grid] + farm.hidden * np.maximum(lost, 0)))
    gauge = dice.pick({"none": 56, "ends": 32, "first": 3, "inlet": 3, "inlets": 2, "each": 4})
    if spots == 1:
        gauge = dice.pick({"none": 4, "each": 1})
    elif len(rows) == 1 and dice.chance(0.3):
        gauge = dice.pick({"ends": 1, "each": 2})
    rechecks = (
        caught_lph(flows[rows[0], places[0, 0]] * supply[:, 0] ** exponent[0, 0]) if dice.chance(0.1) else []
    )
    skipped, laterals = dice.uniform(0.1, 0.35) * dice.chance(0.1) * (spots > 4), []
    for turn, lphs in enumerate(caught_lph(flows[grid] * supply**exponent)):
        readings: list[Document] = [{} if dice.chance(skipped) else {"flow_lph": lph} for lph in lphs]
        lateral: Document = {"readings": readings, "number": rows[turn] + 1}
        for reading, index, bar in zip(readings, places[turn].tolist(), bars[turn], strict=True):
            if numbered:
                reading["emitter"] = 1 + round(index / (count - 1) * (sizes.count - 1))
            if gauge == "each":
                reading["pressure_bar"] = bar
        if gauge in ("ends", "inlets") or (gauge in ("first", "inlet") and not turn):
            lateral["inlet_bar"] = bars[turn][0]
            lateral["end_bar"] = None if "inlet" in gauge else bars[turn][-1]
        if rechecks and turn and turn == len(rows) - 1:
            lateral["recheck_lph"] = rechecks[turn] or None
        laterals.append(lateral)
    return sorted(laterals, key=lambda lateral: int(lateral["number"]))


def _seen(dice: Dice, farm: Farm) -> Document:
    """Return the signs that the faults leave, which also show on some farms without them."""
    traits, clogged, silted = farm.traits, "clogging" in farm.cures, "end_sediment" in farm.cures
    crusted = clogged and "grit" not in traits
    flushed = [1, 27, 72] if silted else [48, 38, 14] if clogged and "ends" not in traits else [80, 16, 4]
    choked = dice.chance(0.45 if "low_pressure" in farm.cures else 0.09 if clogged or silted else 0.04)
    share = dice.uniform(0.1, 1)
    return _some(
        dice,
        share,
        age_years=0 if "new" in traits else 5 if "old" in traits else 2,
        crust=dice.chance(0.68 if crusted else 0.09),
        flush_water=dice.choices(["clear", "cloudy", "dirty"], flushed)[0],
    ) | _some(
        dice,
        0.6 * share,
        filter_loss_bar=dice.uniform(0.42, 0.9) if choked else dice.uniform(0.05, 0.35),
        rinse_helps=dice.chance(0.68 if clogged else 0.5 if silted else 0.08),
    )


def _layout(dice: Dice, farm: Farm, numbered: bool, misstated: bool) -> Document:
    block, sizes, rows = farm.block, farm.sizes, len(farm.block.made)

    def guessed_pct(rise: float, laterals: int) -> float:
        guess = sizes.slope_pct(rise, laterals) * dice.lognormvariate(0, 0.3)
        guess += dice.gauss(0, 0.3) * bool(rise)
        return min(max(round(2 * guess) / 2, -50), 50)

    def bore_mm(loss: float, laterals: int) -> float:
        # Pipe is sold by its outside diameter, and people give that.
        error = dice.gauss(1, 0.05) * (1.16 if dice.chance(0.18) else 1)
        return min(max(sizes.bore_mm(loss, laterals) * error, 10 if laterals else 3), 300 if laterals else 60)

    layout = _some(dice, 0.85, spacing_m=sizes.spacing_m)
    layout |= {"emitter_count": sizes.count} if numbered else {}
    layout |= _some(dice, 0.3, lateral_length_m=sizes.count * sizes.spacing_m)
    layout |= {"lateral_count": rows} if rows > 1 else _some(dice, 0.6, lateral_count=dice.randint(1, 40))
    layout |= _some(dice, 0.5, lateral_spacing_m=sizes.row_m)
    slopes = {
        "slope_pct": guessed_pct(block.rise, 0),
        "manifold_slope_pct": guessed_pct(block.cross_rise, rows),
    }
    for (key, pct), share in zip(slopes.items(), (0.68, 0.28), strict=True):
        # Nobody overlooks a steep hill.
        layout |= _some(dice, 1 if abs(pct) > 14 else share, **{key: pct})
    if misstated:
        layout["lateral_length_m"] = sizes.count * sizes.spacing_m
        layout["lateral_bore_mm"] = bore_mm(dice.size(0.0002, 0.015), 0)
    elif dice.chance(0.28):
        layout["lateral_bore_mm"] = bore_mm(block.lateral * (1 - farm.hidden), 0)
        layout |= _some(dice, 0.6, manifold_bore_mm=bore_mm(block.manifold, rows)) if rows > 1 else {}
    return layout


def visit(dice: Dice, farm: Farm, flows: Array, heads: Array, misstated: bool) -> Document:
    """Return a field test. A `misstated` one says that its laterals can lose next to nothing."""
    sizes, traits, numbered = farm.sizes, farm.traits, dice.chance(0.88)
    document: Document = {
        "layout": _layout(dice, farm, numbered, misstated),
        "laterals": _laterals(dice, farm, flows, heads, numbered),
        "seen": _seen(dice, farm) if dice.chance(0.48) else {},
    }
    rated_bar = 1 if "tank" in traits and dice.chance(0.5) else sizes.bar
    rated_lph = sizes.lph * (rated_bar / sizes.bar) ** float(np.mean(farm.block.exponent))
    emitter = _some(dice, 0.83, rated_lph=rated_lph)
    emitter |= _some(dice, 0.9 if emitter else 0.15, rated_bar=rated_bar)
    if "compensating" in traits:
        document["emitter"] = emitter | _some(dice, 0.93, kind="compensating")
    else:
        document["emitter"] = emitter | _some(dice, 0.15, exponent=farm.block.exponent)
    if "tank" in traits and (rated_bar == 1 or dice.chance(0.6)):
        height_m = sizes.bar * METRES_PER_BAR * dice.gauss(1, 0.07)
        document["supply"] = {"kind": "gravity"} | _some(dice, 0.85, height_m=height_m)
    if dice.chance(0.04):
        document["operating_bar"] = farm.block.inlet * sizes.bar * dice.gauss(1, 0.06)
    # Those who have salty water mostly know it.
    if dice.chance(0.6 if "harsh" in traits else 0.19):
        salts_mg_l = 300 if "soft" in traits else 1000 if "hard" in traits else 5000
        document["water"] = _some(dice, 0.9, tds_mg_l=salts_mg_l)
        document["water"] |= _some(dice, 0.5, suspended_mg_l=150 if "muddy" in traits else 20)
    return document
