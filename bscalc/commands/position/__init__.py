"""The `position` command: several options and their underlying, valued together.

`reading` and `legs` read the request, `needs` says which inputs it takes, and `model` makes the
Position. `payoff` and `calendars` find its profit at expiry, `scenarios` its results after some
changes, and `totals` gathers every result. `table` serves --over. `draw`, `chart`, `machine` and
`notes` show them. `arithmetic` has the sums that they share.
"""
