"""What the user has told of the block, and what follows from it."""

from collections.abc import Sequence
from dataclasses import dataclass

from calc.advice import assumptions, policy
from calc.field.document import FieldTest
from calc.field.series import mean
from calc.field.survey import Line, compensates, exponent_of, highest_bar
from calc.site.water import WaterHazard
from calc.units import METRES_PER_BAR


@dataclass(frozen=True)
class Known:
    """The block as stated. `facts` says of each whether it holds, and `steady` that emitters compensate.

    `due_bar` is the pressure that a tank should give, and `due_lph` the flow that an emitter should.
    `top_bar` is the highest that was read, and `bar` the best guess at the supply's. A `gauged` test has two
    gauge readings on one lateral. `lateral_bar` and `manifold_bar` are the stated pipes' losses, by formula.
    """

    test: FieldTest
    facts: dict[str, bool]
    steady: bool
    tank: bool
    due_bar: float | None
    due_lph: float | None
    top_bar: float | None
    bar: float
    gauged: bool
    length_m: float | None
    width_m: float | None
    lateral_lph: float | None
    laterals: int
    lateral_bar: float | None
    manifold_bar: float | None

    def stated_bar(self, code: str) -> float | None:
        """Return the loss of the stated pipe that a cause would blame."""
        return {"lateral_friction": self.lateral_bar, "manifold_loss": self.manifold_bar}.get(code)

    def needs_gauge(self, code: str, doubted: bool = False) -> bool:
        """Say whether a gauge should confirm a cause. Stated pipes or ground do that for one beyond doubt."""
        if code in policy.OF_SUPPLY:
            return not self.top_bar and not self.tank
        stated = self.stated_bar(code) or (code == "slope" and self.test.layout.slope_pct is not None)
        return code in policy.BY_GAUGE and (doubted or not stated) and not self.gauged and not self.tank


def pipe_loss_bar(outlet_lph: float, outlets: float, bore_mm: float, length_m: float) -> float:
    """Return the friction along a plastic pipe that feeds many equal outlets.

    Hazen-Williams with C 140, times Christiansen's factor for many outlets (Rawwash 2021, eq. 3.14 and 3.17).

    >>> round(pipe_loss_bar(2.132, 140, 13.6, 70), 2)
    0.09
    """
    flow_l_s = outlet_lph * outlets / 3600
    loss_m: float = 1.2163e10 * (flow_l_s / 140) ** 1.852 * length_m / bore_mm**4.871
    return loss_m * (0.351 + 0.5 / outlets) / METRES_PER_BAR


def _facts(test: FieldTest, water: WaterHazard | None) -> dict[str, bool]:
    seen, age = test.seen, test.seen.age_years
    factors = water.factors if water else []
    levels = {factor.level for factor in factors if factor.key != "suspended_mg_l"}
    loss_bar = seen.filter_loss_bar
    return {
        "new": age is not None and age <= assumptions.NEW_YEARS,
        "old": age is not None and age >= assumptions.OLD_YEARS,
        "crust": seen.crust is True,
        "no_crust": seen.crust is False,
        **{kind: seen.flush_water == kind for kind in ("clear", "cloudy", "dirty")},
        "rinse_helps": seen.rinse_helps is True,
        "rinse_fails": seen.rinse_helps is False,
        "dirty_filter": loss_bar is not None and loss_bar >= assumptions.DIRTY_FILTER_BAR,
        "clean_filter": loss_bar is not None and loss_bar < assumptions.DIRTY_FILTER_BAR / 2,
        "harsh_water": "severe" in levels,
        "hard_water": "moderate" in levels and "severe" not in levels,
        "soft_water": levels == {"slight"},
        "muddy_water": any(each.key == "suspended_mg_l" and each.level != "slight" for each in factors),
    }


def known(test: FieldTest, lines: Sequence[Line], water: WaterHazard | None) -> Known:
    layout, supply, rated_bar = test.layout, test.supply, test.emitter.rated_bar
    top_bar = highest_bar(test, lines)
    top_bar = top_bar if top_bar and top_bar >= assumptions.LEAST_BAR else None
    hinted = bool(supply.height_m) or (top_bar or rated_bar or 1) <= assumptions.TANK_BAR
    tank = supply.kind == "gravity" if supply.kind else hinted
    due_bar, due_lph = None, test.emitter.rated_lph
    if tank:
        height_bar = supply.height_m and supply.height_m / METRES_PER_BAR
        kit_bar = rated_bar if rated_bar and rated_bar <= assumptions.KIT_BAR else None
        due_bar = kit_bar or height_bar or top_bar or assumptions.USUAL["tank_m"] / METRES_PER_BAR
        exponent = 0.5 if compensates(test) else exponent_of(test)
        due_lph = due_lph * min(due_bar / rated_bar, 1.5) ** exponent if due_lph and rated_bar else None

    # Without a count, the last emitter measured, or the last reading, is the least that the lateral has.
    count = max(
        line.emitter_count or max(spot.emitter or spot.order for spot in line.spots) for line in lines
    )
    counted = any(line.emitter_count or line.spots[0].emitter for line in lines)
    length_m = layout.lateral_length_m or (count * layout.spacing_m if counted and layout.spacing_m else None)
    if length_m and not counted:
        count = max(count, int(length_m / assumptions.USUAL["spacing_m"]))
    laterals = max(layout.lateral_count or assumptions.USUAL["laterals"], len(lines))
    width_m = layout.lateral_count and layout.lateral_spacing_m and laterals * layout.lateral_spacing_m
    mean_lph = mean([spot.flow_lph for line in lines for spot in line.spots])
    lateral_bar = manifold_bar = None
    if length_m and layout.lateral_bore_mm:
        barbed_m = length_m + count * assumptions.BARB_M
        lateral_bar = pipe_loss_bar(mean_lph, count, layout.lateral_bore_mm, barbed_m)
    if width_m and layout.manifold_bore_mm and (counted or length_m):
        manifold_bar = pipe_loss_bar(mean_lph * count, laterals, layout.manifold_bore_mm, width_m)

    return Known(
        test,
        _facts(test, water),
        compensates(test) and not tank,
        tank,
        due_bar,
        due_lph,
        top_bar,
        top_bar or due_bar or rated_bar or assumptions.USUAL["bar"],
        any(len(line.gauges) > 1 for line in lines),
        length_m,
        width_m or None,
        mean_lph * count if counted or length_m else None,
        int(laterals),
        lateral_bar,
        manifold_bar,
    )
