"""What a workbook's XML says that openpyxl, reading it as a stream, does not. It is read first."""

import re
from collections.abc import Iterator
from typing import IO, BinaryIO, NamedTuple
from zipfile import ZipFile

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


class Archive(NamedTuple):
    sheets: dict[str, Sheet]  # by the name of the part
    has_placeholders: bool  # whether every formula has the 0 that XlsxWriter puts for its value


def inspected(file: BinaryIO, name: str) -> Archive:
    """Refuses a workbook that is too large. A zip file cannot unpack to more than it declares."""
    with ZipFile(file) as archive:
        parts = [each for each in archive.infolist() if not each.filename.startswith(_NEVER_LOADED)]
        books = [each for each in parts if re.match(r"xl/workbook.*\.xml", each.filename)]
        if not books:
            raise InputError(f"{name} {SAVE_AS_CSV}")
        if any(part.flag_bits & 1 for part in parts):
            raise InputError(f"{name} is encrypted. Open it and save a copy with no password.")
        sheets = [part for part in parts if part.filename.startswith("xl/worksheets/")]
        size = sum(part.file_size for part in parts if part.filename.endswith((".xml", ".rels")))
        if size > _MOST_BYTES:
            raise too_large(name, f"unpacks to over {_MOST_BYTES // 10**6} MB")
        if size - sum(part.file_size for part in sheets) > _MOST_BYTES_HELD:
            raise too_large(name, f"has over {_MOST_BYTES_HELD // 10**6} MB of text and styles")
        book = archive.read(books[0])
        if b"purl.oclc.org/ooxml/spreadsheetml" in book:
            raise InputError(
                f"{name} is a Strict Open XML workbook, which bscalc cannot read. "
                "Open it and save it as an ordinary Excel workbook (.xlsx), or as CSV."
            )
        cells, has_values, found = 0, False, {}
        for part in sheets:
            rows, merged = 0, []
            for block in _blocks(archive.open(part)):
                cells += block.count(b"<c ") + block.count(b"<c>")
                if cells > MOST_CELLS:
                    raise too_large(name, f"has over {MOST_CELLS:,} cells")
                rows += block.count(b"</c></row>")
                merged += re.findall(rb"<mergeCell ref=.([A-Z]+\d+:[A-Z]+\d+)", block)
                has_values = has_values or bool(re.search(rb"</f><v>(?!0?</v>)", block))
            found[part.filename] = Sheet(rows, [each.decode() for each in merged])
    # Many programs ask for a calculation on loading, but only this build number comes with zeros.
    is_marked = re.search(rb'rupBuild="4505".*fullCalcOnLoad=.(1|true)', book, re.DOTALL)
    return Archive(found, bool(is_marked) and not has_values)


def xml_blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield a part's bytes in large blocks, each of which ends between two tags."""
    with stream:
        block = stream.read(_BLOCK)
        while more := stream.read(_BLOCK):
            end = block.rfind(b"><") + 1 or len(block)
            yield block[:end]
            block = block[end:] + more
        yield block


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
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
