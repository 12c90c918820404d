"""A word with no flag that may have been meant as more of the flag before it."""

from collections.abc import Callable

from bscalc.cli.line import Argument, CommandLine, read_quietly
from bscalc.core.errors import InputError
from bscalc.display.messages import say
from bscalc.reading.inputs import INPUTS, words_for
from bscalc.text.figures import echoed
from bscalc.text.messages import warning
from bscalc.text.phrases import printable, quoted


def warn_of_strays(
    line: CommandLine, flag: Argument, could_be_more: Callable[[str], object]
) -> None:
    """Warn of each such word straight after the flag's value. To say that a word could not be more
    of it, the function returns something false or raises InputError."""
    inputs = {each.position: each for each in (*line.inputs, *line.ranges) if each.word}
    position, values = flag.position + 1, flag.text
    while stray := inputs.get(position):
        try:
            if not could_be_more(stray.word):
                return
        except InputError:
            return
        values = stray.word if "=" in stray.word else f"{values},{stray.word}"
        text = (
            f"{quoted(stray.word)} has no flag, so it is read as {_describe(line, stray)}. "
            f"If it is for {flag.name}, type {flag.name} {printable(values)}."
        )
        say(warning(text))
        position += 1


def _describe(line: CommandLine, stray: Argument) -> str:
    name, value = words_for(INPUTS[stray.key].slot), read_quietly(stray, line.reader)
    is_in_money = stray.key in ("spot", "strike") and value is not None
    return f"a {name} of {echoed(value)}" if is_in_money else f"the {name}"
