"""The `bscalc` command, and `python -m bscalc`."""

import gc
import os
import signal
import sys
from contextlib import suppress
from time import monotonic


def _interrupt_once_a_second() -> None:
    """An impatient second Ctrl-C must not break into the tidying up after the first."""
    last = float("-inf")

    def interrupt(*_: object) -> None:
        nonlocal last
        if monotonic() - last > 1:
            last = monotonic()
            raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # not if it is ignored
        signal.signal(signal.SIGINT, interrupt)


def _report_unexpected(error: BaseException) -> None:
    """Print one line. This imports nothing, since an import may be what failed."""
    advice = " To see where, run it again with PYTHONDEVMODE=1."
    if sys.flags.dev_mode:
        advice = ""
        sys.__excepthook__(type(error), error, error.__traceback__)
    while error.__cause__:
        error = error.__cause__
    reason = " ".join(f"{type(error).__name__}: {error}".split())[:200].rstrip(":.")
    line = (
        f"error: bscalc stopped unexpectedly ({reason}). "
        f"Check the memory and the installation; if both are sound, this is a bug.{advice}\n"
    )
    with suppress(OSError):
        os.write(2, line.encode("ascii", "backslashreplace"))


def main() -> None:
    """Run the command line, and end by raising SystemExit."""
    # A one-off command is nearly all imports, and `batch` makes containers by the million.
    # Neither leaves cycles behind, so the collector's usual pace would only cost time.
    gc.set_threshold(100_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start threads for nothing
    try:
        _interrupt_once_a_second()
        from bscalc.cli import app

        app.main()
    except KeyboardInterrupt:  # before Typer is there to catch it
        raise SystemExit(130) from None
    except Exception as error:  # Python's own exit code of 1 would mean "the answer is no"
        _report_unexpected(error)
        raise SystemExit(2) from None


def command() -> None:
    """The installed command, which has the process to itself."""
    try:
        main()
    finally:
        # This spares the last collection, at exit. It is not in `main`, because a calling program
        # may rely on that collection to flush a file that it has left open.
        gc.freeze()


if __name__ == "__main__":
    main()
