"""iv."""

from typing import NamedTuple

from bscalc.cli.answer import (
    answer,
    choose_needed_inputs,
    explain_failure,
    read_request,
    require_possible,
)
from bscalc.cli.command import command
from bscalc.cli.flags import HomeworkFlags, OptionFlags, OutputFlags, Text
from bscalc.cli.inputs import WITHOUT_VOL, read_inputs, read_sides
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.display.messages import say
from bscalc.homework.newton import START, STEPS, newton
from bscalc.problem.assembly import make_problem
from bscalc.problem.model import Question
from bscalc.problem.notes import list_surprises
from bscalc.questions.hints import check_premium_size, imply_or_explain
from bscalc.questions.implied import check_precision
from bscalc.reading.fields import read_choice, read_count, read_vol
from bscalc.reading.inputs import flag
from bscalc.reading.reader import Reader
from bscalc.results.availability import has_formula
from bscalc.results.quantities import MAIN
from bscalc.text.messages import note

_METHODS = ("auto", "newton")
_FOR_A_VOL = ("type", "price", "spot", "strike", "rate", "time")
_SOLVER = "Solver"
_MOST_STEPS = 1000


class SolverFlags(NamedTuple):
    method: Text = flag(
        _SOLVER, "--method NAME", "auto, which always converges, or newton.", _METHODS
    )
    start: Text = flag(_SOLVER, "--start VOL", f"Newton's first guess. Default: {START}.")
    steps: Text = flag(_SOLVER, "--steps N", f"Newton's number of steps. Default: {STEPS}.")


@command(
    "bscalc iv --call -p 3.399 -S 41 -K 40 -r 8% -T 3m",
    without=("vol", "variance"),
    order=WITHOUT_VOL,
)
def iv(
    option: OptionFlags, solver: SolverFlags, homework: HomeworkFlags, output: OutputFlags
) -> None:
    """Find the volatility that a price implies."""
    wanted, lessons = read_request(output, homework, "iv")
    needed = choose_needed_inputs(wanted, lessons)
    inputs = read_inputs(option, _FOR_A_VOL if "vol" in needed else needed)
    problem = make_problem(inputs)
    say(*list_surprises(problem))
    require_possible(problem, wanted, lessons)
    if not inputs.keys() >= set(_FOR_A_VOL):
        answer(Question(problem, read_sides(option)[:1], MAIN), wanted, lessons)
        return
    side = inputs["type"]
    quote = inputs["price"].in_money(problem.option.spot)
    classroom = read_choice("--method", solver.method or "auto", _METHODS) == "newton"
    if not (classroom or homework.explain) and (solver.start or solver.steps):
        raise InputError("--start and --steps are for the classroom method. Add --method newton.")
    start, steps = _read_newton(solver)
    run = None
    try:
        found = imply_or_explain(problem, side, quote)
        say(*found.messages)
        vol = found.number("iv")
        if vol and (classroom or (homework.explain and has_formula(problem.option))):
            run = newton(problem.option, side, quote.value, start, steps)
        if classroom and run:
            vol = run.converged_vol()
    except NoImpliedVolError:
        if homework.explain:
            explain_failure(Question(problem, (side,), MAIN, quote=quote), wanted, run)
        raise
    problem = problem.changed("vol", vol)
    if not vol:
        say(note("the price is at its floor: it has no time value, so the vol is 0."))
    solved = problem.option
    if message := check_premium_size(solved, side, quote) or check_precision(solved, side, quote):
        say(message)
    answer(Question(problem, (side,), ["iv", *MAIN], quote=quote), wanted, lessons, run)


def _read_newton(solver: SolverFlags) -> tuple[float, int]:
    reader = Reader()
    start = START if solver.start is None else reader.read(read_vol, "--start", solver.start)
    if not start:
        raise InputError(f"--start must be above 0, as in --start {START}.")
    say(*reader.messages)
    steps = STEPS if solver.steps is None else read_count("--steps", solver.steps, 1, _MOST_STEPS)
    return start, steps
