"""The `position` command: several options and their underlying, valued together.

`reading`, `legs` and `changes` read the request, `needs` says which inputs it takes, and `building`
makes the Position.

`model` gives each leg's value on a later day, with the help of `later`. From that,
`payoff` and `calendars` find the profit at expiry, `scenarios` the results after some changes, and
`totals` gathers every result. `table` serves --over. `draw`, `chart` and `machine` show them, and
`notes` and `exercise` say what they assume. `arithmetic` has the sums that they share.
"""
