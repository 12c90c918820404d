"""iv."""

from dataclasses import replace
from datetime import date
from typing import Annotated, NamedTuple

from bscalc.cli.answer import Question, answer, explain_failure, read_request
from bscalc.cli.command import command
from bscalc.cli.flags import HomeworkFlags, OptionFlags, OutputFlags, Text, flag
from bscalc.cli.inputs import problem_from, read_values
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.option import Option, Side
from bscalc.display.messages import say, say_each
from bscalc.figures import percent
from bscalc.homework.newton import START, STEPS, newton
from bscalc.quotes import doubt, likely_causes, vol_of
from bscalc.reading.fields import read_choice, read_count, read_vol
from bscalc.reading.numbers import Typed
from bscalc.reading.style import Style
from bscalc.results import MAIN

_METHODS = ("auto", "newton")
_SOLVER = "Solver"
_MOST_STEPS = 1000


class SolverFlags(NamedTuple):
    method: Annotated[
        Text,
        flag(_SOLVER, "--method", "NAME", "auto, which always converges, or newton.", _METHODS),
    ] = None
    start: Annotated[
        Text, flag(_SOLVER, "--start", "VOL", f"Newton's first guess. Default: {START}.")
    ] = None
    steps: Annotated[
        Text, flag(_SOLVER, "--steps", "N", f"Newton's number of steps. Default: {STEPS}.")
    ] = None


@command("bscalc iv --call -p 3.399 -S 41 -K 40 -r 8% -T 3m", without=("values", "vol"))
def iv(
    option: OptionFlags, solver: SolverFlags, homework: HomeworkFlags, output: OutputFlags
) -> None:
    """Find the volatility that a price implies."""
    values = read_values(option, ("type", "price", "spot", "strike", "rate", "time"))
    problem, side, quote = problem_from(values), values["type"], values["price"]
    classroom = read_choice("--method", solver.method or "auto", _METHODS) == "newton"
    if not (classroom or homework.explain) and (solver.start or solver.steps):
        raise InputError("--start and --steps are for the classroom method. Add --method newton.")
    start, steps = _read_newton(solver)
    request = read_request(output, homework, problem, (side,), "iv")
    run = None
    try:
        vol = _vol_or_reasons(problem.option, side, quote)
        if vol and (classroom or homework.explain):
            run = newton(problem.option, side, quote.value, start, steps)
        if classroom and run:
            if run.failure:
                raise NoImpliedVolError(
                    f"Newton's method from a vol of {percent(start)} {run.failure}. "
                    "Leave out --method newton: the default method always converges."
                )
            vol = run.vol
    except NoImpliedVolError:
        if homework.explain:
            explain_failure(Question(problem, (side,), quote=quote, newton=run), request)
        raise
    problem = problem._replace(option=replace(problem.option, vol=vol))
    if not vol:
        say("note", "the price is at its floor: it has no time value, so the vol is 0.")
    if warning := doubt(problem.option, side, quote):
        say("warning", warning)
    answer(Question(problem, (side,), ["iv", *MAIN], quote=quote, newton=run), request)


def _vol_or_reasons(option: Option, side: Side, quote: Typed) -> float:
    try:
        return vol_of(option, side, quote)
    except NoImpliedVolError as error:
        lines = [f"no vol fits: {error}", *likely_causes(option, side, quote.value)]
        raise NoImpliedVolError("\n".join(lines)) from None


def _read_newton(solver: SolverFlags) -> tuple[float, int]:
    style = Style(date.today())
    start = START if solver.start is None else style.read(read_vol, "--start", solver.start)
    if not start:
        raise InputError(f"--start must be above 0, as in --start {START}.")
    say_each("warning", style.warnings)
    steps = STEPS if solver.steps is None else read_count("--steps", solver.steps, 1, _MOST_STEPS)
    return start, steps
