"""The sum as a student does it: the working, the slips, and the verdict on an answer."""
