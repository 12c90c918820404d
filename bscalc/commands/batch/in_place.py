"""Before the output replaces the input: does it have every cell of the user's?

Both files are read from the disk again, a row at a time, apart from the pipeline. So the
answer holds whatever that has done.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import chain, compress, zip_longest

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.source.encodings import KEEP_BYTES, WINDOWS
from bscalc.commands.batch.source.header import Layout
from bscalc.commands.batch.source.lines import LONGEST_LINE, Source
from bscalc.commands.batch.source.names import MISSHAPEN, result_key
from bscalc.text.phrases import counted, quoted

_Lines = Iterator[tuple[int, list[str]]]  # the number and the cells of each that is not blank
_FIGURES = re.compile(r"[-+0-9.,eE]*")


def describe_loss(plan: Plan, source: Source, old_path: str, new_path: str) -> str | None:
    """Say what the new file lacks or changes of the old one, if anything."""
    settings = plan.settings
    if settings.format not in ("csv", "json"):
        return "The new file is no longer CSV."
    if plan.pass_for_results:
        return "A later run on the new one would leave out a column of yours."
    if source.is_guessed and not settings.same_dialect:
        return "Its encoding was a guess, and the new file is in UTF-8."
    encoding = "utf-8" if source.encoding == "ascii" else source.encoding

    def read_old() -> _Lines:
        return _read_csv(old_path, encoding, plan.layout)

    def read_new() -> _Lines:
        if settings.format == "json":
            return _read_json(new_path)
        if settings.same_dialect:
            return _read_csv(new_path, encoding, plan.layout)
        return _read_csv(new_path, "utf-8", Layout())

    try:
        first = next(_find_losses(read_old(), read_new(), plan), None)
        if not first:
            return None
        missing = sum(1 for _ in read_old()) - sum(1 for _ in read_new())
    except (csv.Error, UnicodeError):
        return "It has a quote or a character that the new file may have changed."
    line, cell = first
    fewer = f"has {counted(missing, 'line')} fewer, and " if missing > 0 else ""
    return (
        f"The new file {fewer}lacks or changes some of your cells. "
        f"The first is {quoted(cell)}, on line {line}."
    )


def _read_csv(path: str, encoding: str, layout: Layout) -> _Lines:
    csv.field_size_limit(3 * LONGEST_LINE)
    delimiter, errors = layout.delimiter, KEEP_BYTES if encoding == WINDOWS else "strict"
    with open(path, encoding=encoding, errors=errors, newline="") as file:
        if file.read(1) != "\ufeff":
            file.seek(0)
        # Up to Python 3.10, csv refuses a NUL.
        lines = enumerate((line.replace("\0", "␀") for line in file), 1)
        if layout.declaration:
            next((line for _, line in lines if line.strip()), None)
        for number, line in lines:
            cells = line.rstrip("\r\n").split(delimiter)  # which is quicker than csv
            if '"' in line:
                onward = chain([line], (more for _, more in lines))
                cells = next(
                    csv.reader(onward, delimiter=delimiter, skipinitialspace=True, strict=True)
                )
            if cells[0].strip() or "".join(cells).strip():
                yield number, cells


def _read_json(path: str) -> _Lines:
    import json

    with open(path, encoding="utf-8", newline="\n") as file:
        for number, record in enumerate(map(json.loads, file), 1):
            if number == 1:
                yield number, list(record)
            yield number, ["" if value is None else str(value) for value in record.values()]


def _find_losses(old: _Lines, new: _Lines, plan: Plan) -> Iterator[tuple[int, str]]:
    """Each line of the old file, less any earlier results, must start its line in the new one."""
    (line, header), (_, new_header) = next(old, (1, [])), next(new, (1, []))
    keys = [result_key(name) if at in plan.earlier else None for at, name in enumerate(header)]
    results = _Results(keys)
    names = results.leave_out(header)
    is_same = [header[at].strip().lower() for at in plan.earlier if at < len(header)] == plan.added
    is_a_figure = [result_key(name) != "error" for name in plan.added]
    if lost := _find_changed(names, new_header):
        yield line, lost
    for line, cells in old:
        _, new_cells = next(new, (0, []))
        if plan.earlier:
            new_results = new_cells[len(names) :]
            # Under the same question, a row that now fails may never have had that result.
            is_replaced = any(compress(new_results, is_a_figure) if is_same else new_results)
            if lost := results.find_own(cells, new_results, is_replaced):
                yield line, lost
            cells = results.leave_out(cells)
        if cells != new_cells[: len(cells)] and (lost := _find_changed(cells, new_cells)):
            yield line, lost


def _find_changed(cells: Sequence[str], new_cells: Sequence[str]) -> str | None:
    pairs = zip_longest(map(str.strip, cells), map(str.strip, new_cells), fillvalue="")
    return next((cell for cell, new_cell in pairs if cell and cell != new_cell), None)


class _Results:
    """The columns of the old file that hold an earlier run's results."""

    def __init__(self, keys: Sequence[str | None]) -> None:
        self._is_own = [key is None for key in keys]
        self._sides: list[tuple[int, int]] = []  # where each one's figures start, and its error
        start = 0
        for position, key in enumerate(keys):
            if key == "error":
                self._sides.append((start, position))
            if key in (None, "error"):
                start = position + 1

    def leave_out(self, cells: list[str]) -> list[str]:
        """In a row that is too short, any cell may be the user's."""
        width = len(self._is_own)
        return cells if len(cells) < width else [*compress(cells, self._is_own), *cells[width:]]

    def find_own(
        self, cells: Sequence[str], new_results: Sequence[str], is_replaced: bool
    ) -> str | None:
        """Find what the user has put among them: a word, say, or a sum in a row of totals.

        A side has figures or an error, never both. An error is a sentence, but that of a misshapen
        row may end in the cells that were cut off.
        """
        for start, end in self._sides if len(cells) >= len(self._is_own) else ():
            figures, error = "".join(cells[start:end]), cells[end]
            if figures and (error or not (is_replaced and _FIGURES.fullmatch(figures))):
                filled = list(filter(None, cells[start : end + 1]))
                return next((cell for cell in filled if not _FIGURES.fullmatch(cell)), filled[0])
            is_plain = error.endswith((".", "?")) and not error.startswith(MISSHAPEN)
            if error and not is_plain and error not in new_results:
                return error
        return None
