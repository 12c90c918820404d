"""What was asked, once it has been read.

`assembly` puts the inputs together into the Problem of `model`. `times`, `rates` and `typed` keep
values as they were given. `notes` and `unit_warnings` say what may surprise in them.
"""
