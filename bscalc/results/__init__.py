"""From an option to its results. Start at `compute`, which picks `by_formula` or `by_numerics`.

`quantities` declares each result, `availability` says which an option has, and `outcome` holds
them. `numerical_vols` finds a vol where there is no formula, and `numerical_errors` says how far
such results may be off. `api` has the three public functions.
"""
