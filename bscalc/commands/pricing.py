"""call, put, fx, divs and greeks."""

import re
from functools import partial
from typing import NamedTuple

from bscalc.cli.answer import ask
from bscalc.cli.command import command
from bscalc.cli.flags import OUTPUT, HomeworkFlags, OptionFlags, OutputFlags, Text
from bscalc.cli.inputs import read_sides
from bscalc.cli.usage import FIRST_EXAMPLE
from bscalc.core.errors import InputError
from bscalc.problem.assembly import CARRIES
from bscalc.problem.model import Question
from bscalc.reading.inputs import flag
from bscalc.results.quantities import MAIN, keys_in
from bscalc.text.phrases import quoted

_ONE_SIDE = ("price", "type")


class FxFlags(NamedTuple):
    pair: Text = flag(OUTPUT, "--pair EURUSD", "Name the currencies: foreign, then domestic.")


@command(FIRST_EXAMPLE, without=_ONE_SIDE)
def call(option: OptionFlags, homework: HomeworkFlags, output: OutputFlags) -> None:
    """Price a call, with its Greeks."""
    ask(option, homework, output, lambda problem: Question(problem, ("call",), MAIN))


@command("bscalc put -S 69 -K 70 -v 35% -r 5% -d 182", without=_ONE_SIDE)
def put(option: OptionFlags, homework: HomeworkFlags, output: OutputFlags) -> None:
    """Price a put, with its Greeks."""
    ask(option, homework, output, lambda problem: Question(problem, ("put",), MAIN))


@command(
    "bscalc fx 1.25 1.20 10% 1% 1y 3% --pair EURUSD",
    without=("price", "div_model", *(CARRIES.keys() - {"foreign_rate"})),
    order="SPOT STRIKE VOL RATE TIME [FOREIGN_RATE]",
)
def fx(option: OptionFlags, homework: HomeworkFlags, output: OutputFlags, names: FxFlags) -> None:
    """Price a currency option (Garman-Kohlhagen).

    The spot and the strike are domestic units per foreign unit. The rate is the domestic one.
    """
    keys, pair = [*MAIN, "psi", *keys_in("fx")], _read_pair(names.pair)
    question = partial(Question, sides=read_sides(option), keys=keys, about_greeks=True, pair=pair)
    ask(option, homework, output, question, "foreign_rate")


@command(
    "bscalc divs 41 40 30% 8% 3m --div 3@1m --div 2@2m",
    without=("price", *(CARRIES.keys() - {"divs"})),
)
def divs(option: OptionFlags, homework: HomeworkFlags, output: OutputFlags) -> None:
    """Price options on a stock with cash dividends."""
    ask(option, homework, output, partial(Question, sides=read_sides(option), keys=MAIN), "divs")


@command("bscalc greeks 41 40 30% 8% 3m --all", without=("price",))
def greeks(option: OptionFlags, homework: HomeworkFlags, output: OutputFlags) -> None:
    """Show the Greeks of the call and the put."""
    ask(
        option,
        homework,
        output,
        partial(Question, sides=read_sides(option), keys=MAIN, about_greeks=True),
    )


def _read_pair(text: str | None) -> tuple[str, str] | None:
    if text is None:
        return None
    match = re.fullmatch(r"([A-Z]{3})[-/. ]?([A-Z]{3})", text.strip().upper())
    if not match or match[1] == match[2]:
        raise InputError(
            f"--pair {quoted(text)} is not two currencies. "
            "Type the foreign code and then the domestic one, as in EURUSD."
        )
    return match[1], match[2]
