"""The `solve` command."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from bscalc.cli.answer import choose_keys, compute_sides, show
from bscalc.cli.command import USUAL_ORDER, Command
from bscalc.cli.flags import OutputFlags
from bscalc.cli.inputs import read_inputs, require_unknown
from bscalc.cli.line import Argument, CommandLine, slot_of
from bscalc.cli.output import read_output
from bscalc.core.errors import InputError, NoAnswerError
from bscalc.core.option import Side, sign_of
from bscalc.display.messages import say
from bscalc.problem.assembly import make_problem
from bscalc.problem.model import Problem, Question
from bscalc.problem.notes import list_surprises
from bscalc.questions.solve import SOLVABLE, result_function, solve_for
from bscalc.reading.answers import read_result
from bscalc.reading.fields import read_choice, split_pair
from bscalc.reading.inputs import INPUTS, find_input, flag
from bscalc.reading.reader import Reader
from bscalc.results.availability import require_available
from bscalc.results.quantities import MAIN, QUANTITIES, inputs_needed_for
from bscalc.text.messages import note
from bscalc.text.phrases import listed

_ORDER = "INPUT [SPOT STRIKE VOL RATE TIME [YIELD]]"
_DELTA_IN_POINTS = 5  # no delta is this large, but traders say "25-delta" for 0.25


class SolveFlags(NamedTuple):
    target: Argument | None = flag(
        "The result", "--for KEY=VALUE", "In the unit shown: delta=0.25, or price=5."
    )


class Goal(NamedTuple):
    key: str
    value: float


def _reorder(own: Sequence[Argument], values: Sequence[Argument]) -> str:
    """The input to find has no place. If it cannot be read, no other value can be placed."""
    with suppress(InputError, IndexError):
        slot = INPUTS[_read_unknown(values[0].text)].slot
        return " ".join(["INPUT", *(x for x in USUAL_ORDER.split() if slot_of(x) != slot)])
    return "INPUT"


@Command(
    "bscalc solve strike --for delta=0.25 --call -S 41 -v 30% -r 8% -T 3m",
    without=("price",),
    order=_ORDER,
    reorder=_reorder,
)
def solve(flags: SolveFlags, line: CommandLine, output: OutputFlags) -> None:
    """Find the input that gives a result.

    INPUT is spot, strike, vol, rate, yield, foreign_rate or days. Leave that one out, and give the
    others as usual. If several values fit, it gives the largest.
    """
    key, target = _read_question(line, flags)
    wanted, slot = read_output(line, output, dict.fromkeys([key, *QUANTITIES])), INPUTS[key].slot
    others_asked = [each for each in wanted.only if each != key]
    needed = inputs_needed_for([target.key, *others_asked] if wanted.only else [])
    inputs = read_inputs(line, [each for each in needed if each != slot])
    require_unknown(key, inputs)
    problem, side = make_problem(inputs, key), inputs.get("type", "call")
    require_available([target.key, *others_asked], problem.option)

    *others, value = _find_values(problem, side, key, target, wanted.raw)
    problem = problem.changed(key, value)
    say(*list_surprises(problem))
    if others:
        also = listed(f"{each:.10g}" for each in others)
        say(note(f"{key} {also} would also do. This is the largest value that fits."))
    question = Question(problem, (side,), MAIN, solved=key)
    keys = choose_keys(question, wanted, also=[target.key])
    question = question._replace(keys=[each for each in keys if each != key])
    sides, exercised = compute_sides(question, wanted)
    sides[side] = {each: sides[side].get(each, value) for each in wanted.only or [key, *keys]}
    show(question, wanted, sides, {"solved": {key: value}, "other_solutions": others}, exercised)


def _read_question(line: CommandLine, flags: SolveFlags) -> tuple[str, Goal]:
    """Return the input to find and the result that it must give.

    The other values cannot be placed without the first, so a fault in that ends the reading.
    """
    names = line.arguments("input")
    key = line.attempt(names[0], _read_unknown) if names else None
    target = flags.target and line.attempt(flags.target, partial(_read_target, line.reader))
    if not names:
        line.fail(f"name the input to find: {listed(SOLVABLE, 'or')}.", with_example=True)
    if not flags.target:
        text = "missing the result that the input must give, as in --for price=5."
        line.fail(text, with_example=True)
    if not key:
        line.finish_reading()
    return key or "", target or Goal("price", 0.0)


def _read_unknown(name: str) -> str:
    if name.lower() == "time":
        return "days"
    declared = find_input(name)
    is_known = declared and declared.key in SOLVABLE
    return read_choice(
        "the input to find", declared.key if declared and is_known else name, SOLVABLE
    )


def _read_target(reader: Reader, text: str) -> Goal:
    key, number = split_pair("--for", text, QUANTITIES, "delta=0.25")
    value = reader.read(partial(read_result, key), f"--for {key}", number).value
    if key.startswith("delta") and abs(value) >= _DELTA_IN_POINTS:
        reader.warn("a 25-delta call is --for delta=0.25, and a 25-delta put delta=-0.25.")
    return Goal(key, value)


def _find_values(problem: Problem, side: Side, key: str, target: Goal, raw: bool) -> list[float]:
    results = result_function(side, target.key, raw)
    try:
        return solve_for(problem, key, results, target.value, f"the {side}'s {target.key}")
    except NoAnswerError as error:
        if target.key.startswith("delta") and -1 < target.value * sign_of(side) < 0:
            sign = "negative" if side == "put" else "positive"
            remedy = f"Try --for {target.key}={-target.value:g}."
            error.args = (f"{error}\nA {side}'s delta is {sign}. {remedy}",)
        raise
