"""What each fault changes in a block. Their sizes and shapes are judgements, spread wide on purpose."""

from collections.abc import Callable
from random import Random
from typing import Any

import numpy as np

from tools.fitting.hydraulics import Array, Block

Changes = dict[str, Any]


class Dice(Random):
    """Single numbers from Python, which is quicker at them, and arrays from NumPy."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.many = np.random.default_rng(seed)

    def chance(self, share: float) -> bool:
        return self.random() < share

    def size(self, least: float, most: float) -> float:
        """Small faults are commoner than large ones."""
        return float(least * (most / least) ** self.betavariate(1.2, 1.15))

    def pick(self, weights: dict[str, float]) -> str:
        return self.choices(list(weights), list(weights.values()))[0]


def waves(dice: Dice, shape: tuple[int, ...], most: float) -> Array:
    """Return a smooth surface from -1 to 1, with up to so many waves along the laterals."""
    across, along = (dice.uniform(0, most) * np.linspace(0, 2 * np.pi, size) for size in shape)
    surface: Array = np.sin(0.5 * across[:, None] + along + dice.uniform(0, 2 * np.pi))
    return surface


def _exposure(dice: Dice, block: Block) -> Array:
    """Some laterals, some patches and often the far ends catch more than their share."""
    rows, count = block.made.shape
    tilt = dice.uniform(0, 1) * dice.chance(0.7) * np.linspace(-0.5, 0.5, count)
    patches = 1 + max(dice.uniform(-1.5, 0.8), 0) * waves(dice, block.made.shape, 3)
    return dice.many.lognormal(0, dice.uniform(0, 0.45), (rows, 1)) * (1 + tilt) * patches


def grit(dice: Dice, block: Block) -> Array:
    luck, depth = dice.many.random((2, *block.made.shape))
    dry, least, most = dice.uniform(-0.1, 0.5), dice.uniform(0, 0.25), dice.uniform(0.55, 0.92)
    left = np.where(depth < dry, 0, least + (most - least) * (depth - dry) / (1 - dry))
    return np.where(luck < dice.size(0.015, 0.42) * _exposure(dice, block), left, 1)


def scale(dice: Dice, block: Block) -> Array:
    skew, shape = dice.uniform(1, 3.4), block.made.shape
    spared = dice.many.random(shape) < dice.uniform(-0.8, 0.4)
    taken = dice.size(0.04, 0.48) * _exposure(dice, block) * dice.many.gamma(skew, 1 / skew, shape)
    return np.where(spared, 1, np.exp(-taken))


def silt(dice: Dice, block: Block) -> Array:
    rows, count = shape = block.made.shape
    reach = np.minimum(
        dice.size(0.03, 0.42) * dice.many.lognormal(0, dice.uniform(0.15, 0.55), (rows, 1)), 0.7
    )
    inside = np.clip(1 - np.linspace(1, 0, count) / reach, 0, 1) ** max(dice.uniform(-0.25, 1.2), 0.01)
    luck, depth = dice.many.random((2, *shape))
    hit = (luck < dice.uniform(0.65, 1.4)) * (dice.many.random((rows, 1)) < dice.uniform(0.75, 1.15))
    taken = dice.uniform(0.35, 1.2) * inside * hit * (1 + dice.uniform(0.2, 1.5) * (depth - 0.5))
    left: Array = np.maximum(1 - taken, 0)
    return left


def _taper(dice: Dice, block: Block) -> Array:
    """Crust and slime may grow steadily worse along the laterals, as at Karbala (Rawwash 2021)."""
    along = np.linspace(0, 1, block.made.shape[1]) ** dice.uniform(0.5, 1.6)
    taken = dice.size(0.1, 0.5) * along * dice.many.normal(1, dice.uniform(0, 0.2), block.made.shape)
    return np.maximum(1 - taken, 0) * dice.uniform(0.75, 1)


FOULING: dict[str, Callable[[Dice, Block], Array | float]] = {
    "grit": grit,
    "scale": scale,
    "both": lambda dice, block: grit(dice, block) * scale(dice, block),
    "taper": _taper,
    "ends": silt,
    "even": lambda dice, _: 1 / (dice.size(1.15, 2) if dice.chance(0.85) else dice.size(2, 6)),
}


def _injuries(dice: Dice, block: Block) -> Changes:
    """Kinks, choked take-offs and holes lie on a few laterals, whether or not anyone measures them."""
    rows, count = block.made.shape
    kinks, leaks = np.zeros((2, rows, count))
    for row in dice.sample(
        range(rows), 1 + int(dice.many.binomial(rows - 1, max(dice.uniform(-0.03, 0.28), 0)))
    ):
        at = 0 if dice.chance(0.25) and rows > 1 else int(count * dice.uniform(0.09, 0.9))
        if dice.chance(0.3):
            leaks[row, at] = dice.size(0.35, 4) * count / block.inlet**0.5
        else:
            kinks[row, at] = dice.size(0.3, 12) * block.inlet / (1 - at / count) ** 1.75
    return {"kinks": kinks, "leaks": leaks}


def _starved(dice: Dice, block: Block) -> Changes:
    enough = min(1.4 * block.knee, 1.2) if block.knee > 0.1 else 1
    return {"inlet": enough / (dice.size(1.2, 3.8) if dice.chance(0.96) else dice.size(3.8, 20))}


def _sloped(dice: Dice, block: Block) -> Changes:
    rise = dice.size(0.13, 0.8) if dice.chance(0.62) else -dice.size(0.2, 1.3)
    return {"cross_rise" if dice.chance(0.28) and len(block.made) > 1 else "rise": rise * block.inlet}


def _poor(dice: Dice, block: Block) -> Changes:
    """Most scatter evenly. Some come from two moulds, and some lean high."""
    scatter = dice.many.standard_t(dice.choice([8, 99, 99]), block.made.shape)
    if dice.chance(0.12):
        scatter = 0.7 * (scatter + dice.many.choice([-1, 1], scatter.shape))
    scatter *= dice.size(0.075, 0.29)
    scatter = np.expm1(scatter - scatter.var() / 2) if dice.chance(0.15) else scatter
    return {"made": np.maximum(block.made.mean() * dice.gauss(1, 0.02) + scatter, 0.1)}


def _torn(dice: Dice, block: Block) -> Changes:
    luck = dice.many.random(block.made.shape)
    gush = 1.3 + dice.many.gamma(1.5, dice.uniform(0.3, 1), luck.shape)
    return {"torn": np.where(luck <= max(dice.size(0.005, 0.08), luck.min()), gush, 1)}


def _worn(dice: Dice, block: Block) -> Changes:
    if dice.chance(0.27):
        return {"worn": dice.size(1.15, 1.6) if dice.chance(0.8) else dice.size(1.6, 3)}
    skew = dice.uniform(1.5, 7)
    return {"worn": 1 + dice.size(0.08, 0.48) * dice.many.gamma(skew, 1 / skew, block.made.shape)}


def _stiff(dice: Dice, block: Block) -> Changes:
    """Diaphragms harden unevenly into holes, which give the rated flow somewhere in the old range."""
    failed = dice.many.random(block.made.shape) < dice.uniform(0.5, 1.6)
    hardened = dice.uniform(0.2, 0.55) * dice.many.uniform(0.6, 1.3, failed.shape)
    exponent = np.where(failed, hardened, block.exponent)
    return {
        "exponent": exponent,
        "made": block.made / block.inlet ** (max(dice.uniform(-0.3, 1), 0) * exponent),
    }


# Clogging has many faces, and is drawn from FOULING.
HARM: dict[str, Callable[[Dice, Block], Changes]] = {
    "end_sediment": lambda dice, block: {"silted": silt(dice, block)},
    "lateral_friction": lambda dice, block: {"lateral": dice.size(0.2, 2.2) * block.inlet},
    "manifold_loss": lambda dice, block: {"manifold": dice.size(0.18, 2) * block.inlet},
    "low_pressure": _starved,
    "high_pressure": lambda dice, block: {"inlet": dice.size(1.3, 2.9)},
    "leak_or_kink": _injuries,
    "slope": _sloped,
    "poor_emitters": _poor,
    "damaged_emitter": _torn,
    "worn_emitters": _worn,
    "not_compensating": _stiff,
}
