"""The `parity` command: read, ask, show."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from bscalc.cli.command import Command
from bscalc.cli.exits import ANSWER_IS_NO
from bscalc.cli.flags import HomeworkFlags, OutputFlags
from bscalc.cli.homework import lesson_keys, read_homework, show_verdicts, show_working
from bscalc.cli.inputs import WITHOUT_VOL, is_american, read_inputs, require_unknown
from bscalc.cli.line import Argument, CommandLine
from bscalc.cli.output import Output, read_output
from bscalc.commands.parity.model import (
    PARITY_KEYS,
    Parity,
    parity_values,
    plan_trade,
    solve_parity,
)
from bscalc.core.errors import InputError, NoAnswerError
from bscalc.core.option import SIDES, Side
from bscalc.display.messages import say
from bscalc.problem.assembly import CARRIES, Inputs, make_problem
from bscalc.problem.notes import list_surprises
from bscalc.problem.typed import TypedNumber
from bscalc.reading.fields import read_one_of, read_quote
from bscalc.reading.inputs import flag, words_for
from bscalc.text.figures import figure
from bscalc.text.messages import note
from bscalc.text.phrases import listed

_PRICES = "The prices"
_NEEDED = ("call_price", "put_price", "spot", "strike", "rate")
_IMPLIED = ("yield", "foreign_rate")
_SOLVABLE = (*_NEEDED, *_IMPLIED)
_NO_DIVIDENDS = (
    "no yield or dividend was given, so none is assumed. Dividends would explain this gap: "
    "--for yield gives the yield that closes it."
)


class ParityFlags(NamedTuple):
    call_price: TypedNumber | None = flag(
        _PRICES, "--call-price PRICE", "The call's price.", read_quote
    )
    put_price: TypedNumber | None = flag(
        _PRICES, "--put-price PRICE", "The put's price.", read_quote
    )
    wanted: Argument | None = flag(
        _PRICES, "--for INPUT", "Solve for the yield or the foreign_rate.", choices=_IMPLIED
    )


@Command(
    "bscalc parity --call-price 3.399 -S 41 -K 40 -r 8% -T 3m",
    without=("price", "type", "all", "z_table"),
    order=WITHOUT_VOL,
)
def parity(
    flags: ParityFlags, line: CommandLine, homework: HomeworkFlags, output: OutputFlags
) -> None:
    """Find what put-call parity implies, or the gap in it.

    Leave out one price, the spot, the strike or the rate, and it is solved for. With nothing left
    out it gives the gap and the trade that collects it, and exits with 1 if there is one.
    """
    if is_american(line):
        line.fail(
            "put-call parity holds only for European options: for American ones it is an "
            "inequality, which settles no price. Leave out --american."
        )
    wanted, missing = read_output(line, output, PARITY_KEYS), _find_missing(line, flags)
    lessons = read_homework(line, homework, missing or "gap")
    inputs = read_inputs(line, ["time"])
    if inputs.pop("vol", None) is not None:
        say(note("parity holds at any vol, so the vol is not used."))
    typed = zip(SIDES, (flags.call_price, flags.put_price), strict=True)
    prices = {side: price for side, price in typed if price}
    solve = partial(solve_parity, prices=prices, missing=missing)
    answer = solve(make_problem(inputs, missing))
    say(*list_surprises(answer.problem))
    _require_results(wanted.only, answer, inputs)
    if any(lessons):
        from bscalc.commands.parity.working import check_parity, work_parity
        from bscalc.homework.lesson import Lesson

        checks = check_parity(answer, solve, lessons.answers) if lessons.answers else []
        lesson = Lesson(work_parity(answer) if lessons.explain else [], checks)
        _show(answer, wanted, lesson_keys(lesson, wanted))
        show_working(lesson, wanted)
        show_verdicts(lesson, wanted)
    else:
        _show(answer, wanted, {})
    if not answer.holds:
        gap, slack = figure(answer.gap), f"{answer.slack:.2g}"
        say(note(f"the gap of {gap} is more than the {slack} that rounded prices could explain."))
        if answer.gap < 0 and inputs.keys().isdisjoint(CARRIES) and _has_a_yield(inputs, prices):
            say(note(_NO_DIVIDENDS))
        if not (lessons.answers or wanted.only == ["forward"]):  # which are other questions
            raise SystemExit(ANSWER_IS_NO)


def _has_a_yield(inputs: Inputs, prices: Mapping[Side, TypedNumber]) -> bool:
    """Say whether some yield closes the gap."""
    try:
        solve_parity(make_problem(inputs, "yield"), prices, "yield")
    except NoAnswerError:
        return False
    return True


def _require_results(keys: Sequence[str], answer: Parity, inputs: Inputs) -> None:
    for key in keys:
        if key not in parity_values(answer):
            can_be_found = not answer.solved and inputs.keys().isdisjoint(CARRIES)
            remedy = f"Leave it out{f', or add --for {key}' if can_be_found else ''}."
            raise InputError(f"there is no {words_for(key)} among these inputs. {remedy}")


def _show(answer: Parity, wanted: Output, more: Mapping[str, object]) -> None:
    values, trade = parity_values(answer), [each.action for each in plan_trade(answer)]
    usual = {
        "table": ["call_price", "put_price", answer.solved or "gap", "forward"],
        "csv": [key for key in values if key != "forward"],  # whose columns never change
    }
    shown = {key: values[key] for key in wanted.only or usual.get(wanted.format, list(values))}
    if wanted.format == "table":
        from bscalc.commands.parity.draw import draw_parity

        draw_parity(wanted.screen(), answer, shown, trade, wanted.digits)
    else:
        solved = {answer.solved: values[answer.solved]} if answer.solved else None
        # JSON has always had a `forward`: the spot's. Only --only gives that name to the prices'.
        names = {} if wanted.only else {"forward": "implied_forward"}
        figures = wanted.rounded({names.get(key, key): value for key, value in shown.items()})
        body = {**figures, "solved": solved, "trade": trade, **more}
        wanted.print(answer.problem, body, [shown], [shown])


def _find_missing(line: CommandLine, flags: ParityFlags) -> str | None:
    """Return the key of the one thing to solve for, if there is one."""
    given = {*line.slots, *line.excused, *(each.key for each in line.own)}
    missing = [key for key in _NEEDED if key not in given]
    if flags.wanted and flags.wanted.text.lower() == "forward":
        line.fail("the forward is a result, not an input. Type --only forward in its place.")
    elif flags.wanted and (key := line.read(flags.wanted, partial(read_one_of, _SOLVABLE))):
        require_unknown(key, given)
        missing = list(dict.fromkeys([*missing, key]))
    if len(missing) > 1:
        names = listed("--" + key.replace("_", "-") for key in missing)
        text = f"parity can find one thing, but {names} are missing. Give all but one."
        line.fail(text, with_example=True)
    return missing[0] if missing else None
