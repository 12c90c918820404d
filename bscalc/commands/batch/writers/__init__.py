"""Priced rows to each format. Each module here is a `run.Writer`, apart from `columns`."""
