"""Output for programs: bare numbers, CSV and JSON."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from bscalc.core.carry import Dividends, DroppingDividends, ForeignRate, Yield
from bscalc.core.option import Option, exercise_of
from bscalc.problem.model import Problem
from bscalc.results.by_formula import shared_terms
from bscalc.text.figures import UNDEFINED, figure

Figures = float | list[float] | None  # a list is several answers, such as break-evens
Row = Mapping[str, Figures | str]  # text is a label, and is never rounded


def as_bare(rows: Iterable[Row], digits: int | None) -> str:
    """Write tab-separated lines. An empty field would shift the rest under the shell's `read`."""
    return "".join("\t".join(_cells(row, digits, UNDEFINED)) + "\n" for row in rows)


def as_csv(rows: Sequence[Row], digits: int | None) -> str:
    lines = [list(rows[0]), *(_cells(row, digits, "") for row in rows)]
    return "".join(",".join(f'"{c}"' if "," in c else c for c in line) + "\n" for line in lines)


def _cells(row: Row, digits: int | None, undefined: str) -> Iterator[str]:
    for value in row.values():
        if isinstance(value, str):
            yield value
        else:
            yield ",".join(cells(figures_in(value), digits, undefined)) or undefined


def figures_in(value: Figures) -> Sequence[float | None]:
    return value if isinstance(value, list) else [value]


def cells(values: Sequence[float | None], digits: int | None, undefined: str = "") -> list[str]:
    """Write each value. Unless rounded, it is the shortest text that reads back as that float."""
    if digits is None:
        return [undefined if value is None else f"{value!r}" for value in values]
    return [undefined if value is None else figure(value, digits) for value in values]


def rounded(value: float | None, digits: int | None) -> float | None:
    return value if value is None or digits is None else round(value, digits) + 0.0


def all_rounded(values: Mapping[str, Figures], digits: int | None) -> dict[str, object]:
    return {
        key: [rounded(each, digits) for each in value]
        if isinstance(value, list)
        else rounded(value, digits)
        for key, value in values.items()
    }


def as_json(problem: Problem, raw: bool, body: Mapping[str, object]) -> str:
    """Write the document that every command shares, followed by the command's own `body`.

    An input that was not given is null, and so is whatever needs it.
    """
    import json

    option, unknown = problem.option, problem.unknown
    document = {
        "model": option.carry.model,
        **({"div_model": "spot"} if isinstance(option.carry, DroppingDividends) else {}),
        "exercise": exercise_of(option),
        "scaling": "raw" if raw else "display",
        "inputs": _inputs(option)
        | dict.fromkeys("years" if key == "time" else key for key in unknown),
        **({} if "strike" in unknown else shared_terms(option, unknown)),
        **body,
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def _inputs(option: Option) -> dict[str, object]:
    inputs = {key: getattr(option, key) for key in ("spot", "strike", "vol", "rate", "years")}
    carry = option.carry
    if isinstance(carry, Yield):
        inputs["foreign_rate" if isinstance(carry, ForeignRate) else "yield"] = carry.rate
    elif isinstance(carry, Dividends):
        inputs["dividends"] = [dividend._asdict() for dividend in carry.due(option.years)]
    return inputs
