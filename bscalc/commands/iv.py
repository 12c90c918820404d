"""The `iv` command."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from bscalc.cli.answer import (
    Request,
    answer,
    choose_keys,
    explain_failure,
    read_request,
    require_possible,
    show,
)
from bscalc.cli.command import Command
from bscalc.cli.exits import ANSWER_IS_NO
from bscalc.cli.flags import HomeworkFlags, OutputFlags, OverFlags
from bscalc.cli.inputs import WITHOUT_VOL, read_inputs, read_sides
from bscalc.cli.line import CommandLine
from bscalc.core.errors import NoImpliedVolError
from bscalc.core.option import Side
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say
from bscalc.homework.newton import START, STEPS, Newton, newton
from bscalc.problem.assembly import Inputs, make_problem
from bscalc.problem.model import Problem, Question
from bscalc.problem.notes import list_surprises
from bscalc.problem.typed import TypedNumber, find_middle
from bscalc.questions.implied import check_precision, imply_and_price, imply_from_quotes
from bscalc.questions.price_slips import check_premium_size, imply_or_explain
from bscalc.reading.fields import read_count, read_quote, read_vol
from bscalc.reading.inputs import HIDDEN, choice_flag, flag
from bscalc.results.availability import has_formula
from bscalc.results.outcome import Outcome
from bscalc.results.quantities import MAIN
from bscalc.text.figures import figure
from bscalc.text.messages import note

if TYPE_CHECKING:
    from bscalc.questions.cases import Trial

_FOR_A_VOL = ("type", "price", "spot", "strike", "rate", "time")
_CAN_VARY = ("price", "spot", "strike", "rate", "days")
_SPREAD_KEYS = ("iv_bid", "iv_ask")
_SOLVER = "Solver"
_MOST_STEPS = 1000

Spread = Mapping[str, TypedNumber]  # the bid and the ask, under _SPREAD_KEYS; or neither


class IvFlags(NamedTuple):
    bid: TypedNumber | None = flag(HIDDEN, "--bid PRICE", parser=read_quote)
    ask: TypedNumber | None = flag(HIDDEN, "--ask PRICE", parser=read_quote)
    method: str | None = choice_flag(
        _SOLVER, "--method NAME", "auto, which always converges, or newton.", ("auto", "newton")
    )
    start: float | None = flag(
        _SOLVER, "--start VOL", f"Newton's first guess. Default: {START}.", read_vol
    )
    steps: int | None = flag(
        _SOLVER,
        "--steps N",
        f"Newton's number of steps. Default: {STEPS}.",
        partial(read_count, 1, _MOST_STEPS),
    )


@Command(
    "bscalc iv --call -p 3.399 -S 41 -K 40 -r 8% -T 3m",
    without=("vol", "variance"),
    order=WITHOUT_VOL,
)
def iv(
    line: CommandLine, flags: IvFlags, homework: HomeworkFlags, output: OutputFlags, over: OverFlags
) -> None:
    """Find the volatility that a price implies, or a --bid and --ask."""
    request = read_request(line, output, homework, over, "iv", _CAN_VARY, _SPREAD_KEYS)
    spread = _read_spread(line, flags, request)
    _check_solver(line, flags, request)
    needs_a_vol = "vol" in request.needed or request.varied
    excused = [*request.varied_slots, *(["price"] if _list_quotes(line) else [])]
    inputs = read_inputs(line, _FOR_A_VOL if needs_a_vol else request.needed, excused=excused)
    if spread:
        inputs["price"] = find_middle(*spread.values())
    if request.varied:
        _imply_cases(inputs, request, spread)
        return
    problem = make_problem(inputs)
    say(*list_surprises(problem))
    require_possible(problem, request)
    if not inputs.keys() >= set(_FOR_A_VOL):
        answer(Question(problem, read_sides(line)[:1], MAIN), request)
        return
    side, quote = inputs["type"], inputs["price"].in_money(problem.option.spot)
    (known,) = _imply_spread(spread, [(problem, side)])
    try:
        vol, run = _find_vol(problem, side, quote, flags, request)
    except NoImpliedVolError as error:
        keys = [] if any(request.homework) else request.results
        found = _do_without_the_middle(error, known, keys)
        if isinstance(found, ValueError):
            raise found from None
        question = Question(problem, (side,), list(found.values), quote=quote)
        show(question, request.output, {side: found.values}, {"iv": None, **known}, [])
        return
    problem = problem.changed("vol", vol)
    _check_vol(problem, side, quote)
    question = Question(problem, (side,), ["iv", *known, *MAIN], quote=quote)
    answer(question, request, run, known)


def _list_quotes(line: CommandLine) -> list[str]:
    """Return the bid and the ask as they were typed, even if they cannot be read."""
    return [each.text for each in (*line.arguments("bid"), *line.arguments("ask"))]


def _read_spread(line: CommandLine, flags: IvFlags, request: Request) -> Spread:
    typed = _list_quotes(line)
    if not typed:
        prices = line.arguments("price")
        unread = [each.text for each in prices if not line.peek("price")]
        if prices[1:] or any(re.search(r"\d[^\d.]+\.?\d", each) for each in unread):
            line.fail("-p takes one price. For a quote, give --bid and --ask in its place.")
        for key in set(request.output.only) & set(_SPREAD_KEYS):
            line.fail(f"{key} needs a bid and an ask. Give --bid and --ask in place of -p.")
        return {}
    if "price" in line.slots or any(each.key == "price" for each in request.varied):
        line.fail("--bid and --ask take the place of the price. Keep those, or the price.")
    elif len(typed) < 2:
        line.fail("--bid and --ask go together. Give both; or give one price with -p.")
    bid, ask = flags.bid, flags.ask
    if not (bid and ask):
        return {}
    if bid.percent == ask.percent and bid.value > ask.value:
        line.fail(
            f"the bid of {typed[0]} is above the ask of {typed[1]}. "
            "The bid is the lower price, which a buyer offers. Check both."
        )
    return dict(zip(_SPREAD_KEYS, (bid, ask), strict=True))


def _check_solver(line: CommandLine, flags: IvFlags, request: Request) -> None:
    is_classroom = flags.method == "newton" or request.homework.explain
    has_a_setting = flags.start is not None or flags.steps is not None
    if has_a_setting and not (is_classroom or line.faults):
        line.fail(
            "--start and --steps are for the classroom method. "
            "Leave them out, or use --method newton."
        )
    if flags.start == 0:
        line.fail(f"--start must be above 0, as in --start {START}.")
    if flags.method == "newton" and request.varied:
        line.fail("--method newton is for one option, and --over asks for many. Keep one.")


def _find_vol(
    problem: Problem, side: Side, quote: TypedNumber, flags: IvFlags, request: Request
) -> tuple[float, Newton | None]:
    """Return the vol, and Newton's iterations if they are to be used or shown."""
    explain, is_classroom, run = request.homework.explain, flags.method == "newton", None
    try:
        found = imply_or_explain(problem, side, quote)
        say(*found.messages)
        vol = found.number("iv")
        if vol and (is_classroom or (explain and has_formula(problem.option))):
            start, steps = flags.start or START, flags.steps or STEPS
            run = newton(problem.option, side, quote.value, start, steps)
        return (run.converged_vol() if is_classroom and run else vol), run
    except NoImpliedVolError:
        if explain:
            explain_failure(Question(problem, (side,), MAIN, quote=quote), request.output, run)
        raise


