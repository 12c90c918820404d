"""A file or a folder for each command. None imports another."""
