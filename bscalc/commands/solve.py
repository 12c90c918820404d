"""solve."""

from functools import partial
from typing import NamedTuple

from bscalc.cli.answer import choose_keys, compute_sides, show
from bscalc.cli.command import USUAL_ORDER, command
from bscalc.cli.exits import MissingInputError
from bscalc.cli.flags import OptionFlags, OutputFlags, Text, slot_of
from bscalc.cli.inputs import read_inputs, require_unknown
from bscalc.cli.output import read_output
from bscalc.core.errors import NoAnswerError
from bscalc.core.option import sign_of
from bscalc.display.messages import say
from bscalc.problem.assembly import make_problem
from bscalc.problem.model import Question
from bscalc.problem.notes import list_surprises
from bscalc.questions.solve import SOLVABLE, result_function, solve_for
from bscalc.reading.answers import read_result
from bscalc.reading.fields import read_choice, read_pairs
from bscalc.reading.inputs import INPUTS, flag
from bscalc.reading.reader import Reader
from bscalc.results.availability import require_available
from bscalc.results.quantities import MAIN, QUANTITIES, inputs_needed_for
from bscalc.text.messages import note
from bscalc.text.phrases import listed

_ORDER = "INPUT [SPOT STRIKE VOL RATE TIME [YIELD]]"
_OTHER_NAMES = {"time": "days", "iv": "vol"}


class SolveFlags(NamedTuple):
    target: Text = flag(
        "The result", "--for KEY=VALUE", "In the unit shown: delta=0.25, or price=5."
    )


@command(
    "bscalc solve strike --for delta=0.25 --call -S 41 -v 30% -r 8% -T 3m",
    without=("price",),
    order=_ORDER,
)
def solve(flags: SolveFlags, option: OptionFlags, output: OutputFlags) -> None:
    """Find the input that gives a result.

    INPUT is spot, strike, vol, rate, yield, foreign_rate or days. Leave that one out, and give the
    others as usual. If several values fit, it gives the largest.
    """
    if not option.values or flags.target is None:
        raise MissingInputError(
            f"name the input to find ({listed(SOLVABLE, 'or')}), and the result with --for."
        )
    name = option.values[0]
    key = read_choice("the input to find", _OTHER_NAMES.get(name.lower(), name), SOLVABLE)
    result, target = _read_target(flags.target)
    wanted, slot = read_output(output, dict.fromkeys([key, *QUANTITIES])), INPUTS[key].slot
    order = " ".join(name for name in USUAL_ORDER.split() if slot_of(name) != slot)
    keys = [result, *(each for each in wanted.only if each != key)] if wanted.only else []
    option = option._replace(values=option.values[1:], order=order, command=f"solve {key}")
    inputs = read_inputs(option, [each for each in inputs_needed_for(keys) if each != slot])
    require_unknown(key, inputs)
    problem, side = make_problem(inputs, key), inputs.get("type", "call")
    require_available([result, *(each for each in wanted.only if each != key)], problem.option)

    try:
        *others, value = solve_for(
            problem,
            key,
            result_function(side, result, wanted.raw),
            target,
            f"the {side}'s {result}",
        )
    except NoAnswerError as error:
        if result.startswith("delta") and target * sign_of(side) < 0:
            sign = "negative" if side == "put" else "positive"
            error.args = (f"{error}\nA {side}'s delta is {sign}. Try --for {result}={-target:g}.",)
        raise
    problem = problem.changed(key, value)
    say(*list_surprises(problem))
    if others:
        also = listed(f"{each:.10g}" for each in others)
        say(note(f"{key} {also} would also do. This is the largest value that fits."))
    keys = choose_keys(MAIN, problem.option, wanted, also=[result])
    question = Question(problem, (side,), [each for each in keys if each != key], solved=key)
    sides, exercised = compute_sides(question, wanted)
    sides[side] = {each: sides[side].get(each, value) for each in wanted.only or [key, *keys]}
    show(question, wanted, sides, {"solved": {key: value}, "other_solutions": others}, exercised)


def _read_target(text: str) -> tuple[str, float]:
    ((result, number),) = read_pairs("--for", [text], QUANTITIES, "delta=0.25", "KEY=VALUE").items()
    reader = Reader()
    target = reader.read(partial(read_result, result), f"--for {result}", number).value
    if result.startswith("delta") and abs(target) >= 5:
        reader.warn("a 25-delta call is --for delta=0.25, and a 25-delta put delta=-0.25.")
    say(*reader.messages)
    return result, target
