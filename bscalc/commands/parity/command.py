"""The `parity` command: read, ask, show."""

from collections.abc import Mapping
from typing import Annotated, NamedTuple

import typer

from bscalc.cli.command import command
from bscalc.cli.exits import ANSWER_IS_NO, MissingInputError
from bscalc.cli.flags import HomeworkFlags, OptionFlags, OutputFlags, Text
from bscalc.cli.homework import lesson_keys, show_working
from bscalc.cli.inputs import WITHOUT_VOL, read_inputs, require_unknown
from bscalc.cli.output import Output, read_output
from bscalc.commands.parity.model import PARITY_KEYS, Parity, parity_of, parity_values, trade_for
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.display.messages import say, say_each
from bscalc.given.notes import notes_on
from bscalc.given.problem import Inputs
from bscalc.given.typed import Typed
from bscalc.reading.fields import read_choice, read_quote
from bscalc.reading.inputs import Flag
from bscalc.reading.style import Style
from bscalc.text.phrases import listed

_PRICES = "The prices"
_NEEDED = ("call_price", "put_price", "spot", "strike", "rate")
_IMPLIED = ("yield", "foreign_rate")


class ParityFlags(NamedTuple):
    call_price: Annotated[Text, Flag(_PRICES, "--call-price", "PRICE", "The call's price.")] = None
    put_price: Annotated[Text, Flag(_PRICES, "--put-price", "PRICE", "The put's price.")] = None
    wanted: Annotated[
        Text, Flag(_PRICES, "--for", "INPUT", "Solve for the yield or the foreign_rate.", _IMPLIED)
    ] = None


@command(
    "bscalc parity --call-price 3.399 -S 41 -K 40 -r 8% -T 3m",
    without=("price", "type", "all", "z_table", "check"),
    order=WITHOUT_VOL,
)
def parity(
    flags: ParityFlags, option: OptionFlags, homework: HomeworkFlags, output: OutputFlags
) -> None:
    """Find what put-call parity implies, or the gap in it.

    Leave out one price, the spot, the strike or the rate, and it is solved for. With nothing left
    out it gives the gap and the trade that collects it, and exits with 1 if there is one.
    """
    if option.texts("exercise"):
        raise InputError(
            "put-call parity holds only for European options: for American ones it is an "
            "inequality, which settles no price. Leave out --american."
        )
    wanted, inputs = read_output(output, PARITY_KEYS), read_inputs(option, ["time"])
    if inputs.pop("vol", None) is not None:
        say("note", "parity holds at any vol, so the vol is not used.")
    answer = parity_of(inputs, _read_prices(flags), _missing(flags, inputs))
    say_each(notes_on(answer.problem))
    if homework.explain:
        from bscalc.commands.parity.working import parity_working
        from bscalc.homework.lesson import Lesson

        lesson = Lesson(parity_working(answer))
        _show(answer, wanted, lesson_keys(lesson, wanted))
        show_working(lesson, wanted)
    else:
        _show(answer, wanted, {})
    if not answer.holds:
        say("note", f"the gap is more than the {answer.slack:.2g} that the prices' digits explain.")
        raise typer.Exit(ANSWER_IS_NO)


def _show(answer: Parity, wanted: Output, more: Mapping[str, object]) -> None:
    values, trade = parity_values(answer), trade_for(answer)
    for key in wanted.only:
        if key not in values:
            raise InputError(f"this carry has no {key}. Leave it out, or add --for {key}.")
    usual = (
        ["call_price", "put_price", answer.solved or "gap"] if wanted.format == "table" else values
    )
    shown = {key: values[key] for key in wanted.only or usual}
    if wanted.format == "table":
        from bscalc.commands.parity.draw import draw_parity

        draw_parity(wanted.screen(), answer, shown, trade, wanted.digits)
    else:
        solved = {answer.solved: values[answer.solved]} if answer.solved else None
        body = {**wanted.rounded(shown), "solved": solved, "trade": trade, **more}
        wanted.print(answer.problem, body, [shown], [shown])


def _read_prices(flags: ParityFlags) -> dict[Side, Typed]:
    texts = zip(SIDES, (flags.call_price, flags.put_price), strict=True)
    return {
        side: Style().read(read_quote, f"--{side}-price", text)
        for side, text in texts
        if text is not None
    }


def _missing(flags: ParityFlags, inputs: Inputs) -> str | None:
    given = {
        *inputs,
        *(key for key in ("call_price", "put_price") if getattr(flags, key) is not None),
    }
    missing = [key for key in _NEEDED if key not in given]
    if flags.wanted is not None:
        key = read_choice("--for", flags.wanted, (*_NEEDED, *_IMPLIED))
        require_unknown(key, given)
        missing = list(dict.fromkeys([*missing, key]))
    if len(missing) > 1:
        names = listed("--" + key.replace("_", "-") for key in missing)
        raise MissingInputError(
            f"parity can find one thing, but {names} are missing. Give all but one."
        )
    return missing[0] if missing else None
