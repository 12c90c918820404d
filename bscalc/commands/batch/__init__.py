"""The `batch` command, as the steps of a pipeline. Each step imports only those before it.

    source    bytes or a workbook, to a header, columns and chunks of records
    flags     the command line, to settings
    plan      the first rows and the settings, to all that is decided before the run
    pricing   a chunk of records, to its results
    writers   results, to each format
    run       every chunk through the last two, in order
    in_place  whether an output that replaces the input has all of its cells
    report    what stderr says before the run and after it

`command` calls them in turn, and `files` opens the input and the output.
"""
