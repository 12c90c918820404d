"""What several commands ask beyond one price.

`implied` finds the vol of a quote, and `price_slips` the likely slip when there is none. `solve`
finds any other input. `cases` asks one question many times, and `axes` has each input's usual
range.
"""
