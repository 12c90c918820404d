"""A table as people save it, taken to columns of inputs.

Bytes become `lines`, then `records`; a `workbook` gives records directly. `header` finds the table
among them, with `blocks`, `non_data` and `row_filter` for the lines that are not options. `names`
and `kinds` say what a column may be, and `columns` what each one is. `choice` and `sides` pick the
ones to read, `unread` describes the rest, and `cells` reads under the file's `conventions`.
`respelling` writes what was read with points. `earlier` and `left_overs` are for reading an output.
"""
