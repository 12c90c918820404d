"""A whole table through the core: planned once from its first rows, then a chunk at a time."""
