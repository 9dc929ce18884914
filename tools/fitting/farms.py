"""Draw a farm: its product, its age and water, the faults that those make likely, and its real sizes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from calc.advice import assumptions
from calc.advice.known import pipe_loss_bar
from calc.units import METRES_PER_BAR
from tools.fitting.faults import FOULING, HARM, Changes, Dice, waves
from tools.fitting.hydraulics import Array, Block

# The shares of farms with no fault, one, two, three and four.
FAULT_COUNTS = [0.17, 0.35, 0.3, 0.15, 0.03]
# About half of the unevenness in real fields comes from pressure, and half from the emitters (Burt 2004).
MIX = {
    "clogging": 30,
    "end_sediment": 11.5,
    "lateral_friction": 13.5,
    "manifold_loss": 9,
    "low_pressure": 12,
    "high_pressure": 4.5,
    "leak_or_kink": 9,
    "slope": 8,
    "poor_emitters": 9,
    "damaged_emitter": 3.5,
    "worn_emitters": 3.2,
    "not_compensating": 9,
}
FACES: dict[str, float] = {"grit": 46, "scale": 28, "both": 18, "taper": 1.5, "ends": 3, "even": 4}
# What each trait of a farm multiplies the odds of a fault, or of a face of clogging, by.
ODDS: dict[str, dict[str, float]] = {
    "new": {"clogging": 0.18, "end_sediment": 0.3, "worn_emitters": 0.1, "not_compensating": 0.3}
    | {"poor_emitters": 1.5, "grit": 8},
    "old": {"clogging": 1.5, "end_sediment": 1.4, "worn_emitters": 2, "not_compensating": 2}
    | {"poor_emitters": 0.35, "grit": 0.8},
    "harsh": {"clogging": 3.5, "grit": 0.35, "taper": 18, "ends": 2},
    "soft": {"clogging": 0.75, "grit": 1.6},
    "muddy": {"end_sediment": 2.3, "clogging": 1.2, "grit": 1.6},
    "standard": {"not_compensating": 0},
    "compensating": {"high_pressure": 0, "worn_emitters": 1.5},
    "tank": {"not_compensating": 0, "high_pressure": 0, "low_pressure": 1.3},
    # On Karbala's rig of very large emitters, the flow fell in a straighter line than friction's, and by more
    # than the gauges and the bore explain (Rawwash 2021).
    "rig": {"lateral_friction": 5, "slope": 0.3},
    "alone": {"manifold_loss": 0, "leak_or_kink": 0.5},
}


@dataclass(frozen=True)
class Sizes:
    """The real figures behind a block. `lph` and `bar` are its units of flow and of head."""

    lph: float
    bar: float
    count: int
    spacing_m: float
    row_m: float

    def bore_mm(self, loss: float, laterals: int = 0) -> float:
        """Return the bore that gives this loss: a lateral's, or that of a manifold of so many."""
        if laterals:
            at_one_mm = pipe_loss_bar(self.lph * self.count, laterals, 1, laterals * self.row_m)
        else:
            at_one_mm = pipe_loss_bar(
                self.lph, self.count, 1, self.count * (self.spacing_m + assumptions.BARB_M)
            )
        return float((at_one_mm / (loss * self.bar)) ** (1 / 4.871))

    def slope_pct(self, rise: float, laterals: int = 0) -> float:
        return 100 * rise * self.bar * METRES_PER_BAR / (laterals * self.row_m or self.count * self.spacing_m)


@dataclass(frozen=True)
class Farm:
    """`cures` undo each fault alone. `traits` are keys of ODDS, and the face of its clogging.

    `hidden` is the share of the laterals' loss that neither the gauge nor the bore shows.
    """

    block: Block
    cures: dict[str, Changes]
    traits: set[str]
    sizes: Sizes
    hidden: float


def _tilted(weights: dict[str, float], traits: set[str]) -> dict[str, float]:
    odds = [ODDS[trait] for trait in sorted(traits & ODDS.keys())]
    return {key: weight * math.prod(each.get(key, 1) for each in odds) for key, weight in weights.items()}


def _exponent(dice: Dice, traits: set[str]) -> float:
    """Most emitters are turbulent. A few have long laminar paths, above all in kits for tanks."""
    return dice.uniform(0.42, 0.6) + dice.chance(0.4 if "tank" in traits else 0.06) * dice.uniform(-0.1, 0.3)


def _sound_emitters(dice: Dice, traits: set[str], shape: tuple[int, int]) -> Array:
    """No used block is spotless: a thin film, or grit in one emitter of hundreds, is no fault."""
    cv = dice.uniform(*dice.choices([(0, 0.015), (0.015, 0.058), (0.058, 0.072)], [7, 88, 5])[0])
    made = dice.many.normal(dice.gauss(1, 0.02), cv + 0.01 * ("tank" in traits), shape)
    if "new" not in traits and dice.chance(0.45):
        made *= np.exp(-dice.many.exponential(dice.uniform(0, 0.02), shape))
        made *= np.where(dice.many.random(shape) < dice.uniform(-0.01, 0.006), dice.many.random(shape), 1)
    return made


