"""A line chart. plotille draws the curves; the axes are drawn here, for their round ticks."""

from collections.abc import Sequence
from math import ceil, floor, inf, log10
from typing import NamedTuple

from plotille import Canvas
from rich.text import Text

from bscalc.display.screen import Screen
from bscalc.text.figures import figure
from bscalc.text.ticks import round_step

Point = tuple[float, float | None]  # None breaks the line

_AROUND = 11  # lines of the terminal left for the inputs, the labels and the prompt
_NO_DOTS = 0x2800  # the first braille character; each bit above it is a dot
_ALL_DOTS, _LEFT_DOTS = 0xFF, 0x47  # keeping only those on the left makes a line dotted
_FEWEST_ROWS, _MOST_ROWS = 7, 40
_FEWEST_COLUMNS, _MOST_COLUMNS = 10, 200


class Chart(NamedTuple):
    x_label: str
    y_label: str
    solid_label: str
    solid: Sequence[Point]
    dotted_label: str
    dotted: Sequence[Point]  # may be empty
    today: Point | None
    today_label: str


class _Frame(NamedTuple):
    """The plotting area. Each end of each range lies at the centre of a character."""

    columns: int
    rows: int
    left: float
    right: float
    bottom: float
    top: float

    def column(self, x: float) -> float:
        return (x - self.left) / (self.right - self.left) * (self.columns - 1)

    def row(self, y: float) -> float:
        return (y - self.bottom) / (self.top - self.bottom) * (self.rows - 1)


class _Scale(NamedTuple):
    """The upright axis."""

    step: float  # between ticks
    spacing: int  # a whole number of rows, so that each tick is true
    rows: range  # counted from 0 on the axis


