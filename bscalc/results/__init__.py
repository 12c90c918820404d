"""From an option to its results. Start at `compute`, which picks `by_formula` or `by_numerics`.

`quantities` declares each result, `availability` says which an option has, `outcome` holds them,
and `notes` says what may surprise. Where there is no formula, `numerical_vols` finds a vol, and
`numerical_errors` how far a result may be off. `api` has the three public functions.
"""
