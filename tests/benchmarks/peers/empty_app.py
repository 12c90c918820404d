import typer

app = typer.Typer()


@app.command()
def main():
    print(3.3991)


app()