def draw_chart(screen: Screen, chart: Chart) -> None:
    step, spacing, rows = _choose_scale(chart, screen.height)
    bottom, top = (step * row / spacing for row in (rows[0], rows[-1]))
    ticks = {row - rows[0]: step * (row // spacing) for row in rows if not row % spacing}
    labels = dict(zip(ticks, _label_ticks(list(ticks.values()), step), strict=True))
    margin = max(map(len, labels.values()))
    columns = min(max(screen.width - margin - 3, _FEWEST_COLUMNS), _MOST_COLUMNS)
    (left, _), (right, _) = chart.solid[0], chart.solid[-1]
    frame = _Frame(columns, len(rows), left, right, bottom, top)

    screen.line()
    screen.prose(chart.y_label, "bold")
    for row, line in zip(reversed(range(frame.rows)), _paint(chart, frame, screen), strict=True):
        rule = screen.spelled("┤" if row in labels else "│")
        screen.line(Text.assemble(labels.get(row, "").rjust(margin), " ", (rule, "dim"), line))
    rule, numbers = _lay_out_x_axis(frame, margin + 2)
    screen.line(rule, "dim")
    screen.line(numbers)
    screen.line(chart.x_label.center(columns + 2 * margin).rstrip(), "bold")
    _draw_legend(screen, chart)


def _draw_legend(screen: Screen, chart: Chart) -> None:
    solid, dotted = ("⠤⠤⠤", "⠄⠄⠄") if screen.unicode else ("***", "...")
    legend = [(solid, chart.solid_label)]
    if chart.dotted:
        legend.append((dotted, chart.dotted_label))
    if chart.today:
        legend.append(("●", chart.today_label))
    screen.facts(legend, styles={solid: "cyan", dotted: "yellow", "●": "magenta"})


def _choose_scale(chart: Chart, screen_height: int) -> _Scale:
    """Of the scales with five to eight ticks, return the one that gives the curve most rows."""
    heights = [y for _, y in (*chart.solid, *chart.dotted) if y is not None]
    most_rows = min(max(screen_height - _AROUND, _FEWEST_ROWS), _MOST_ROWS)
    low, high = _give_room(min(heights), max(heights))
    scales = (_fit_scale(low, high, most_ticks, most_rows) for most_ticks in range(5, 9))
    return max(scales, key=lambda each: each.spacing / each.step)


def _fit_scale(low: float, high: float, most_ticks: int, most_rows: int) -> _Scale:
    step = round_step(high - low, most_ticks)
    for spacing in range(most_rows, 0, -1):
        rows = range(floor(low / step * spacing + 1e-9), ceil(high / step * spacing - 1e-9) + 1)
        if len(rows) <= most_rows:
            break
    return _Scale(step, spacing, rows)


def _give_room(low: float, high: float) -> tuple[float, float]:
    """Return a range that has some height, even for a flat line."""
    if high - low > max(1e-9 * max(abs(low), abs(high)), 1e-290):
        return low, high
    room = abs(high) / 10 if abs(high) > 1e-290 else 1.0
    return low - room, high + room


_Cell = tuple[str, str]  # a character and its style


def _paint(chart: Chart, frame: _Frame, screen: Screen) -> list[Text]:
    """Return the plotting area, top row first. Where layers meet, the later one shows."""
    cells = [[(" ", "")] * frame.columns for _ in range(frame.rows)]
    if frame.bottom < 0 < frame.top:
        cells[-1 - round(frame.row(0))] = [(screen.spelled("┈"), "dim")] * frame.columns
    x, y = chart.today or (inf, None)
    if on_chart := frame.left <= x <= frame.right:
        for row in cells:
            row[round(frame.column(x))] = (screen.spelled("┊"), "dim")
    dotted, solid = (None, None) if screen.unicode else (".", "*")
    _overlay(cells, _trace(chart.dotted, frame), _LEFT_DOTS, dotted, "yellow")
    _overlay(cells, _trace(chart.solid, frame), _ALL_DOTS, solid, "cyan")
    if on_chart and y is not None and frame.bottom <= y <= frame.top:
        cells[-1 - round(frame.row(y))][round(frame.column(x))] = (screen.spelled("●"), "magenta")
    lines = [Text.assemble(*row) for row in cells]
    for text in lines:
        text.rstrip()
    return lines


def _overlay(
    cells: list[list[_Cell]], braille: list[str], mask: int, marker: str | None, colour: str
) -> None:
    """Put a curve on the cells, as the dots that the mask keeps or else as a plain marker."""
    for row, line in zip(cells, braille, strict=True):
        for column, char in enumerate(line):
            if dots := (ord(char) - _NO_DOTS) & mask:
                row[column] = (marker or chr(_NO_DOTS + dots), colour)


def _trace(points: Sequence[Point], frame: _Frame) -> list[str]:
    canvas = Canvas(frame.columns, frame.rows, 0, 0, frame.columns, frame.rows)
    previous = None
    for x, y in points:
        # The offsets are to the middle of a character's two by four dots.
        here = None if y is None else (frame.column(x) + 0.25, frame.row(y) + 0.375)
        if here:
            canvas.line(*(previous or here), *here)
        previous = here
    return canvas.plot().splitlines()


def _lay_out_x_axis(frame: _Frame, indent: int) -> tuple[str, str]:
    """Return the rule with its ticks, and the numbers under it."""
    span = frame.right - frame.left
    step = round_step(span, max(frame.columns // 9, 2))
    first, last = ceil(frame.left / step - 1e-9), floor(frame.right / step + 1e-9)
    ticks = [number * step for number in range(first, last + 1)]
    rule, numbers = ["─"] * frame.columns, ""
    for tick, label in zip(ticks, _label_ticks(ticks, step), strict=True):
        column = round(frame.column(tick))
        rule[column] = "┬"
        start = min(indent + column - len(label) // 2, indent + frame.columns + 1 - len(label))
        if start > len(numbers):
            numbers = numbers.ljust(start) + label
    return "└".rjust(indent) + "".join(rule), numbers


def _label_ticks(ticks: Sequence[float], step: float) -> list[str]:
    """Write each tick with just the digits that the step needs."""
    mantissa, _, exponent = f"{step:.1e}".partition("e")
    last_place = int(exponent) - (not mantissa.endswith("0"))
    largest = max(map(abs, ticks), default=0) or step
    if 1e-5 <= largest < 1e9:
        return [figure(tick, max(-last_place, 0)) for tick in ticks]
    digits = max(floor(log10(largest)) - last_place, 0)
    return [f"{tick:.{digits}e}" if abs(tick) > step / 2 else "0" for tick in ticks]
