"""Tables of cases, for people: a row for each value of one input, or a grid over two."""

from collections.abc import Collection, Mapping, Sequence
from math import isclose
from typing import NamedTuple

from bscalc.display.screen import Screen, TableColumn
from bscalc.questions.cases import Record
from bscalc.text.figures import echoed, figure, percent, trimmed

_MARK = "→"


class Captions(NamedTuple):
    """What to call things in a table of cases."""

    inputs: Mapping[str, str]  # each title, where it is not just the key
    results: Mapping[str, tuple[str, str]]  # each label and unit
    given: Mapping[str, float]  # the value to mark, of each input that was given as well
    digits: int | None
    signed: Collection[str] = ()  # the results whose gains and losses are coloured
    labels: Mapping[str, Sequence[str]] = {}  # in place of an input's values

    def label(self, key: str, index: int, value: float) -> str:
        """Write one of an input's values, with a mark if it is the one that was given."""
        text = self.labels[key][index] if key in self.labels else write_input(key, value)
        return f"{_MARK} {text}" if self.is_given(key, value) else text

    def title(self, key: str) -> str:
        return self.inputs.get(key, key.capitalize())

    def is_given(self, key: str, value: float) -> bool:
        return key in self.given and isclose(value, self.given[key], rel_tol=1e-12)

    def column(self, title: str, key: str, records: Sequence[Record]) -> TableColumn:
        cells = [figure(each.values[key], self.digits) for each in records]
        return TableColumn(title, cells, "signed" if key in self.signed else "number")


def draw_cases(screen: Screen, records: Sequence[Record], captions: Captions, across: int) -> None:
    """Draw a table for each side. `across` counts the second input's values, if there is one."""
    keys = list(records[0].values)
    by_side = [[each for each in records if each.side == side] for side in _list_sides(records)]
    if across:
        keys = keys[:1]
        for own in by_side:
            _draw_grid(screen, own, captions, across)
    elif len(keys) == 1 and len(by_side) > 1:
        _draw_sides_together(screen, by_side, keys[0], captions)
    else:
        for own in by_side:
            _draw_side(screen, own, captions, is_named=len(by_side) > 1)
    units = (captions.results[key] for key in keys)
    screen.facts([(f"{label}:", unit) for label, unit in units if unit])


def _draw_sides_together(
    screen: Screen, by_side: Sequence[Sequence[Record]], key: str, captions: Captions
) -> None:
    label = captions.results[key][0].lower()
    columns = [captions.column(f"{str(own[0].side).title()} {label}", key, own) for own in by_side]
    _draw_rows(screen, by_side[0], columns, captions)


def _draw_side(
    screen: Screen, records: Sequence[Record], captions: Captions, is_named: bool
) -> None:
    if is_named:
        screen.line(str(records[0].side).title(), "bold")
    columns = [captions.column(captions.results[key][0], key, records) for key in records[0].values]
    _draw_rows(screen, records, columns, captions)


def _list_sides(records: Sequence[Record]) -> list[str | None]:
    return list(dict.fromkeys(each.side for each in records[:2]))


def _draw_grid(screen: Screen, records: Sequence[Record], captions: Captions, across: int) -> None:
    first = records[0]
    key, (_, second) = next(iter(first.values)), first.inputs
    label = captions.results[key][0]
    what = f"{first.side.title()} {label.lower()}" if first.side else label
    screen.prose(f"{what}, with {captions.title(second).lower()} across", "bold")
    columns = []
    for start, record in enumerate(records[:across]):
        title = captions.label(second, start, record.inputs[second])
        columns.append(captions.column(title, key, records[start::across]))
    _draw_rows(screen, records[::across], columns, captions)


def _draw_rows(
    screen: Screen, rows: Sequence[Record], columns: Sequence[TableColumn], captions: Captions
) -> None:
    """Draw the columns after one that has the first input."""
    key = next(iter(rows[0].inputs))
    values = [each.inputs[key] for each in rows]
    marked = {at for at, value in enumerate(values) if captions.is_given(key, value)}
    cells = [captions.label(key, at, value) for at, value in enumerate(values)]
    screen.table([TableColumn(captions.title(key), cells), *columns], stress=marked)


def write_input(key: str, value: float) -> str:
    if key in ("vol", "rate"):
        return percent(value)
    return trimmed(value, 4) if key == "days" else echoed(value)
