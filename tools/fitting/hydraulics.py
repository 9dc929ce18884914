"""Solve small blocks quickly, several at once. Heads are in rated pressures, and flows in rated flows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# One figure for the whole block, or one for each emitter, with a row for each lateral.
Each = Array | float


@dataclass(frozen=True)
class Block:
    """`lateral` and `manifold` are the pipes' losses at the rated flow. `tapers` straighten their falls.

    Below its `knee` an emitter is a plain hole. The next five multiply the emitters' flows. `kinks` are
    losses at a lateral's whole rated flow, and `leaks` are holes in emitters' worth. `bends` are the ground's
    humps and hollows, as shares of its rise.
    """

    inlet: float
    lateral: float
    manifold: float
    tapers: tuple[float, float]
    rise: float
    cross_rise: float
    exponent: Each
    knee: float
    made: Array
    fouled: Each = 1.0
    silted: Each = 1.0
    worn: Each = 1.0
    torn: Each = 1.0
    kinks: Each = 0.0
    leaks: Each = 0.0
    bends: Each = 0.0


def discharge(heads: Array, exponent: Each, knee: Each) -> Array:
    """Return a sound emitter's flow. A trickle is laminar."""
    heads = np.maximum(heads, 1e-6)
    held = np.exp(exponent * np.log(np.maximum(heads, knee))) * np.sqrt(np.minimum(heads / knee, 1))
    flows: Array = np.minimum(held, 10 * heads)
    return flows


def _carried(flows: Array) -> Array:
    shares: Array = flows[..., ::-1].cumsum(axis=-1)[..., ::-1] / flows.shape[-1]
    return shares


def _reaches(count: int, taper: float) -> Array:
    """Return the resistance of each reach of a pipe that loses 1 at the rated flow."""
    carried = np.arange(count, 0, -1, dtype=np.float32) / count
    reaches: Array = carried**-taper / (carried ** (1.75 - taper)).sum()
    return reaches


def solve(blocks: Sequence[Block]) -> tuple[Array, Array]:
    """Return the flows and the heads of blocks of one shape. Friction follows Blasius."""
    rows, count = shape = blocks[0].made.shape

    def stacked(name: str) -> Array:
        values = [getattr(block, name) for block in blocks]
        each = np.empty((len(blocks), *(shape if any(map(np.ndim, values)) else (1, 1))), np.float32)
        for index, value in enumerate(values):
            each[index] = value
        return each

    openings = reduce(np.multiply, map(stacked, ("made", "fouled", "silted", "worn", "torn")))
    inlet, exponent, knee, kinks, leaks = map(stacked, ("inlet", "exponent", "knee", "kinks", "leaks"))
    place, position = (np.linspace(0, 1, size, dtype=np.float32) for size in shape)
    still = inlet - stacked("cross_rise") * place[:, None] - stacked("rise") * (position + stacked("bends"))
    along = stacked("lateral") * _reaches(count, blocks[0].tapers[0]) + kinks
    across = stacked("manifold")[:, 0] * _reaches(rows, blocks[0].tapers[1])
    lost, pace, last = 0 * still, 0 * inlet + 0.9, 0 * inlet + np.inf
    for _ in range(60):
        drawn = flows = openings * discharge(still - lost, exponent, knee)
        if leaks.any():
            drawn = flows + leaks * discharge(still - lost, 0.5, 1e-6)
        lateral = _carried(drawn)
        main, root = _carried(lateral[..., 0]), np.sqrt(lateral)
        losses = (along * lateral * root * np.sqrt(root)).cumsum(axis=2)
        losses += (across * main**1.75).cumsum(axis=1)[..., None]
        worst = abs(losses - lost).max(axis=(1, 2), keepdims=True)
        if (worst < 0.006 * inlet).all():
            break
        # A starved lateral swings between wet and dry unless its steps are short.
        pace, last = np.where(worst < last, np.minimum(1.15 * pace, 1), 0.5 * pace), worst
        lost += pace * (losses - lost) / (1 + 0.8 * losses[..., -1:] / inlet)
    if (worst > 0.05 * inlet).any():
        raise ArithmeticError("The heads did not settle.")
    return flows, np.maximum(still - lost, 0)
