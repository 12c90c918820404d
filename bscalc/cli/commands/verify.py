"""verify."""

import typer

from bscalc.cli.command import command
from bscalc.cli.exits import ANSWER_IS_NO
from bscalc.cli.flags import OptionFlags, OutputFlags
from bscalc.cli.inputs import read_problem, sides_of
from bscalc.cli.output import read_output
from bscalc.core.formula import price
from bscalc.core.option import Side
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say
from bscalc.numerical.crosscheck import METHODS, compare
from bscalc.numerical.market import market_of

_KEYS = ("formula", *METHODS)


@command("bscalc verify 41 40 30% 8% 3m", without=("price", "all"))
def verify(option: OptionFlags, output: OutputFlags) -> None:
    """Check the formula against a tree, an integral and the PDE.

    The three share no pricing code with the formula. If one of them disagrees, the exit code is 1.
    """
    wanted = read_output(output, (*_KEYS, "price"))
    problem = read_problem(option)
    formulas = {side: price(problem.option, side) + 0.0 for side in sides_of(option)}
    checks = {
        side: compare(market_of(problem.option, side), each) for side, each in formulas.items()
    }
    outcomes = [(side, name, each.status) for side in checks for name, each in checks[side].items()]
    agree = all(status != "differs" for _, _, status in outcomes)

    if wanted.format == "table":
        from bscalc.display import tables
        from bscalc.display.comparison import draw_comparison

        screen = wanted.screen()
        tables.draw_inputs(
            screen, problem, tables.title_of(problem, list(formulas), method="four ways")
        )
        for side, formula in formulas.items():
            draw_comparison(screen, side, formula, checks[side], wanted.digits)
    else:
        sides: dict[Side, Values] = {}
        for side, formula in formulas.items():
            values = {"formula": formula, "price": formula} | {
                name: each.value for name, each in checks[side].items()
            }
            sides[side] = {key: values[key] for key in wanted.only or _KEYS}
        details = {
            side: {name: each._asdict() for name, each in checks[side].items()} for side in checks
        }
        wanted.print(problem.option, sides, {"agree": agree, "comparisons": details})

    for side, name, status in outcomes:
        if status == "unresolved":
            say(
                "note",
                f"the {name} cannot resolve so extreme a {side}, so it says nothing about "
                "the formula.",
            )
        elif status == "differs":
            say(
                "error",
                f"the {name} and the formula disagree on the {side} by more than the tolerance.",
            )
    if not agree:
        raise typer.Exit(ANSWER_IS_NO)
