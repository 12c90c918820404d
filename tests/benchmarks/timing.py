"""Whole-process times and memory."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

PEERS = Path(__file__).parent / "peers"

# A child's peak memory starts from its parent's, so it is run by a process that is still small.
_LAUNCHER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def peer(name, *args):
    return [sys.executable, PEERS / f"{name}.py", *args]


def seconds(command, code=0):
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    assert done.returncode == code, done.stderr
    return time.perf_counter() - start


def medians(commands, rounds, code=0):
    """The commands take turns, so that a busy spell slows them all alike."""
    times = [
        {name: seconds(command, code) for name, command in commands.items()} for _ in range(rounds)
    ]
    return {name: statistics.median(each[name] for each in times) for name in commands}


def seconds_and_megabytes(command):
    """The memory is that of the largest single process."""
    start = time.perf_counter()
    peak = int(subprocess.check_output([sys.executable, "-S", "-c", _LAUNCHER, *command]))
    return time.perf_counter() - start, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def report(what, value, limit, detail="", form=".2f"):
    """A figure with no target has a `limit` of None."""
    target = "" if limit is None else f"target {limit:<5g} {'met' if value <= limit else 'MISSED'}"
    print(f"  {what:<44} {value:>7{form}}  {target:<19}  {detail}".rstrip(), flush=True)


def report_ratio(what, times, ours, theirs, limit=None):
    report(what, times[ours] / times[theirs], limit, f"{times[ours]:.3f} s / {times[theirs]:.3f} s")
