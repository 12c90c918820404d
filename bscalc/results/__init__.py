"""From an option to its results. Start at `compute`, which picks `by_formula` or `by_numerics`.

`quantities` declares each result, `availability` says which an option has, and `outcome` holds
them. `api` has the three public functions.
"""
