"""What several commands ask beyond one price.

`implied` finds the vol of a quote, and `hints` the likely slip when there is none. `solve` finds
any other input, and `axes` has the usual range of each.
"""
