"""Fit the network of calc/advice/network.py by Adam (Kingma and Ba 2015), and round it to letters."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from calc.advice.network import ZERO
from tools.fitting.examples import OUTPUTS
from tools.fitting.hydraulics import Array

WIDTHS, FACTS = [48, 20, 96, 72], 15
_BATCH, _RATE, _DECAY, _LETTERS = 512, 4e-3, 0.05, 40
# Each layer's step over its weights' spread, and the shares of the turns between which they are rounded.
_COARSENESS, _ROUNDING = [0.2, 0.2, 0.37, 0.34, 0.16], (0.55, 0.95)
# The interval's ends are these quantiles. Hidden faults give EU a long low tail, so more is left out there.
_QUANTILES = {"low": 0.09, "high": 0.96}
_KINDS = [name.partition(".")[0] for name in OUTPUTS]
_IS_CHANCE = np.isin(_KINDS, ["there", "merit"])
# The network learns each output in a unit that makes it about as large as the others.
_UNITS = np.array([{"extra": 10, "eu": 0.5, "flow": 0.25}.get(kind, 1) for kind in _KINDS], "f4")
_CARE = {"merit": 3, "gain": 1.2, "extra": 0.5, "low": 1.5, "high": 1.5, "inlet": 0.2}
_WEIGHTS = np.array([_CARE.get(kind, 1) for kind in _KINDS], "f4")
# A miss counts by its square up to this size, so gains are near means and forecasts near medians.
_SQUARED = np.array([{"gain": 0.7, "extra": 0.7}.get(kind, 0.05) for kind in _KINDS], "f4")
# The first cause matters most, so the merit of whichever comes first is rewarded too, with this weight.
_MERITS, _FIRST = np.flatnonzero(np.equal(_KINDS, "merit")), 12
_OVER = np.array([2 * (1 - _QUANTILES.get(name, 0.5)) for name in OUTPUTS], "f4")


@dataclass(frozen=True)
class Examples:
    """`laterals` has `counts` rows for each test."""

    tests: Array
    laterals: Array
    counts: Array
    truths: Array


def _slopes(said: Array, truths: Array) -> Array:
    """Return the loss's gradient: cross-entropy for chances, and Huber's or the pinball loss for the rest."""
    misses = np.clip((said - truths) / _SQUARED, _OVER - 2, _OVER)
    slopes = np.where(_IS_CHANCE, 0.5 + 0.5 * np.tanh(said / 2) - truths, misses)
    weighed: Array = np.where(np.isnan(truths), 0, slopes) * _WEIGHTS
    odds, merits = np.exp(2 * (said[:, _MERITS] - said[:, _MERITS].max(axis=1)[:, None])), truths[:, _MERITS]
    chances = odds / odds.sum(axis=1)[:, None]
    weighed[:, _MERITS] -= _FIRST * chances * (merits - (chances * merits).sum(axis=1)[:, None])
    return weighed / len(said)


def gradients(weights: list[Array], tests: Array, laterals: Array, truths: Array) -> list[Array]:
    """Return the gradient of each layer, whose last row is its biases. The tests have as many laterals."""
    inputs, values, count = [], laterals.reshape(-1, laterals.shape[2]), laterals.shape[1]
    for depth, layer in enumerate(weights):
        if depth == 2:
            each = values.reshape(len(tests), count, -1)
            values = np.hstack([tests, each.mean(axis=1), most := each.max(axis=1)])
        if depth == 4:
            values = np.hstack([values, tests[:, -FACTS:] > 0])
        inputs.append(np.maximum(values, 0) if depth in (1, 3, 4) else values)
        values = inputs[-1] @ layer[:-1] + layer[-1]
    slopes, found = _slopes(values, truths), []
    for depth in reversed(range(len(weights))):
        found.append(np.vstack([inputs[depth].T @ slopes, slopes.sum(axis=0)]))
        slopes = slopes @ weights[depth][:-1].T
        if depth == 2:
            by_mean, by_most = np.split(slopes[:, None, tests.shape[1] :], 2, axis=2)
            slopes = (by_mean / count + by_most * (each == most[:, None])).reshape(-1, most.shape[1])
        elif depth:
            slopes = (slopes * (inputs[depth] > 0))[:, : WIDTHS[depth - 1]]
    return found[::-1]


def _steps(weights: Array, coarseness: float) -> Array:
    """Return the step to which each row is rounded."""
    steps: Array = np.maximum(abs(weights).max(axis=1, keepdims=True) / _LETTERS, coarseness * weights.std())
    return steps


def _round(weights: Array, steps: Array, share: float) -> Array:
    """Round in place the share of the weights that lie nearest to a step, and return which they are."""
    rounded = (weights / steps).round().clip(-_LETTERS, _LETTERS) * steps
    gaps = abs(weights - rounded) / steps
    held: Array = gaps <= np.quantile(gaps, min(share, 1))
    weights[held] = rounded[held]
    return held


def _stored(layer: Array, steps: Array, centres: Array, spreads: Array) -> dict[str, Any]:
    """Return a layer for its file, with the standardising of its inputs folded in."""
    letters = (layer[:-1] / steps).round().astype(int)
    sizes = np.array([float(f"{size:.3g}") for size in steps[:, 0] / spreads])
    biases = layer[-1] - (centres * sizes) @ letters
    rows = [bytes((row + ZERO).tolist()).decode() for row in letters]
    return {"steps": sizes.tolist(), "biases": biases.round(3).tolist(), "rows": rows}


def train(data: Examples, turns: int, seed: int = 0) -> dict[str, Any]:
    """Return the content of fitted.json. Weights are rounded a few at a time, and the rest make up for it."""
    rng, starts = np.random.default_rng(seed), data.counts.cumsum() - data.counts
    sizes = [
        data.laterals.shape[1],
        WIDTHS[0],
        data.tests.shape[1] + 2 * WIDTHS[1],
        WIDTHS[2],
        WIDTHS[3] + FACTS,
    ]
    centres, spreads = ([np.full(size, value) for size in sizes] for value in (0.0, 1.0))
    standard = []
    for depth, values in ((2, data.tests), (0, data.laterals)):
        centre, spread = values.mean(axis=0, dtype=float), np.maximum(values.std(axis=0, dtype=float), 0.05)
        # A rare fact is a flag, which must not swamp the rest.
        spread[((values == 0) | (values == 1)).all(axis=0)] = 0.5
        centres[depth][: len(centre)], spreads[depth][: len(centre)] = centre, spread
        standard.append((values - centre.astype("f4")) / spread.astype("f4"))
    weights = [
        np.vstack([rng.normal(0, size**-0.5, (size, width)), np.zeros(width)]).astype("f4")
        for size, width in zip(sizes, [*WIDTHS, len(OUTPUTS)], strict=True)
    ]
    momenta, squares = ([0 * layer for layer in weights] for _ in range(2))
    groups = {count: np.flatnonzero(data.counts == count) for count in np.unique(data.counts).tolist()}
    steps, truths = list[Array](), data.truths / _UNITS
    free, (start, end) = [np.ones_like(layer) for layer in weights], (share * turns for share in _ROUNDING)
    for turn in range(turns):
        if turn > start and turn % max(turns // 300, 1) == 0:
            steps = steps or [*map(_steps, (layer[:-1] for layer in weights), _COARSENESS)]
            for layer, step, moves in zip(weights, steps, free, strict=True):
                moves[:-1] = ~_round(layer[:-1], step, (turn - start) / (end - start))
        sums = [0 * layer for layer in weights]
        # Tests with as many laterals make one array. A turn takes three such, so that no one layout sways it.
        for count in rng.choice(data.counts, 3).tolist():
            rows = rng.choice(groups[count], _BATCH // 3)
            laterals = standard[1][starts[rows, None] + np.arange(count)]
            sums = [*map(np.add, sums, gradients(weights, standard[0][rows], laterals, truths[rows]))]
        rate = _RATE * min(turn / 300, 1 - turn / turns)
        for layer, momentum, square, slope, moves in zip(weights, momenta, squares, sums, free, strict=True):
            momentum += 0.1 * (slope - momentum)
            square += 0.01 * (slope * slope + 1e-16 - square)
            layer -= rate * moves * (momentum / np.sqrt(square) + _DECAY * layer)
    layers = [*map(_stored, weights, steps, centres, spreads)]
    return {"outputs": OUTPUTS, "units": _UNITS.tolist(), "layers": layers}
