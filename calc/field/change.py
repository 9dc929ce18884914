"""Whether a block changed between two tests by more than the sampling noise."""

import math

from calc.field import rules
from calc.field.results import Change, Grading
from calc.field.sampling import student_t


def _spots(graded: Grading) -> list[tuple[str, int | None]]:
    return [(each.name, mark.emitter) for each in graded.laterals if each.n for mark in each.marks]


def change(before: Grading, after: Grading) -> Change:
    """Compare two tests of a block. Noise is what chance exceeds one time in twenty.

    It is Welch's (1947) t-test for unequal variances, on the smaller test's degrees of freedom, which errs
    towards "no change". Both tests must have a grade.
    """
    old, new = before.overall, after.overall
    assert old.eu is not None and new.eu is not None and old.mean_lph and new.mean_lph
    t = student_t(rules.CHANGE_Z, min(old.n, new.n) - 1)
    eu_noise = t * math.hypot(old.eu_error or 0, new.eu_error or 0)
    mean_noise = t * math.hypot(
        *(max(one.cv or 0, rules.LEAST_CV) * (one.mean_lph or 0) / math.sqrt(one.n) for one in (old, new))
    )
    return Change(
        eu_points=new.eu - old.eu,
        eu_noise_points=eu_noise,
        eu_real=abs(new.eu - old.eu) > eu_noise,
        mean_lph=new.mean_lph - old.mean_lph,
        mean_pct=100 * (new.mean_lph / old.mean_lph - 1),
        mean_noise_lph=mean_noise,
        mean_real=abs(new.mean_lph - old.mean_lph) > mean_noise,
        same_spots=_spots(before) == _spots(after),
    )
