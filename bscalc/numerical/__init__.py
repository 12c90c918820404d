"""Methods with no closed formula: the binomial `tree` on its `lattice`, and those in `american`.

They see an option as a `market`, and use none of the core's arithmetic, which is what lets them
check it. `roots` and `quadrature` are general tools.
"""
