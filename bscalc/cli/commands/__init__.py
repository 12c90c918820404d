"""A short file for each command: read, ask, show."""
