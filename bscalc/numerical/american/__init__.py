"""Options with no closed formula: early exercise, and dividends that drop the stock.

Start at `pricing`, which picks one of three methods:

- `certain`, where nothing is left to chance;
- the integral equation of `premium` and `boundary`, where there are no cash dividends;
- the grid. `refinement` makes `requests`, `tasks` gathers those of many options, and `grid`
  answers them with the help of `layout` and `stepping`.

On top of those, `bumps` gives vega and rho, `implied` a vol, and `lowest` a put's lower bound.
"""
