"""A table as people save it: bytes or a workbook, then records, a header, columns and cells."""