def _check_vol(problem: Problem, side: Side, quote: TypedNumber) -> None:
    option = problem.option
    if not option.vol:
        say(note("the price is at its floor, which is the price at a vol of 0."))
    if message := check_premium_size(option, side, quote) or check_precision(option, side, quote):
        say(message)


def _imply_spread(spread: Spread, options: Sequence[tuple[Problem, Side]]) -> list[Values]:
    """Return the vols of the bid and the ask for each option, with None where no vol fits."""
    vols: list[Values] = [{} for _ in options]
    for key, price in spread.items():
        quotes = [(x.option, side, price.in_money(x.option.spot)) for x, side in options]
        for values, found in zip(vols, imply_from_quotes(quotes), strict=True):
            values[key] = found.number("iv") if isinstance(found, Outcome) else None
    return vols


def _do_without_the_middle(
    error: ValueError, vols: Values, keys: Sequence[str]
) -> Outcome | ValueError:
    """Where the middle has no vol, the bid or the ask may still have one."""
    found = {key: vol for key, vol in vols.items() if vol is not None}
    if set(keys) <= vols.keys() and not found.keys().isdisjoint(keys):
        return Outcome({key: vols[key] for key in keys})
    for key, vol in found.items():
        side = key.removeprefix("iv_")
        error.args = (
            f"{error}\nThat is the middle. Only the {side} has a vol: {figure(vol)} ({key}).",
        )
    return error


def _imply_cases(inputs: Inputs, request: Request, spread: Spread) -> None:
    from bscalc.cli.tables import answer_cases, choose_table_keys, make_base_problem

    output, varied = request.output, request.varied
    problem = make_base_problem(inputs, varied)
    require_possible(problem, request)
    question = Question(problem, (inputs["type"],), ["iv", *spread, *MAIN])
    if "price" in inputs and not (inputs["price"].percent and "spot" in problem.unknown):
        question = question._replace(quote=inputs["price"].in_money(problem.option.spot))
    keys = choose_table_keys(choose_keys(question, output), varied, output)
    evaluate = partial(_imply_trials, keys, {key: spread[key] for key in keys if key in spread})
    records = answer_cases(question._replace(keys=keys), inputs, varied, output, evaluate)
    if any(each.error for each in records):
        raise SystemExit(ANSWER_IS_NO)


def _imply_trials(
    keys: Sequence[str], spread: Spread, trials: Sequence["Trial"]
) -> list[Outcome | ValueError]:
    quotes = [
        (each.problem.option, each.side, each.inputs["price"].in_money(each.problem.option.spot))
        for each in trials
    ]
    found = imply_and_price(quotes, [key for key in keys if key not in spread], "answer")
    vols = _imply_spread(spread, [(each.problem, each.side) for each in trials])
    return [
        outcome._replace(values=outcome.values | more)
        if isinstance(outcome, Outcome)
        else _do_without_the_middle(outcome, more, keys)
        for outcome, more in zip(found, vols, strict=True)
    ]
