"""What `batch` says on stderr, `before_run` and `after_run`.

`column_warnings` and `cross_checks` look for signs that a column is not what it is read as.
"""
