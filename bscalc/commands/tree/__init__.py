"""The `tree` command: binomial trees, as a course sets them.

`flags` and `moves` read the `specification`, `results` grows the tree, and `draw` shows it.
`working`, `checks` and `methods` serve the homework flags.
"""
