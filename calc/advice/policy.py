"""When to speak, and what to advise. Constants only: the build exports them to the phone."""

FORECAST_READINGS, FEW_READINGS, FULL_TEST_READINGS = 8, 16, 32
# A fault that would gain fewer points than this is minor. So many per cent of flow count as a point.
WORTH_POINTS, FLOW_PCT_A_POINT = 3, 3
# The least probability at which a cause that would gain LEAST_GAIN is named, and one that would not.
NAMED = {"first": 0.5, "further": 0.62, "idle": 0.8}
# The best cause is named on a hunch if some repair is this likely to be worth making, by the least readings.
# Lower bars name causes on sound farms and gain little. Under GOOD_EU it is always named.
SOMETHING_WRONG, GOOD_EU = [(FEW_READINGS, 0.25), (FORECAST_READINGS, 0.5)], 80
# Once some repair is this likely to pay, doubt about which one no longer makes the first cause minor.
PRESSING = 0.8
CERTAINTY = {"certain": 0.985, "likely": 0.8, "possible": 0}
# Nobody is sent to buy before the free checks, unless the fault is this probable.
CLEARLY = 0.9

# For each cause: what it is mistaken for, the facts that speak for it, and its first and further cures.
# `also` are cures that are foretold but not advised.
CAUSES: dict[str, dict[str, list[str]]] = {
    "clogging": {
        "like": ["poor_emitters", "end_sediment", "low_pressure", "leak_or_kink"],
        "facts": ["crust", "rinse_helps", "harsh_water", "muddy_water", "old"],
        "first": ["clean_emitters"],
        "then": ["check_filter", "flush_laterals", "treat_water"],
    },
    "end_sediment": {
        "like": ["clogging", "lateral_friction", "leak_or_kink"],
        "facts": ["dirty", "cloudy", "muddy_water"],
        "first": ["flush_laterals"],
        "then": ["clean_emitters", "check_filter"],
    },
    "lateral_friction": {
        "like": ["end_sediment", "slope", "not_compensating"],
        "first": ["shorten_laterals"],
        "then": ["raise_pressure", "widen_laterals", "use_compensating"],
        "also": ["centre_feed"],
    },
    "manifold_loss": {
        "like": ["leak_or_kink", "slope"],
        "first": ["open_fewer_laterals", "enlarge_manifold"],
        "then": ["fit_regulators"],
        "also": ["use_compensating"],
    },
    "low_pressure": {
        "like": ["clogging"],
        "facts": ["dirty_filter"],
        "first": ["raise_pressure"],
        "then": ["check_filter"],
    },
    "high_pressure": {"like": ["worn_emitters"], "first": ["lower_pressure"]},
    "leak_or_kink": {"like": ["end_sediment", "manifold_loss", "clogging"], "first": ["walk_lateral"]},
    "slope": {
        "like": ["lateral_friction", "end_sediment", "manifold_loss"],
        "first": ["follow_contour"],
        "then": ["raise_pressure", "use_compensating"],
    },
    "poor_emitters": {
        "like": ["clogging"],
        "facts": ["new", "no_crust", "rinse_fails"],
        "first": ["better_emitters"],
    },
    "damaged_emitter": {"like": ["poor_emitters"], "first": ["replace_emitters"]},
    "worn_emitters": {"like": ["high_pressure"], "facts": ["old"], "first": ["better_emitters"]},
    "not_compensating": {
        "like": ["lateral_friction", "end_sediment"],
        "first": ["clean_emitters", "better_emitters"],
    },
}
# Causes that move the whole block's flow.
OF_SUPPLY = ["low_pressure", "high_pressure", "worn_emitters"]
# These also count the flow that they move, as every emitter may be hit alike.
ALIKE = ["clogging", "not_compensating"]
# Where one of these is likely, a low mean flow is no sign of clogging.
STARVING = ["low_pressure", "lateral_friction", "manifold_loss"]
# Causes that make the flow run up or down along a lateral.
FALLING = ["lateral_friction", "slope", "not_compensating"]
# Causes that a gauge would confirm.
BY_GAUGE = [*OF_SUPPLY, "lateral_friction", "manifold_loss", "slope", "not_compensating"]
COSTLY = [
    "shorten_laterals",
    "widen_laterals",
    "use_compensating",
    "enlarge_manifold",
    "fit_regulators",
    "follow_contour",
    "better_emitters",
]
# The actions that are done at the places of their cause.
PLACED = ["clean_emitters", "walk_lateral", "replace_emitters"]
# What takes an action's place where a tank feeds the block.
FOR_TANKS: dict[str, list[str]] = {
    "raise_pressure": ["clean_screen", "raise_tank"],
    "check_filter": ["clean_screen"],
    "use_compensating": [],
    "fit_regulators": [],
}
# Under this pressure more is worth offering, even with no rating to go by.
LOW_BAR = 0.7
# There is room to raise the pressure by this factor or more; past the second, flow leaves its rating.
RAISE = {"least": 1.1, "over_rated": 1.2, "of_limit": 0.9}

