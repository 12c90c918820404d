"""Rich output that fits the terminal it is given, and never cuts a number."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TextIO

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from bscalc.display.symbols import in_ascii, is_unicode
from bscalc.text.figures import UNDEFINED

ACCENT = "bold cyan"
_MARGIN = 3  # a column's padding and its rule
_GAP = "   "


class TableColumn(NamedTuple):
    title: str
    cells: Sequence[str]
    # Only prose may wrap. A signed number is green for a gain and red for a loss.
    kind: Literal["label", "number", "signed", "prose"] = "number"

    @property
    def least_width(self) -> int:
        pieces = [self.title, *self.cells]
        if self.kind == "prose":
            pieces = " ".join(pieces).split()
        return max(map(cell_len, pieces), default=0)


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # Rich would exit with 1, which here means "the answer is no"


class Screen:
    """Everything is passed to Rich as Text, so nothing a user typed is read as markup."""

    def __init__(self, stream: TextIO, is_plain: bool = False) -> None:
        """A screen that `is_plain` has no colour, even where the environment forces it."""
        self._console = _Console(
            file=stream,
            force_terminal=False if is_plain else None,
            highlight=False,
            markup=False,
            emoji=False,
        )
        if self._console.is_dumb_terminal:  # whose size Rich would take to be 80 by 25
            self._console.size = Console(force_terminal=False).size
        self.unicode = is_unicode(stream)
        self.width, self.height = self._console.size

    def spelled(self, text: str) -> str:
        return text if self.unicode else in_ascii(text)

    def line(self, text: str | Text = "", style: str = "") -> None:
        """Print one line, left whole even if the terminal has to fold it."""
        whole = text if isinstance(text, Text) else Text(self.spelled(text), style)
        self._console.print(whole, soft_wrap=True)

    def prose(self, text: str, style: str = "", indent: int = 0, hang: int = 0) -> None:
        """Print text, wrapped at spaces. Lines after the first are indented by `hang` more."""
        for number, words in enumerate(
            _fill(self.spelled(text).split(" "), self.width - indent, 1, hang)
        ):
            self.line(" " * (indent + (hang if number else 0)) + " ".join(words), style)

    def facts(
        self,
        facts: Sequence[tuple[str, str]],
        indent: int = 0,
        styles: Mapping[str, str] | None = None,
    ) -> None:
        """Print names and values, as many to a line as fit. A name is dim unless it is in
        `styles`."""
        texts = {}
        for name, value in facts:
            style = (styles or {}).get(name, "dim")
            text = Text.assemble((self.spelled(name), style), " ", self.spelled(value))
            texts[text.plain] = text
        for group in _fill(list(texts), self.width - indent, len(_GAP)) if texts else ():
            if cell_len(group[0]) > self.width - indent:
                self.prose(group[0], indent=indent, hang=2)
            else:
                self.line(Text(" " * indent) + Text(_GAP).join(texts[fact] for fact in group))

    def table(self, columns: Sequence[TableColumn], stress: Collection[int] = ()) -> None:
        """Print a table, with the rows in `stress` picked out.

        One too wide for the terminal is split into several, each led by the first column.
        """
        first, *rest = (self._prepare(column) for column in columns)
        room = self.width - 1 - first.least_width - _MARGIN
        panels: list[list[TableColumn]] = [[]]
        for column in rest:
            if panels[-1] and sum(c.least_width + _MARGIN for c in (*panels[-1], column)) > room:
                panels.append([])
            panels[-1].append(column)
        for panel in panels:
            if not panel or panel[0].least_width + _MARGIN <= room:
                self._console.print(_build_table([first, *panel], stress))
                continue
            self.line(panel[0].title, "bold")
            for label, cell in zip(first.cells, panel[0].cells, strict=True):
                self.prose(f"{label} {cell.strip()}", hang=1)

    def has_room_for(self, columns: Sequence[TableColumn]) -> bool:
        return sum(self._prepare(each).least_width + _MARGIN for each in columns) < self.width

    def narrow_table(self, columns: Sequence[TableColumn]) -> None:
        """Print a table with no rules, which takes less room."""
        prepared = [self._prepare(each) for each in columns]
        rows = zip(*([each.title, *each.cells] for each in prepared), strict=True)
        for number, row in enumerate(rows):
            cells = (cell.ljust(x.least_width) for cell, x in zip(row, prepared, strict=True))
            self.line("  ".join(cells).rstrip(), "" if number else "bold")

    def _prepare(self, column: TableColumn) -> TableColumn:
        title, *cells = map(self.spelled, (column.title, *column.cells))
        if column.kind in ("number", "signed"):
            cells = _align_points(cells)
            width = max(map(len, (title, *cells)))
            title, *cells = (text.rjust(width) for text in (title, *cells))
        return TableColumn(title, cells, column.kind)


def _fill(pieces: Sequence[str], width: int, gap: int, hang: int = 0) -> Iterator[list[str]]:
    """Group whole pieces into lines."""
    line: list[str] = []
    for piece in pieces:
        if line and sum(cell_len(each) + gap for each in line) + cell_len(piece) > width:
            yield line
            line, width, hang = [], width - hang, 0
        line.append(piece)
    yield line


def _align_points(cells: Sequence[str]) -> list[str]:
    """Pad numbers so that their decimal points line up. A missing one is only set to the right."""
    parts = {cell: cell.partition(".") for cell in cells if cell != UNDEFINED}
    left = max((len(whole) for whole, _, _ in parts.values()), default=0)
    right = max((len(point + fraction) for _, point, fraction in parts.values()), default=0)
    padded = {
        cell: whole.rjust(left) + (point + fraction).ljust(right)
        for cell, (whole, point, fraction) in parts.items()
    }
    return [padded.get(cell, cell) for cell in cells]


def _build_table(columns: Sequence[TableColumn], stress: Collection[int]) -> Table:
    table = Table(box=box.ROUNDED, border_style="dim", header_style="bold")
    for column in columns:
        prose = column.kind == "prose"
        table.add_column(Text(column.title), no_wrap=not prose, style="dim" if prose else "")
    for index in range(len(columns[0].cells)):
        style = ACCENT if index in stress else ""
        table.add_row(*(_style_cell(each.cells[index], each.kind, style) for each in columns))
    return table


def _style_cell(text: str, kind: str, row_style: str) -> Text:
    if kind == "signed" and any(digit in text for digit in "123456789"):
        return Text(text, f"{row_style} {'red' if text.lstrip()[0] == '-' else 'green'}")
    return Text(text, "" if kind == "prose" else row_style)
