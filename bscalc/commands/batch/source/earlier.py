"""A table that is the output of an earlier run: its results, its errors and its decimal mark."""

import re
from collections import Counter
from collections.abc import Sequence

from bscalc.commands.batch.source.cells import Rows
from bscalc.commands.batch.source.kinds import KINDS
from bscalc.commands.batch.source.names import error_columns, look_up_sided_name, result_key
from bscalc.commands.batch.source.stored import Stored
from bscalc.core.errors import InputError
from bscalc.reading.numbers import detect_mark, is_number
from bscalc.reading.reader import UNSETTLED
from bscalc.text.phrases import quoted


def find_earlier_results(header: Sequence[str], rows: Rows) -> list[int]:
    """They are an unbroken run of results' names, which ends in a column of errors, in words.

    Any other column is the user's own, whatever its name.
    """
    found: set[int] = set()
    for position in error_columns(header):
        if not any(is_number(row[position]) for row in rows):
            while position >= 0 and result_key(header[position]):
                found.add(position)
                position -= 1
    return sorted(found)


def find_output_mark(
    header: Sequence[str], rows: Rows, delimiter: str, flag: str | None, keeps_dialect: bool
) -> str | None:
    """Return the decimal mark that an earlier run wrote the table with, if that is known.

    A spreadsheet may have formatted the results since, so 5,979 shows no mark.
    """
    figures = [at for at in find_earlier_results(header, rows) if result_key(header[at]) != "error"]
    results = [row[at] for row in rows for at in figures]
    shown = Counter(map(_detect_result_mark, results))
    if shown["."] or shown[","]:
        return "," if shown[","] > shown["."] else "."
    if not figures or delimiter != ",":
        return None
    if has_dots := "." in "".join(results):  # Up to 1.4.0, a failed row kept its commas.
        rows = [row for row in rows if any(row[at] for at in figures)]
    numbers = _list_numbers(header, rows, figures)
    marks = set(map(detect_mark, numbers))
    if "." in marks and "," not in marks:
        return "."
    has_commas = "," in "".join(numbers) or (flag == "," and keeps_dialect and not has_dots)
    # Such as a 4,5% beside a result of 3.403, or no comma at all beside one of 927,425.
    disagree = has_dots and not keeps_dialect if has_commas else "," in "".join(results)
    dotted = [each for each in numbers if "." in each and detect_mark(each) == UNSETTLED]
    if disagree and dotted and flag != ".":
        raise InputError(
            f"the results and the inputs do not settle {quoted(min(dotted))}. If its dot is a "
            "decimal point, use --decimal-mark point. If it marks thousands, use --decimal-mark "
            "comma with --dialect same."
        )
    return None if has_commas else "."


def _detect_result_mark(cell: str) -> str | None:
    """Look past any currency or brackets. A workbook's number has only one reading."""
    if isinstance(cell, Stored):
        return "." if "." in cell else None
    return detect_mark(re.sub(r"^\D+|\D+$", "", cell))


def _list_numbers(header: Sequence[str], rows: Rows, results: Sequence[int]) -> set[str]:
    """A cell that could not be read kept its comma, so it says nothing of the others."""
    errors = error_columns(header)
    return {
        cell
        for row in rows
        for at, cell in enumerate(row)
        if at not in results and is_number(cell) and not blames(read_error(row, errors), header[at])
    }


def read_error(row: Sequence[str], errors: Sequence[int]) -> str:
    """Return why the row failed, for either side. It is empty if the row was priced."""
    return " ".join(row[at] for at in errors).strip()


def blames(error: str, name: str) -> bool:
    """Say whether an error quotes a cell of this column, or calls it empty.

    Those words are part of the stored format.
    """
    meaning = look_up_sided_name(name)
    is_empty = bool(meaning and f"the {KINDS[meaning.key].slot} is empty" in error)
    return is_empty or f" {name.strip()} '" in f" {error}"
