#!/bin/sh
# A straddle's price and Greeks: the call's plus the put's, from the JSON.
set -eu

bscalc greeks 41 40 30% 8% 3m --json | python3 -c '
import json, sys

answer = json.load(sys.stdin)
for key, value in answer["call"].items():
    print("%-6s %7.4f" % (key, value + answer["put"][key]))
'
