"""What a workbook's XML says that openpyxl, reading it as a stream, does not. It is read first."""

import re
from collections.abc import Iterator
from typing import IO, BinaryIO, NamedTuple
from zipfile import ZipFile, ZipInfo

from bscalc.commands.batch.source.lines import SAVE_AS_CSV
from bscalc.core.errors import InputError

MOST_CELLS = 5_000_000
_MOST_BYTES = 400_000_000  # unpacked
_MOST_BYTES_HELD = 50_000_000  # of them outside the sheets, which openpyxl keeps in memory
_BLOCK = 1 << 20
_NEVER_LOADED = (
    "xl/pivotCache/",
    "xl/externalLinks/",
    "xl/calcChain",
    "xl/drawings/",
    "customXml/",
)


class Sheet(NamedTuple):
    rows: int  # that have a value
    merged: list[str]  # ranges, as in G2:G4
    cells: int = 0
    has_results: bool = False  # whether any formula has a saved value other than 0


class Archive(NamedTuple):
    sheets: dict[str, Sheet]  # by the name of the part
    has_placeholders: bool  # whether every formula has the 0 that XlsxWriter puts for its value


def inspect_archive(file: BinaryIO, name: str) -> Archive:
    """Read what is needed of the XML. Refuse a workbook that is too large, or another kind."""
    with ZipFile(file) as archive:
        parts = [each for each in archive.infolist() if not each.filename.startswith(_NEVER_LOADED)]
        sheet_parts = [part for part in parts if part.filename.startswith("xl/worksheets/")]
        book_part = next((x for x in parts if re.match(r"xl/workbook.*\.xml", x.filename)), None)
        if not book_part:
            raise InputError(f"{name} {SAVE_AS_CSV}")
        _require_readable(name, parts, sheet_parts)
        book = archive.read(book_part)
        if b"purl.oclc.org/ooxml/spreadsheetml" in book:
            raise InputError(
                f"{name} is a Strict Open XML workbook, which bscalc cannot read. "
                "Open it and save it as an ordinary Excel workbook (.xlsx), or as CSV."
            )
        sheets = {part.filename: _inspect_sheet(archive.open(part)) for part in sheet_parts}
    if sum(each.cells for each in sheets.values()) > MOST_CELLS:
        raise too_large(name, f"has over {MOST_CELLS:,} cells")
    # Many programs ask for a calculation on loading, but only this build number comes with zeros.
    is_marked = re.search(rb'rupBuild="4505".*fullCalcOnLoad=.(1|true)', book, re.DOTALL)
    return Archive(sheets, bool(is_marked) and not any(x.has_results for x in sheets.values()))


def _require_readable(name: str, parts: list[ZipInfo], sheets: list[ZipInfo]) -> None:
    """A zip file cannot unpack to more than it declares, so its sizes can be trusted."""
    if any(part.flag_bits & 1 for part in parts):
        raise InputError(f"{name} is encrypted. Open it and save a copy with no password.")
    size = sum(part.file_size for part in parts if part.filename.endswith((".xml", ".rels")))
    if size > _MOST_BYTES:
        raise too_large(name, f"unpacks to over {_MOST_BYTES // 10**6} MB")
    if size - sum(part.file_size for part in sheets) > _MOST_BYTES_HELD:
        raise too_large(name, f"has over {_MOST_BYTES_HELD // 10**6} MB of text and styles")


def _inspect_sheet(stream: IO[bytes]) -> Sheet:
    rows, cells, merged, has_results = 0, 0, [], False
    for block in _read_unprefixed(stream):
        rows += block.count(b"</c></row>")
        cells += block.count(b"<c ") + block.count(b"<c>")
        merged += re.findall(rb"<mergeCell ref=.([A-Z]+\d+:[A-Z]+\d+)", block)
        has_results = has_results or bool(re.search(rb"</f><v>(?!0?</v>)", block))
        if cells > MOST_CELLS:
            break
    return Sheet(rows, [each.decode() for each in merged], cells, has_results)


def xml_blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield a part's bytes in large blocks, each of which ends between two tags."""
    with stream:
        block = stream.read(_BLOCK)
        while more := stream.read(_BLOCK):
            end = block.rfind(b"><") + 1 or len(block)
            yield block[:end]
            block = block[end:] + more
        yield block


def _read_unprefixed(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield a sheet's blocks without any prefix on the tags, as in <x:c>."""
    root = None
    for number, block in enumerate(xml_blocks(stream)):
        if not number:
            root = re.search(rb"<(\w+:)worksheet", block[:4096])
        if root:
            block = block.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</")
        yield block


def too_large(name: str, how: str) -> InputError:
    return InputError(f"{name} {how}, the limit for a workbook. Save the sheet as CSV.")
