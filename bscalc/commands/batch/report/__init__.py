"""What `batch` says on stderr.

A sound file gets at most three notes: what was read and what was assumed, `before_run`, and what
came out, `after_run`. `column_warnings`, `cross_checks` and `days` look for signs that a column is
not what it is read as, and `output_warnings` for what could mislead in the output.
"""
