"""Typer commands: each reads its flags, calls the library and displays the answer."""
