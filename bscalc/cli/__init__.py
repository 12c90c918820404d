"""What the commands share, from the words of a command line to the exit code.

`app` is the Typer app. Each `command` gives it the flags of its `vocabulary`, and `words` readies
the line for it. From what Typer finds, `arguments` makes the `line` that the command gets, with
`hints` for any unknown flag. `inputs`, `output`, `homework` and `over` each read their part of it.
`answer` prints one option's results, `tables` and `records` those of many cases, and `exits` ends
the run.
"""
