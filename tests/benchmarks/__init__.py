"""Measurements beside peers. Not tests: run `python -m tests.benchmarks` with the bench extra."""