def _sound_block(dice: Dice, traits: set[str]) -> Block:
    steady, straight = "compensating" in traits, 0.75 if "rig" in traits else 0.03
    inlet = dice.uniform(1.1, 2.2) if steady else dice.uniform(0.91, 1.19)
    shape = (1, 148) if "alone" in traits else (round(dice.size(5, 42)), 50)
    lateral = dice.uniform(0.01, 0.1) if dice.chance(0.85) else dice.size(0.0002, 0.02)
    knee = min(dice.uniform(0.4, 1.08), 1) if steady else 1e-6
    return Block(
        inlet=inlet,
        # Compensating emitters are laid on lines that use up their range.
        lateral=max(lateral * inlet, dice.uniform(0, 0.7) * (inlet - knee) * (steady and dice.chance(0.4))),
        manifold=dice.uniform(0.004, 0.05) * inlet * (shape[0] > 1),
        tapers=(dice.uniform(0.3, 1.75) * dice.chance(straight), max(dice.uniform(-5, 1.2), 0)),
        rise=dice.uniform(-0.04, 0.04) * inlet * dice.chance(0.75),
        cross_rise=dice.uniform(-0.03, 0.03) * inlet * dice.chance(0.75),
        exponent=dice.uniform(0, 0.07) if steady else _exponent(dice, traits),
        knee=knee,
        made=_sound_emitters(dice, traits, shape),
        bends=max(dice.uniform(-0.2, 0.15), 0) * waves(dice, shape, 1.5),
    )


def _sizes(dice: Dice, block: Block, traits: set[str]) -> Sizes:
    """Most lines are as long as a bore in the shops allows for their loss. Some have an odd bore."""
    tank = "tank" in traits
    lph = dice.size(0.5, 3) if tank else dice.size(0.9, 9) if dice.chance(0.9) else dice.size(12, 45)
    lph = dice.size(18, 50) if "rig" in traits else lph
    bar = dice.size(0.5, 4) / METRES_PER_BAR if tank else dice.choice([0.55, 0.7, 0.8, 1, 1, 1, 1, 1, 1.5])
    sizes = Sizes(lph, bar, 100, min(dice.size(0.18, 0.55) * lph**0.5, 4), dice.size(0.7, 1.2 if tank else 5))
    if dice.chance(0.25):
        return replace(sizes, count=round(dice.size(15, 250)))
    wanted_mm = dice.uniform(8, 14) if tank else dice.uniform(10.3, 17.5)
    count = 100 * (wanted_mm / sizes.bore_mm(block.lateral)) ** (4.871 / 2.852)
    return replace(sizes, count=round(min(max(count, 12), 800, 400 / sizes.spacing_m)))


def farm(dice: Dice) -> Farm:
    traits = {
        dice.pick({"standard": 71, "compensating": 22, "tank": 7}),
        dice.pick({"new": 20, "used": 40, "old": 40}),
        dice.pick({"soft": 39, "hard": 51, "harsh": 10}),
        dice.pick({"clean": 70, "muddy": 30}),
        dice.pick({"alone": 15, "block": 85}),
    }
    traits |= {"rig"} if "standard" in traits and dice.chance(0.2 if "alone" in traits else 0.015) else set()
    sound, mix, harms = _sound_block(dice, traits), _tilted(MIX, traits), dict[str, Changes]()
    for _ in range(dice.choices(range(len(FAULT_COUNTS)), FAULT_COUNTS)[0]):
        if (code := dice.pick(mix)) == "clogging":
            traits.add(face := dice.pick(_tilted(FACES, traits)))
            harms[code] = {"fouled": FOULING[face](dice, sound)}
        else:
            harms[code] = HARM[code](dice, sound)
        # Two faults that change the same figure are not drawn together.
        pairs = [("low_pressure", "high_pressure"), ("poor_emitters", "not_compensating")]
        mix |= dict.fromkeys(next((pair for pair in pairs if code in pair), [code]), 0)
    block = replace(sound, **{name: value for harm in harms.values() for name, value in harm.items()})
    sizes = _sizes(dice, block, traits)
    if dice.chance(0.75):
        # A small block seldom lies on a cliff.
        steepest = [15 / sizes.slope_pct(1, laterals) for laterals in (0, len(block.made))]
        rise, cross_rise = np.clip([block.rise, block.cross_rise], np.negative(steepest), steepest)
        block = replace(block, rise=rise, cross_rise=cross_rise)
    cures = {code: {name: getattr(sound, name) for name in harm} for code, harm in harms.items()}
    return Farm(block, cures, traits, sizes, dice.uniform(0.1, 0.8) * ("rig" in traits))
