"""The tree, the integral and the PDE.

They take an option's inputs from the core, but none of its arithmetic. That is what lets
them check it.
"""
