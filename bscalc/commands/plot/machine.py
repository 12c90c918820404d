"""A result against an input, for programs."""

from collections.abc import Sequence

from bscalc.commands.plot.curve import Curve
from bscalc.display import machine


def curve_for_programs(curve: Curve, form: str, only: Sequence[str], digits: int | None) -> str:
    axis, points = curve.axis.key, curve.defined
    if form == "json":
        rows = [{axis: x, **machine.all_rounded(values, digits)} for x, values in points]
        return machine.as_json(
            curve.problem.option, curve.raw, {"side": curve.side, "points": rows}
        )
    if form == "csv":
        cells = ([repr(x), *machine.cells(values.values(), digits)] for x, values in points)
        return machine.as_csv([[axis, *curve.keys], *cells])
    return machine.bare(({key: values.get(key, x) for key in only} for x, values in points), digits)
