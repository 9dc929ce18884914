"""What is taken for granted about a block. Constants only: the build exports them to the phone.

The model was fitted with these. After changing one, fit it again: `python -m tools.fitting`.
"""

NEW_YEARS, OLD_YEARS = 0.5, 3
DIRTY_FILTER_BAR = 0.5
# With no word on the supply, this pressure or less is taken to come from a tank.
TANK_BAR = 0.2
# A rating at this pressure or less is that of a kit made for tanks.
KIT_BAR = 0.35
# A gauge that shows less than this says only that it is too coarse.
LEAST_BAR = 0.02
USUAL = {"laterals": 20, "length_m": 60, "row_m": 1.5, "tank_m": 1.5, "spacing_m": 0.4, "bar": 1}
# The friction of one emitter, as a length of its lateral.
BARB_M = 0.12
# Stated pipes that lose less than this share of the pressure are no fault, even if the formula is far off.
SLIGHT_LOSS = 0.015
# The model knows tests of up to this many readings.
MOST_READINGS = 200
# Unevenness is counted from this EU, so that even a perfect block's has a logarithm.
BEYOND_EU = 103

# What the forecasts assume: new emitters, a pipe one size up (as from 16 to 20 mm), and a higher stand.
NEW_CV, COMPENSATING_FROM_BAR, WIDER, TANK_RAISED_M = 0.05, 0.5, 1.25, 0.5
# The model foretells this rise in pressure, and any other is scaled from it.
MORE_PRESSURE = 1.5
