"""Score the advice on simulated farms, by what following it would really gain."""

from collections import defaultdict

import numpy as np

import calc

WORTH = 3
# What each purchase is for.
BUYS = {
    "shorten_laterals": {"lateral_friction"},
    "widen_laterals": {"lateral_friction"},
    "enlarge_manifold": {"manifold_loss"},
    "fit_regulators": {"manifold_loss", "slope"},
    "follow_contour": {"slope"},
    "use_compensating": {"lateral_friction", "manifold_loss", "slope"},
    "better_emitters": {"poor_emitters", "worn_emitters", "not_compensating"},
}


def evaluate(document):
    return calc.evaluate(calc.FieldTest.model_validate(document))


def spread(farm, laterals):
    """Return that many laterals' numbers in the order of measuring: both ends, then those between."""
    numbers = sorted({int(each) for each in np.linspace(1, farm.lateral_count, laterals).round()})
    return [numbers[0], *numbers[1:][-1:], *numbers[1:-1]]


def spoil(document, share, seed):
    """Let 5 to 25% of the water miss the cup in this share of the catches."""
    rng = np.random.default_rng(seed)
    for reading in (reading for lateral in document["laterals"] for reading in lateral["readings"]):
        for key in reading.keys() & {"volume_ml", "flow_lph"} if rng.random() < share else ():
            reading[key] *= rng.uniform(0.75, 0.95)
    return document


def tested(farm, laterals=4, evaluate=evaluate, spilt=0, **method):
    """Return the truth and the evaluation. With `laterals` None, measure until the app has enough."""

    def measured(numbers):
        return evaluate(spoil(farm.document(numbers, **method), spilt, round(1e6 * farm.eu)))

    result = measured(numbers := spread(farm, laterals or 2))
    while laterals is None and not result.next.enough:
        numbers.append(result.next.lateral)
        result = measured(numbers)
    return farm.lateral_alone(1) if laterals == 1 else farm, result


def score(cases):
    """Return each measure over pairs of a truth and an evaluation. Shares are in per cent."""
    found, stated = defaultdict(list), []
    for truth, result in cases:
        gains, codes = truth.gains, [cause.code for cause in result.causes]
        best = max(gains.values(), default=0)
        if best >= WORTH:
            gain = gains.get(codes[0], 0) if codes else 0
            found["worth"].append(100 * (gain >= WORTH))
            found["share"].append(100 * max(gain, 0) / best)
            if codes:
                found["miss"].append(abs(result.causes[0].gain_eu - truth.eu_gains.get(codes[0], 0)))
        if not truth.faults:
            found["alone"].append(100 * (not codes))
            found["green"].append(100 * (result.verdict.tone == "good"))
        found["there"] += [100 * (code in truth.faults) for code in codes]
        stated += [(cause.probability, cause.code in truth.faults) for cause in result.causes]
        bought = [BUYS[action.code] for action in result.actions[:3] if action.code in BUYS]
        found["buy"].append(100 * any(not needs & truth.faults for needs in bought))
        low, high = result.overall.eu_interval
        found["held"].append(100 * (low <= truth.eu <= high))
        found["width"].append(high - low)
        found["readings"].append(result.overall.n)
    chance, right = np.array(stated, dtype=float).T
    tenths = (chance * 10).astype(int)
    gap = sum(abs((chance - right)[tenths == tenth].sum()) for tenth in set(tenths)) / len(chance)
    middles = {key: float(np.median(found.pop(key))) for key in ("miss", "width")}
    return {key: float(np.mean(values)) for key, values in found.items()} | middles | {"gap": gap}
