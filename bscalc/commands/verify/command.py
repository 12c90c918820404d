"""The `verify` command: read, ask, show."""

from bscalc.cli.answer import compute_sides
from bscalc.cli.command import Command
from bscalc.cli.exits import ANSWER_IS_NO
from bscalc.cli.flags import OutputFlags
from bscalc.cli.inputs import is_american, read_inputs, read_sides
from bscalc.cli.line import CommandLine
from bscalc.cli.output import read_output
from bscalc.commands.verify.crosscheck import METHODS, compare, compare_american
from bscalc.core.option import Side
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say
from bscalc.numerical.market import make_market
from bscalc.problem.assembly import make_problem
from bscalc.problem.model import PRICING, Question, require_escrowed
from bscalc.problem.notes import list_surprises
from bscalc.text.messages import Message, note


@Command("bscalc verify 41 40 30% 8% 3m", without=("price", "all"))
def verify(line: CommandLine, output: OutputFlags) -> None:
    """Check the formula against a tree, an integral and the PDE.

    The three share no pricing code with the formula. If one of them disagrees, the exit code is 1.
    An American price is checked against the tree alone.
    """
    american = is_american(line)
    keys = ("formula", *(["tree"] if american else METHODS))
    wanted = read_output(line, output, (*keys, "price"))
    problem = make_problem(read_inputs(line, PRICING))
    say(*list_surprises(problem))
    require_escrowed(problem, "verify")
    found, _ = compute_sides(Question(problem, read_sides(line), ["price"]), wanted)
    prices = {side: values["price"] or 0.0 for side, values in found.items()}
    method = compare_american if american else compare
    checks = {side: method(make_market(problem.option, side), prices[side]) for side in prices}
    outcomes = [(side, name, each.status) for side in checks for name, each in checks[side].items()]
    agree = all(status != "differs" for _, _, status in outcomes)

    if wanted.format == "table":
        from bscalc.commands.verify.draw import draw_comparisons

        draw_comparisons(wanted.screen(), problem, prices, checks, wanted.digits)
    else:
        sides: dict[Side, Values] = {}
        for side, price in prices.items():
            values: Values = {name: each.value for name, each in checks[side].items()}
            sides[side] = {key: values.get(key, price) for key in wanted.only or keys}
        details = {
            side: {name: each._asdict() for name, each in checks[side].items()} for side in checks
        }
        wanted.print_sides(problem, sides, {"agree": agree, "comparisons": details})

    for side, name, status in outcomes:
        if status == "unresolved":
            say(note(f"the {name} cannot resolve this {side}, so it says nothing of the price."))
        elif status == "differs":
            text = f"the {name} and the {side}'s price differ by more than the tolerance."
            say(Message("error", text))
    if not agree:
        raise SystemExit(ANSWER_IS_NO)
