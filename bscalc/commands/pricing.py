"""call, put, fx, divs and greeks."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from bscalc.cli.answer import Request, answer, choose_keys, read_request, require_possible
from bscalc.cli.command import Command
from bscalc.cli.flags import OUTPUT, HomeworkFlags, OutputFlags, OverFlags
from bscalc.cli.inputs import read_inputs, read_sides
from bscalc.cli.line import CommandLine
from bscalc.cli.vocabulary import FIRST_EXAMPLE
from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.display.messages import say
from bscalc.problem.assembly import CARRIES, Inputs, make_problem
from bscalc.problem.model import Problem, Question
from bscalc.problem.notes import list_surprises
from bscalc.reading.inputs import flag
from bscalc.reading.reader import Reader
from bscalc.results.quantities import MAIN, keys_in, suggest_other_results

Ask = Callable[[Problem], Question]


def _read_pair(text: str, reader: Reader) -> tuple[str, str]:
    match = re.fullmatch(r"([A-Z]{3})[-/. ]?([A-Z]{3})", text.strip().upper())
    if not match or match[1] == match[2]:
        raise InputError(
            "is not two currencies. Type the foreign code and then the domestic one, as in EURUSD."
        )
    return match[1], match[2]


class FxFlags(NamedTuple):
    pair: tuple[str, str] | None = flag(
        OUTPUT, "--pair EURUSD", "Name the currencies: foreign, then domestic.", _read_pair
    )


def _all_carries_but(slot: str) -> list[str]:
    return ["forward", *(each for each in CARRIES if each != slot)]


@Command(FIRST_EXAMPLE, without=["price"], hidden=["type"])
def call(line: CommandLine, homework: HomeworkFlags, output: OutputFlags, over: OverFlags) -> None:
    """Price a call, with its Greeks."""
    _price(line, read_request(line, output, homework, over), _ask_for_one(line, "call"))


@Command("bscalc put -S 69 -K 70 -v 35% -r 5% -d 182", without=["price"], hidden=["type"])
def put(line: CommandLine, homework: HomeworkFlags, output: OutputFlags, over: OverFlags) -> None:
    """Price a put, with its Greeks."""
    _price(line, read_request(line, output, homework, over), _ask_for_one(line, "put"))


@Command(
    "bscalc fx 1.25 1.20 10% 1% 1y 3% --pair EURUSD",
    without=["price", "div_model", *_all_carries_but("foreign_rate")],
    order="SPOT STRIKE VOL RATE TIME [FOREIGN_RATE]",
)
def fx(
    line: CommandLine, homework: HomeworkFlags, output: OutputFlags, over: OverFlags, names: FxFlags
) -> None:
    """Price a currency option (Garman-Kohlhagen).

    The spot and the strike are domestic units per foreign unit. The rate is the domestic one.
    """
    keys = [*MAIN, "psi", *keys_in("fx")]
    ask = partial(Question, sides=read_sides(line), keys=keys, about_greeks=True, pair=names.pair)
    _price(line, read_request(line, output, homework, over), ask, carry="foreign_rate")


@Command(
    "bscalc divs 41 40 30% 8% 3m --div 3@1m --div 2@2m",
    without=["price", *_all_carries_but("divs")],
)
def divs(line: CommandLine, homework: HomeworkFlags, output: OutputFlags, over: OverFlags) -> None:
    """Price options on a stock with cash dividends."""
    ask = partial(Question, sides=read_sides(line), keys=MAIN)
    _price(line, read_request(line, output, homework, over), ask, carry="divs")


@Command("bscalc greeks 41 40 30% 8% 3m --all", without=["price"])
def greeks(
    line: CommandLine, homework: HomeworkFlags, output: OutputFlags, over: OverFlags
) -> None:
    """Show the Greeks of the call and the put."""
    ask = partial(Question, sides=read_sides(line), keys=MAIN, about_greeks=True)
    _price(line, read_request(line, output, homework, over), ask)


def _ask_for_one(line: CommandLine, side: Side) -> Ask:
    if side not in (asked := read_sides(line)):
        line.fail(
            f"the command is {side}, but the line also says {asked[0]}. For both, use greeks."
        )
    return partial(Question, sides=(side,), keys=MAIN)


def _price(line: CommandLine, request: Request, ask: Ask, carry: str | None = None) -> None:
    """`carry` is the kind that the command must be given, wherever the rate is needed."""
    needed, given = [slot for slot in request.needed if slot != "type"], line.slots
    if carry and "rate" in needed:
        needed.append(carry)
    if carry and carry not in given:
        given.discard("rate")
    instead = "" if any(request.homework) or request.varied else suggest_other_results(given)
    inputs = read_inputs(line, needed, instead, request.varied_slots)
    if request.varied:
        _price_cases(inputs, request, ask)
        return
    problem = make_problem(inputs)
    say(*list_surprises(problem))
    require_possible(problem, request)
    answer(ask(problem), request)


def _price_cases(inputs: Inputs, request: Request, ask: Ask) -> None:
    from bscalc.cli.tables import answer_cases, choose_table_keys, make_base_problem
    from bscalc.questions.cases import price_trials

    output, varied = request.output, request.varied
    question = ask(make_base_problem(inputs, varied))
    require_possible(question.problem, request)
    keys = choose_table_keys(choose_keys(question, output), varied, output)
    evaluate = partial(price_trials, keys, "answer")
    answer_cases(question._replace(keys=keys), inputs, varied, output, evaluate)
