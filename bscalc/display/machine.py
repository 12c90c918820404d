"""Output for programs: bare numbers, CSV and JSON."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from bscalc.core.carry import Dividends, DroppingDividends, ForeignRate, Yield
from bscalc.core.option import Option, Side, exercise_of
from bscalc.core.sensitivities import Values
from bscalc.results.values import shared_terms
from bscalc.text.figures import UNDEFINED, figure


def bare(rows: Iterable[Values], digits: int | None) -> str:
    """Tab-separated. An empty field would shift the rest under the shell's `read`."""
    return "".join("\t".join(cells(row.values(), digits, UNDEFINED)) + "\n" for row in rows)


def cells(values: Iterable[float | None], digits: int | None, undefined: str = "") -> list[str]:
    """Unless rounded, each is the shortest text that reads back as the same float."""
    text = repr if digits is None else partial(figure, digits=digits)
    return [undefined if value is None else text(value) for value in values]


def as_csv(rows: Iterable[Sequence[str]]) -> str:
    """For cells that need no quoting, or already have it."""
    return "\n".join([*map(",".join, rows), ""])


def sides_csv(sides: Mapping[Side, Values], digits: int | None) -> str:
    header = ["side", *next(iter(sides.values()))]
    return as_csv([header, *([side, *cells(row.values(), digits)] for side, row in sides.items())])


def rounded(value: float | None, digits: int | None) -> float | None:
    return value if value is None or digits is None else round(value, digits) + 0.0


def all_rounded(values: Values, digits: int | None) -> Values:
    return {key: rounded(value, digits) for key, value in values.items()}


def as_json(
    option: Option, raw: bool, body: Mapping[Any, object], unknown: Collection[str] = ()
) -> str:
    """The document that every command shares, followed by the command's own `body`.

    `unknown` names the fields of the option that were not given. They and what needs them are null.
    """
    import json

    document = {
        "model": option.carry.model,
        **({"div_model": "spot"} if isinstance(option.carry, DroppingDividends) else {}),
        "exercise": exercise_of(option),
        "scaling": "raw" if raw else "display",
        "inputs": _inputs(option) | dict.fromkeys(unknown),
        **({} if "strike" in unknown else _terms(option, unknown)),
        **body,
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def _terms(option: Option, unknown: Collection[str]) -> Values:
    return shared_terms(option) | dict.fromkeys(("d1", "d2") if unknown else ())


def _inputs(option: Option) -> dict[str, object]:
    inputs = {key: getattr(option, key) for key in ("spot", "strike", "vol", "rate", "years")}
    carry = option.carry
    if isinstance(carry, Yield):
        inputs["foreign_rate" if isinstance(carry, ForeignRate) else "yield"] = carry.rate
    elif isinstance(carry, Dividends):
        inputs["dividends"] = [dividend._asdict() for dividend in carry.due(option.years)]
    return inputs
