"""A chunk of records to its results. Start at `chunk`.

`split` makes columns of cells. `row_inputs` takes each row's inputs from its `sources`, with the
`templates` that rows share. `numerical_rows` prices those with no formula, `oddities` notes
what the user should see, `tally` adds it up, and `pool` shares the work among the cores.
`earlier_sides` prices a few rows on trial, to tell an output's calls from its puts.
"""
