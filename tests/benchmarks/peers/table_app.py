import typer
from rich.console import Console
from rich.table import Table

app = typer.Typer()


@app.command()
def main():
    table = Table("", "Call")
    table.add_row("Price", "3.3991")
    Console().print(table)


app()
