"""The exercise as a student does it. `lesson` gathers all that the homework flags add.

The working is in `input_steps`, `steps` and `newton`, built from `formulas` and `lines`.

An answer is marked against its `targets`. `checks` redoes it (`attempts`) with each of the `slips`,
`judging` decides which may fairly be named, and `fits` looks for one input that would do instead.
Then `follow_through` marks each step against the student's own figures. `methods` has the `rules`
for the steps, `habits` and `rounding` what may become of them, and `causes` which slips still fit.
`conventions` finds the figures that are right in another way, and `drift` what rounding has cost.
The shared types are in `verdicts`.
"""
