"""Evaluate a field test: readings, indices, model, advice, verdict. The twin is static/js/calc/advice."""

from calc.advice import policy
from calc.advice.actions import plan
from calc.advice.causes import name_causes
from calc.advice.findings import eu_interval, find
from calc.advice.forecasts import foretell, with_gains
from calc.advice.known import known
from calc.advice.next_step import next_step
from calc.advice.results import Evaluation
from calc.advice.season import emitters_of, extra_water_pct, season_cost
from calc.advice.verdict import judge, notices
from calc.advice.watering import watering
from calc.field.document import FieldTest
from calc.field.grades import round_shown
from calc.field.grading import against, grade_test
from calc.field.survey import survey
from calc.site.water import water_hazard


def evaluate(test: FieldTest) -> Evaluation:
    """Grade a field test, name the causes of unevenness and their cures, and foretell each cure's gain.

    >>> flows_lph = [37.8, 34.2, 32.4, 30.6, 29.4, 28.2, 27.6, 26.4]
    >>> test = FieldTest.model_validate({"laterals": [{"readings": [{"flow_lph": q} for q in flows_lph]}]})
    >>> result = evaluate(test)
    >>> round(result.overall.eu, 1), result.causes[0].code, result.next.code
    (87.6, 'lateral_friction', 'measure_lateral')
    """
    graded = grade_test(test)
    overall, lines = graded.overall, [line for line in survey(test) if line.spots]
    assert overall.eu is not None and overall.mean_lph

    water = water_hazard(dict(test.water))
    told = known(test, lines, water)
    found = find(told, lines, overall.eu)
    overall.eu_interval = eu_interval(found, overall.n)
    sound_lph = told.due_lph or found.trend.mean_lph()
    for mark in (mark for lateral in graded.laterals for mark in lateral.marks):
        mark.sound_pct, mark.sound_band = against(mark.flow_lph, sound_lph)

    causes = name_causes(found, round_shown(overall.eu, 1) < policy.GOOD_EU, overall.n)
    actions = plan(told, causes, water)
    step = next_step(found, causes, actions)
    extra_pct = extra_water_pct(overall.eu)
    season = season_cost(test, lines, overall.mean_lph, extra_pct)
    what_if, what_if_notices = foretell(found, causes, actions, overall, season, sound_lph)

    return Evaluation(
        **dict(graded),
        verdict=judge(overall, told.due_lph, causes, actions),
        causes=causes,
        actions=with_gains(actions, causes, what_if),
        next=step,
        what_if=what_if,
        what_if_notices=what_if_notices,
        notices=notices(found, overall, causes, step.enough),
        sound_lph=sound_lph,
        extra_water_pct=extra_pct,
        water=water,
        season=season,
        watering=watering(test, overall, emitters_of(test, lines)),
    )
