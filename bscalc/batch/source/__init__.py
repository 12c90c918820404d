"""A table as people save it: bytes, then lines, records, a header, columns and cells."""
