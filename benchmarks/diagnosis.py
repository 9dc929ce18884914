"""What the advice is worth on untidy farms that the model was not fitted to, and how long it takes."""

import statistics
import time
from typing import Any

from tests.support import held_out, scores, varied

# The tests use seeds below these.
_FIRST_SEED = 10_000
_METHODS: dict[str, tuple[int, dict[str, Any]]] = {
    "4 x 8": (20_000, {}),
    "4 x 8, gauge": (4000, {"gauge": True}),
    "4 x 8, facts": (500, {"facts": True}),
    "4 x 8, spills": (4000, {"spilt": 0.01}),
    "Until enough": (4000, {"laterals": None}),
    "Until enough, gauge": (1000, {"laterals": None, "gauge": True}),
    "One lateral": (300, {"laterals": 1}),
    "4 x 4": (300, {"spots": 4}),
    "4 x 12": (300, {"spots": 12}),
    "20 laterals": (300, {"laterals": 20}),
    "Two of 8 skipped": (300, {"skipped": 2}),
    "No rating": (300, {"rated": False}),
}
_COLUMNS = ["worth", "share", "there", "alone", "green", "buy", "miss", "gap", "held", "width", "readings"]


def _evaluate_ms(seed: int) -> float:
    farm = held_out.farm(seed)
    document = farm.document(scores.spread(farm, 4), gauge=bool(seed % 2))
    start = time.perf_counter()
    scores.evaluate(document)
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    times_ms = [_evaluate_ms(seed) for seed in range(101)][1:]
    print(f"calc.evaluate, 4 x 8: median {statistics.median(times_ms):.0f} ms, worst {max(times_ms):.0f} ms")
    print("| Method | Blocks |", " | ".join(_COLUMNS), "|")
    rows = [(name, held_out.farm, *each) for name, each in _METHODS.items()]
    rows += [("Tuned on", varied.farm, 1000, {})]
    for name, make, count, method in rows:
        farms = map(make, range(_FIRST_SEED, _FIRST_SEED + count))
        found = scores.score(scores.tested(farm, **method) for farm in farms)
        cells = [f"{found[key]:.{2 if key == 'gap' else 1}f}" for key in _COLUMNS]
        print(f"| {name} | {count} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
