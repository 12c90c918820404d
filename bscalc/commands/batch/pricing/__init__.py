"""A chunk of records to its results. Start at `chunk`.

`split` makes columns of cells. `row_inputs` takes each row's inputs from its `sources`, with the
`templates` that rows share. `numerical_rows` prices those with no formula, `tally` counts what
happened, and `pool` shares the work among the cores.
"""
