"""A quick guard on farms that the model was not fitted to. The benchmark gives the scores themselves.

So small a sample strays from them by a point or two. Each bound lies a little short of its own score.
"""

from tests.support import held_out, scores


def test_the_advice_holds_on_four_laterals_with_and_without_a_gauge():
    found = scores.score(scores.tested(held_out.farm(seed), gauge=bool(seed % 2)) for seed in range(400))
    assert found["worth"] >= 89 and found["share"] >= 87 and found["there"] >= 92
    assert found["alone"] >= 95 and found["buy"] <= 3
    assert found["miss"] <= 5 and found["gap"] <= 0.08 and 85 <= found["held"] <= 95


def test_stopping_early_saves_readings_and_keeps_the_first_cause():
    found = scores.score(scores.tested(held_out.farm(seed), laterals=None) for seed in range(400, 700))
    assert found["readings"] <= 23 and found["worth"] >= 86


def test_a_spilt_catch_seldom_alarms_a_sound_block():
    sound = [farm for farm in map(held_out.farm, range(700, 1500)) if not farm.faults]
    results = [scores.tested(farm, spilt=0.03)[1] for farm in sound]
    assert sum(result.verdict.tone == "good" for result in results) >= 0.9 * len(sound) > 0
