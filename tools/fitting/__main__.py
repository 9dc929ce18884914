"""Simulate the farms on every core, fit the network, and write its file."""

import json
from concurrent.futures import ProcessPoolExecutor
from dataclasses import astuple

import numpy as np

from calc.advice.network import FITTED
from tools.fitting.examples import examples
from tools.fitting.training import Examples, train

FARMS, TURNS, SEED = 400_000, 110_000, 1


def gathered(seeds: range) -> Examples:
    tests, laterals, truths = zip(*(each for seed in seeds for each in examples(seed)), strict=True)
    rows, counts = [row for each in laterals for row in each], np.array([*map(len, laterals)])
    return Examples(np.array(tests, "f4"), np.array(rows, "f4"), counts, np.array(truths, "f4"))


def main() -> None:
    with ProcessPoolExecutor() as pool:
        parts = pool.map(gathered, (range(start, start + 5000) for start in range(0, FARMS, 5000)))
        data = Examples(*map(np.concatenate, zip(*map(astuple, parts), strict=True)))
    FITTED.write_text(json.dumps(train(data, TURNS, SEED), indent=0) + "\n")


if __name__ == "__main__":
    main()
