"""How often the first cause is right, and EU's interval holds the truth, for large faults one at a time."""

from typing import Any

from tests.support.blocks import FAULTS
from tests.support.proofs import PAIRS, shares

# The tests use seeds below these.
_SEEDS = range(50_000, 50_400)
_METHODS: dict[str, dict[str, Any]] = {
    "no gauge": {},
    "gauge": {"gauge": True},
    "no rating": {"gauge": True, "rated": False},
    "4 x 12": {"readings": 12},
    "1 x 8": {"laterals": 1},
    "compensating": {"gauge": True, "compensating": True},
}


def main() -> None:
    print(f"{len(_SEEDS)} blocks a cell: per cent diagnosed rightly / per cent of intervals that hold EU")
    print(f"{'fault':<18}" + "".join(f"{name:>14}" for name in _METHODS))
    for fault in ("", *FAULTS):
        found = [shares(_SEEDS, [fault] if fault else [], **method) for method in _METHODS.values()]
        cells = "".join(f"{100 * right:>9.0f} /{100 * held:>3.0f}" for right, held in found)
        print(f"{fault or 'healthy':<18}{cells}")
    print("\nTwo faults, with a gauge: per cent with both named")
    for pair in PAIRS:
        print(f"{' + '.join(pair):<36}{100 * shares(_SEEDS, pair, gauge=True)[0]:>4.0f}")


if __name__ == "__main__":
    main()
