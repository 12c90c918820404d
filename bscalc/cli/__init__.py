"""What the commands share, from the words of a command line to the exit code.

`app` finds the `command`, or else the `help`. `words` sorts its `vocabulary` into a `line` of
arguments, with `hints` for any that is unknown. `inputs`, `output`, `homework` and `over` each read
their part of the line. `answer` prints one option's results, `tables` and `records` those of many
cases, and `exits` ends the run.
"""
