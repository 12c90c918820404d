"""A workbook opened for its cells alone.

openpyxl refuses a whole workbook for any oddity in a font, a fill, a filter or a print setting,
and other programs write many. None of those bears on a value, so openpyxl is never shown them.
"""

import io
import re
from collections.abc import Collection, Iterator
from itertools import chain
from typing import IO, Any, BinaryIO, cast
from xml.etree import ElementTree
from zipfile import ZipFile

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.xml.constants import SHARED_STRINGS

from bscalc.commands.batch.source.archive import xml_blocks

# The elements that bear on values, and the attributes of each that do.
_KEPT = {
    "workbookPr": ["date1904"],
    "sheets": [],
    "sheet": ["name", "sheetId", "state", "id"],
    "numFmts": [],
    "numFmt": ["numFmtId", "formatCode"],
    "cellXfs": [],
    "xf": ["numFmtId"],
}


def load_cells(file: BinaryIO, saved_values: bool) -> Any:
    """Return a read-only workbook, with each formula's text or else its saved value."""
    reader: Any = ExcelReader(file, read_only=True, data_only=saved_values, keep_links=False)
    reader.archive = _TrimmedArchive(file)
    reader.read_chartsheet = lambda *_: None
    reader.read_manifest()
    reader.shared_strings = list(_read_strings(reader))
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    reader.read_worksheets()
    return reader.wb


def _read_strings(reader: Any) -> Iterator[str]:
    """Yield each shared text with its escapes. openpyxl would take out only that of an underscore,
    which turns the text a_x000D_b into an escape."""
    if part := reader.package.find(SHARED_STRINGS):
        with reader.archive.open(part.PartName[1:]) as xml:
            for _, element in ElementTree.iterparse(xml):
                if _local(element.tag) == "si":
                    yield cast(Any, Text).from_tree(element).content
                    element.clear()


class _TrimmedArchive(ZipFile):
    def open(self, name: Any, *args: Any, **options: Any) -> IO[bytes]:
        part = super().open(name, *args, **options)
        if re.fullmatch(r"xl/(workbook[^/]*|styles)\.xml", name):
            with part:
                root = ElementTree.parse(part).getroot()
            _trim(root, [])
            return io.BytesIO(ElementTree.tostring(root))
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            return io.BufferedReader(_Joined(_sheet_data(xml_blocks(part))))
        return part


def _trim(element: ElementTree.Element, attributes: Collection[str]) -> None:
    element.attrib = {name: text for name, text in element.items() if _local(name) in attributes}
    element[:] = [child for child in element if _local(child.tag) in _KEPT]
    for child in element:
        _trim(child, _KEPT[_local(child.tag)])


def _local(name: str) -> str:
    """Return an XML name without its namespace."""
    return name.rpartition("}")[2]


def _sheet_data(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Yield a sheet's XML without what comes before and after its rows."""
    head = next(blocks, b"")
    root = re.search(rb"<((?:\w+:)?)worksheet\b[^>]*>", head)
    start = re.search(rb"<(?:\w+:)?sheetData\b", head)
    if not (root and start):
        yield from chain([head], blocks)
        return
    prefix = root[1]
    # Without a dimension, openpyxl would read every row in search of one.
    yield head[: root.end()] + b'<%bdimension ref="A1"/>' % prefix
    for block in chain([head[start.start() :]], blocks):
        if end := re.search(rb"</%bsheetData\s*>|<%bsheetData\s*/>" % (prefix, prefix), block):
            for _ in blocks:  # a zip file's checksum is tested at its end
                pass
            yield block[: end.end()] + b"</%bworksheet>" % prefix
            return
        yield block


class _Joined(io.RawIOBase):
    """Blocks of bytes as one stream."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks, self._block = filter(None, blocks), io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if count := self._block.readinto(buffer):
            return count
        self._block = io.BytesIO(next(self._blocks, b""))
        return self._block.readinto(buffer)
