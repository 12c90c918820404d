"""The `bscalc` command, and `python -m bscalc`."""

import gc


def main() -> None:
    # A one-off command is nearly all imports, and `batch` makes containers by the million.
    # Neither leaves cycles behind, so the collector's usual pace would only cost time.
    gc.set_threshold(100_000)
    try:
        from bscalc.cli import app

        app.main()
    except KeyboardInterrupt:  # before Typer is there to catch it
        raise SystemExit(130) from None
    finally:
        gc.freeze()  # spares the last collection, at exit


if __name__ == "__main__":
    main()
