"""What `batch` says on stderr.

A sound file gets at most three notes: what was read and what was assumed, `before_run`, and what
came out, `after_run`. `column_warnings` and `cross_checks` look for signs that a column is not what
it is read as.
"""
