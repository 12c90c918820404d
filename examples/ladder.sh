#!/bin/sh
# The price and delta of a call at each of several strikes.
set -eu

for strike in 35 40 45; do
    result=$(bscalc call 41 "$strike" 30% 8% 3m --only price,delta --digits 4)
    printf '%s\t%s\n' "$strike" "$result"
done
