"""Fit the advice's model to simulated farms, and write calc/advice/fitted.json: `python -m tools.fitting`.

`farms` draws blocks and their `faults`, `hydraulics` solves them, `visits` tests them as a person would,
`examples` pairs each test with the truth, and `training` fits the network. Every step is seeded.
"""
