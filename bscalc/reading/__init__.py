"""Text to values. Flags and batch cells share these parsers.

A parser's error or warning is a predicate ("is not a number. Type ..."), so that the caller
can put the name of the flag or column, and the text itself, in front.
"""
