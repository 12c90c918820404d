#!/bin/sh
# The implied vols of a downloaded chain. Its symbols give each type, expiry and strike.
set -eu

bscalc batch "$(dirname "$0")/chain.csv" --iv --spot 41 --rate 8% --on 2026-12-18 \
    --only iv,delta --digits 4
