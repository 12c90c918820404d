"""How often --check names a cause by chance, and how long it takes when none fits."""

from tests.benchmarks.timing import medians, report
from tests.support import marking, student
from tests.support.running import BSCALC, STOCK

CHECKS = {
    "a price": f"call {STOCK} -q 2% --check 3.51234",
    "an implied vol": "iv --call -p 3.399 41 40 8% 91d 2% --check 0.31234",
    "an American price": "put 41 40 30% 8% 365d 2% --american --check 3.51234",
    "an American price with dividends": "put 41 40 30% 8% 6m --div 1@2m --american --check "
    "3.51234 --only price",
    "two steps, far apart": f"call {STOCK} -q 2% --check pv_strike=39.21 --check 4.51",
    "six steps, all wrong": f"call {STOCK} -q 2% --check pv_strike=39.51 --check d1=0.4111 "
    "--check d2=0.2911 --check nd1=0.6811 --check nd2=0.5511 --check 4.51",
    "a tree": f"tree {STOCK} --put --american --steps 3 --check 1.51234",
}


def main():
    print("\n--check: percent of 2,000 arbitrary answers given a cause that is no guess")
    for within in (0.3, 0.1, 0.03):
        for places in (4, 2):
            named, stated = student.shares_given_a_cause(places, within, 2000)
            what = f"{places} decimals, within {within:.0%}"
            report(what, 100 * stated, 2, f"with guesses: {100 * named:.2f}")
    for sort, targets in (("keep to one", (1, 3, 1)), ("change their", (None, None, 1))):
        print(f"\n--check: percent of 2,000 simulated students who {sort} number of places")
        right, found, excused = marking.count_marks(2000, is_mixed=targets[0] is None)
        report("with no error, not told that", 100 - right / 20, targets[0])
        report("with one error, not told which", 100 - found / 20, targets[1])
        report("with one error, told the method is right", excused / 20, targets[2])
    print("\n--check: percent of 1,000 errors of 0.003 to 0.03 in d2 that are excused")
    for unit in marking.UNITS:
        report(f"expiry in {unit}", marking.count_excused_in_d2(1000, unit) / 10, 1)
    print("\n--check: seconds for a wrong answer that nothing explains, median of 7 runs")
    commands = {name: [BSCALC, *line.split()] for name, line in CHECKS.items()}
    for name, seconds in medians(commands, rounds=7, code=1).items():
        report(name, seconds, 0.5)
