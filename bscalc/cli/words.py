"""The words of a command line, sorted into arguments.

Typer's parser would stop at the first fault. It would also read `-rate 8%` as `-r ate`, `-r -T 1`
as a rate of "-T", a negative value as a flag, and a repeated flag as its last value.
"""

import os
import re
from collections import deque
from collections.abc import Sequence

from bscalc.cli.line import Argument, CommandLine
from bscalc.cli.vocabulary import Field, Vocabulary
from bscalc.reading.dates import is_date
from bscalc.reading.inputs import INPUTS
from bscalc.reading.times import UNITS
from bscalc.results.quantities import QUANTITIES
from bscalc.text.phrases import printable, quoted

_BARE_FLAGS = ("call", "put", "american", "european")


class WordSorter:
    """Fills a CommandLine from its words."""

    def __init__(self, line: CommandLine, vocabulary: Vocabulary) -> None:
        self._line, self._vocabulary = line, vocabulary
        self._words: deque[str] = deque()

    def sort(self, words: Sequence[str]) -> None:
        self._words.extend(_rejoin(words))
        while self._words:
            word = self._words.popleft()
            self._line.pieces.append([word])
            if word == "--":
                self._take_the_rest()
            elif _is_a_flag(word):
                self._take_flag(word)
            else:
                self._take_bare_word(word)

    @property
    def _piece(self) -> int:
        return len(self._line.pieces) - 1

    def _take_the_rest(self) -> None:
        while self._words:
            self._line.pieces.append([word := self._words.popleft()])
            self._line.values.append(Argument("", "", word, self._piece))

    def _take_bare_word(self, word: str) -> None:
        line, own = self._line, self._vocabulary.own
        name, equals, value = word.partition("=")
        is_the_input_to_find = line.order[0] == "INPUT" and not line.values
        if line.order == ["[FILE]"] and os.path.isfile(word):
            line.values.append(Argument("", "", word, self._piece))
        elif word.lower() in _BARE_FLAGS and f"--{word.lower()}" in own:
            self._add(own[f"--{word.lower()}"], None)
        elif equals and re.fullmatch(r"[^\W\d][\w-]*", name):
            self._take_pair(name, value.removesuffix(","))
        elif f"--{word}" in own and not is_the_input_to_find:
            self._take_value(own[f"--{word}"], word)
            meant = [f"--{word}", *line.pieces[-1][1:]]
            line.fail(f"{quoted(word)} needs its dashes. Type --{word}.", {self._piece: meant})
        elif word in QUANTITIES and not is_the_input_to_find:
            flag = "--show" if "--show" in own else "--only"
            text = f"{quoted(word)} belongs to no flag. Type {flag} {word}."
            line.fail(text, {self._piece: [flag, word]})
        else:
            line.values.append(Argument("", "", word, self._piece))

    def _take_pair(self, name: str, value: str) -> None:
        """Take NAME=VALUE as the flag of that name."""
        flag = f"-{name}" if len(name) == 1 else f"--{name.replace('_', '-')}"
        field = self._vocabulary.find(flag)
        if name == "d" and "--down" in self._vocabulary.own:
            self._line.fail("d could be the days or the move down. Type --days or --down.")
        elif field and field.flag.metavar:
            self._add(field, value)
        else:
            self._take_unknown(flag, value)

    def _take_flag(self, word: str) -> None:
        name, equals, value = word.partition("=")
        field = self._vocabulary.find(name)
        if not field and not word[2:3].isalpha() and (field := self._vocabulary.find(word[:2])):
            self._add(field, word[2:])  # as in -S41
        elif not field:
            self._take_unknown(name, value if equals else None)
        elif not equals:
            self._take_value(field, name)
        elif field.flag.metavar is None:
            self._line.fail(f"{name} takes no value, but got {quoted(value)}. Type {name} alone.")
        else:
            if not name.startswith("--"):
                text = f"{quoted(word)} has a stray =. Type {name} {printable(value)}."
                self._line.fail(text, {self._piece: [name, value]})
            self._add(field, value)

    def _take_value(self, field: Field, name: str) -> None:
        """Add a flag, with the next word as its value if it takes one."""
        following = self._words[0].partition("=")[0] if self._words else None
        if field.flag.metavar is None:
            self._add(field, None)
        elif following is None or (_is_a_flag(following) and self._vocabulary.find(following)):
            self._line.fail(f"{name} needs a value after it: {name} {field.flag.metavar}.")
            self._line.excused.add(INPUTS[field.key].slot if field.key in INPUTS else "")
        else:
            self._line.pieces[-1].append(value := self._words.popleft())
            self._add(field, value)

    def _take_unknown(self, name: str, value: str | None) -> None:
        """Record the fault, and carry on as if it were mended, so that it causes no others."""
        from bscalc.cli.hints import explain_unknown

        ahead = [word for word in list(self._words)[:2] if not _is_a_flag(word)]
        may_have_a_value = value is None and self._words and not _is_a_flag(self._words[0])
        offered = self._words[0] if may_have_a_value else value
        hint = explain_unknown(name, offered, self._line.command, self._vocabulary)
        # With no clue, a lone value is the flag's, and the first of several is in its own place.
        if may_have_a_value and (hint.takes_value if hint.meant else len(ahead) == 1):
            self._line.pieces[-1].append(self._words.popleft())
        self._line.fail(hint.text, {self._piece: hint.meant} if hint.meant else None)
        self._line.excused |= hint.slots
        if hint.meant:
            flag, *values = hint.meant
            self._add(self._vocabulary.own[flag], values[0] if values else None)

    def _add(self, field: Field, value: str | None) -> None:
        line, name = self._line, field.flag.name
        argument = Argument(field.key, name, name[2:] if value is None else value, self._piece)
        arguments = line.inputs if field.group is CommandLine else line.own
        earlier = [each for each in arguments if each.key == field.key]
        if value is None and any(each.text == argument.text for each in earlier):
            return
        if earlier and field.group is not CommandLine and not field.flag.repeats:
            texts = f"{quoted(earlier[0].text)} and {quoted(argument.text)}"
            line.fail(f"{name} is given twice, as {texts}. Keep one.")
        elif field.key == "forward":
            arguments.append(argument._replace(key="spot"))
            arguments.append(argument._replace(key="futures"))
        else:
            arguments.append(argument)


def _is_a_flag(word: str) -> bool:
    return word.startswith("-") and not re.match(r"-$|-[.,$]?\d", word)


def _rejoin(words: Sequence[str]) -> list[str]:
    """Put together what the shell splits: `3 months`, `30 %`, `2027-03-19 16:00` and `S = 41`."""
    joined: list[str] = []
    for word in words:
        last = joined[-1] if joined else ""
        is_unit = word.lower() in ("%", "trading", *UNITS) and not os.path.isfile(word)
        is_clock = word[:1].isdigit() and ":" in word[1:3] and is_date(re.split("[=@]", last)[-1])
        follows_a_number = last[-1:].isdigit() and (is_unit or is_clock)
        if follows_a_number or (is_unit and last.lower().endswith("trading")):
            joined[-1] += f" {word}"
        elif last[:1].isalpha() and (word == "=" or (last.endswith("=") and not _is_a_flag(word))):
            joined[-1] += word
        else:
            joined.append(word)
    return joined
