"""Options with no closed formula: early exercise, and dividends that drop the stock.

`pricing` picks one of three methods: `certain`; the integral equation of `premium` and
`boundary`; or the grid, which `refinement` asks for and `grid` works out, many options at once.
"""
