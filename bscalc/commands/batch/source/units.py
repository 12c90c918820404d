"""Whether a column of bare vols or rates can be taken as decimals."""

from collections.abc import Iterator, Sequence

from bscalc.commands.batch.source.cells import REMEDIES, Column, Rows
from bscalc.commands.batch.source.names import folded, meaning_of
from bscalc.core.errors import InputError
from bscalc.reading.fields import LIMITS


def check_units(column: Column, header: Sequence[str], rows: Rows) -> Iterator[str]:
    """Refuse a column that looks like percentages without their sign; yield lesser doubts.

    Failing just its large cells would not do: the 0.5 among 8s and 6s would be priced as 50%.
    """
    sizes = bare_sizes(column, rows)
    if column.style.bare == "percent" and column.key == "vol" and sizes and max(sizes) < 1:
        yield (
            f"{column.label} is read as percentages, so its vols are all below 1%. "
            "If it holds decimals, add --decimal vol."
        )
    if column.style.bare or not sizes:
        return
    limits = LIMITS[column.key]
    may_be_volume = folded(column.name) == "vol" and all(size.is_integer() for size in sizes)
    is_chain = any(each and each.key in ("bid", "last") for each in map(meaning_of, header))
    mostly_large = 2 * sum(size >= limits.doubtful for size in sizes) > len(sizes)
    if (mostly_large and max(sizes) >= limits.refused) or (may_be_volume and is_chain):
        volume = " If it is trading volume, add --col vol=none, or name the true column."
        raise InputError(
            f"{column.label} has values like {max(sizes):g} with no % sign. "
            "To settle its unit, "
            f"{REMEDIES['bare'].format(key=column.key)}.{volume * may_be_volume}"
        )


def bare_sizes(column: Column, rows: Rows) -> list[float]:
    """The size of each number that is typed without a % sign, zeros aside."""
    cells = [row[column.position] for row in rows if "%" not in row[column.position]]
    values = column.styled(bare="decimal").read(cells).values
    return [abs(value) for value in values if value and isinstance(value, float)]
