"""Run the fitted network. tools/fitting makes its weights, fitted.json."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from calc.base import FloatArray

FITTED = Path(__file__).with_name("fitted.json")
# A weight is stored as one letter: its distance from this one, times the step of its row.
ZERO = ord("P")


def _layer(stored: dict[str, Any]) -> tuple[FloatArray, FloatArray]:
    letters = np.array([list(row.encode()) for row in stored["rows"]])
    return (letters - ZERO) * np.array(stored["steps"])[:, None], np.array(stored["biases"])


@cache
def _fitted() -> tuple[list[str], list[float], list[tuple[FloatArray, FloatArray]]]:
    stored = json.loads(FITTED.read_text())
    return stored["outputs"], stored["units"], [*map(_layer, stored["layers"])]


def run(test: Sequence[float], laterals: Sequence[Sequence[float]]) -> dict[str, float]:
    """Return the outputs by name.

    Two layers read each lateral. Their mean and their greatest values join the test's own features, so that
    any number of laterals fits (Zaheer and others 2017). The facts, which end the test's features, also go
    straight to the last layer, where they act as odds.
    """
    names, units, layers = _fitted()
    values = np.array(laterals, dtype=float)
    for depth, (weights, biases) in enumerate(layers):
        if depth == 2:
            values = np.concatenate([test, values.mean(axis=0), values.max(axis=0)])
        if depth == 4:
            values = np.append(values, test[len(values) - len(weights) :])
        values = (np.maximum(values, 0) if depth in (1, 3, 4) else values) @ weights + biases
    return dict(zip(names, (values * units).tolist(), strict=True))
