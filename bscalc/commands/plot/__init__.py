"""A chart of one result against one input."""
