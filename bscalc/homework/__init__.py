"""The exercise as a student does it. `lesson` gathers all that the homework flags add.

The working is in `input_steps`, `steps` and `newton`, built from `formulas` and `lines`. An answer
goes through `checks`, which redoes an `attempt` with each of the `slips`, and `verdicts`.
"""