# A reading is odd when it is this share off its expected flow, and this many times the scatter.
ODD = {"weak": 0.15, "strong": 0.25, "scatters": 2.5}
# A mean flow this many per cent off the rating is shown as a sign.
TELLING_PCT = 7
# Where silt is named, weak readings past this share of the length are laid to it.
SILT_FROM = 0.55
MARKS = {
    "clogging": "clogged",
    "end_sediment": "silted",
    "leak_or_kink": "stepped",
    "damaged_emitter": "strong",
}

# Catches are enough when the first cause's expected lack of merit is under this, by the laterals measured.
# Faults that two laterals cannot show leave a doubt of about a seventh on a block that looks perfect.
DOUBT_ALLOWED = [0, 0, 0.16, 0.13, 0.2, 0.4]
# Once a repair is advised, work and money are at stake, and only this share of that doubt is allowed.
AT_STAKE = 0.65
# A question is asked if its answer is worth this many points. Each tells these causes apart, this surely.
WORTH_ASKING = 0.15
QUESTIONS = {
    "measure_pressure": (0.9, ["lateral_friction", "manifold_loss", "low_pressure", "high_pressure"]),
    "open_end": (0.8, ["end_sediment"]),
    "tell_age": (0.7, ["clogging"]),
    "rinse_emitter": (0.6, ["clogging"]),
    "tell_pipes": (0.5, ["lateral_friction"]),
}

# The actions that can be foretold: what the forecast assumes, and then the causes that it answers.
FORETOLD = {
    "clean_emitters": ["all_weak_cleaned", "clogging", "end_sediment"],
    "flush_laterals": ["silt_flushed", "clogging", "end_sediment"],
    "walk_lateral": ["lateral_mended", "leak_or_kink"],
    "replace_emitters": ["all_damaged_replaced", "damaged_emitter"],
    "better_emitters": ["new_emitters", "poor_emitters", "worn_emitters", "not_compensating"],
    "use_compensating": ["compensating", "lateral_friction", "manifold_loss", "slope"],
    "shorten_laterals": ["halved", "lateral_friction"],
    "centre_feed": ["manifold_moved", "lateral_friction"],
    "widen_laterals": ["wider", "lateral_friction"],
    "enlarge_manifold": ["wider", "manifold_loss"],
    "open_fewer_laterals": ["two_shifts", "manifold_loss"],
    "fit_regulators": ["regulated", "manifold_loss", "slope"],
    "follow_contour": ["levelled", "slope"],
    "raise_pressure": ["pressure_set", "low_pressure", "lateral_friction", "slope"],
    "lower_pressure": ["pressure_set", "high_pressure"],
    "clean_screen": ["tank_full", "low_pressure"],
    "raise_tank": ["tank_raised", "low_pressure", "slope"],
}
# The model knows these by the name of another.
FORETOLD_AS = {"clean_screen": "raise_pressure", "raise_tank": "more_pressure"}
# The flow after these is foretold as a share of a sound emitter's, and after the others of the present mean.
TO_RATING = ["raise_pressure", "lower_pressure", "use_compensating"]
# The actions that can set the flow right.
SETS_FLOW = [
    "raise_pressure",
    "lower_pressure",
    "clean_screen",
    "raise_tank",
    "clean_emitters",
    "better_emitters",
]
# Less than these is no gain: points of EU, and per cent of the mean flow.
LEAST_GAIN, LEAST_FLOW_PCT = 1, 5
# The interval of EU has this margin, for what the simulated farms leave out.
MARGIN_POINTS = 0.5
# No repair is foretold to do better than new emitters come from the factory.
BEST_EU = 98
SMALL_CATCH_ML = 30
# The share of blocked emitters for which a short test states its chance of missing them all.
MISSED_BLOCKAGE = 0.1
# Outside these shares of the rated flow, a wrong unit or rating is likelier than a fault.
PLAUSIBLE_SHARE = (1 / 3, 2)
