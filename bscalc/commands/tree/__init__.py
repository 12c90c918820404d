"""Binomial trees, as a course sets them."""
