"""A table as people save it, taken to columns of inputs.

Bytes become `lines`, then `records`; a `workbook` gives records directly. `header` finds the table
among them, with `blocks`, `non_data` and `row_filter` for the lines that are not options. `names`
and `kinds` say what a column may be, `columns` and `sides` choose among them, and `cells` reads
each under the `conventions` that the file shows.
"""
