"""The meaning of what Typer found: its flags, and the loose words that it passed on.

A loose word may be a value, NAME=VALUE, a flag that needs no dashes, or a flag that is unknown.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from bscalc.cli.flags import could_be_a_key, split_words
from bscalc.cli.line import Argument, describe_use
from bscalc.cli.vocabulary import Field, Vocabulary
from bscalc.cli.words import BARE_FLAGS, is_a_flag, unshield
from bscalc.reading.fields import read_text
from bscalc.reading.inputs import INPUTS
from bscalc.results.quantities import QUANTITIES
from bscalc.text.phrases import printable, quoted


class Parsed(NamedTuple):
    words: Sequence[str]  # all that Typer was given
    flags: Sequence[tuple[Field, list[str] | bool]]  # the values of each flag that it found
    loose: Sequence[str]


class Sorter:
    """Makes Arguments of a parsed line.

    After a fault it carries on as if that were mended, so that one fault causes no others.
    """

    def __init__(
        self, command: str, vocabulary: Vocabulary, is_file: Callable[[str], bool]
    ) -> None:
        self._command, self._vocabulary, self._is_file = command, vocabulary, is_file
        self._loose: dict[int, str] = {}  # the words that are left, by their positions
        self.inputs: list[Argument] = []
        self.own: list[Argument] = []
        self.values: list[Argument] = []  # which have yet to get their keys from their places
        self.excused: set[str] = set()
        self.faults: list[str] = []

    def sort(self, parsed: Parsed) -> None:
        flagged, self._loose = _find_positions(parsed, self._vocabulary)
        end = parsed.words.index("--") if "--" in parsed.words else len(parsed.words)
        for position in sorted({*flagged, *self._loose}):
            if position in flagged:
                self._take_flag(*flagged[position], position)
            elif (word := self._loose.pop(position, None)) is None:  # it was the value of a fault
                continue
            elif position > end:
                self.values.append(Argument("", "", word, position, word))
            else:
                self._take_loose_word(word, position)
        for field, found in parsed.flags:
            if found is True:
                self._add(field, None)

    def _take_flag(self, field: Field, text: str, position: int) -> None:
        """Typer takes the next word for a flag's value, even if it is another flag."""
        name, equals, value = text.partition("=")
        other = self._vocabulary.find(name)
        if not other or (field.flag.parser is read_text and len(text) == 2):  # a file may be -t
            self._add(field, text, position)
            return
        self.faults.append(describe_use(field.flag.name, field.flag.metavar))
        self.excused.add(INPUTS[field.key].slot if field.is_an_input else field.key)
        self._carry_on(other, value if equals else None, position)

    def _take_loose_word(self, word: str, position: int) -> None:
        own, (name, equals, value) = self._vocabulary.own, word.partition("=")
        is_the_input_to_find = self._command == "solve" and not self.values
        if is_a_flag(word):
            self._explain(name, value if equals else None, position)
        elif self._is_file(word):
            self.values.append(Argument("", "", word, position, word))
        elif word.lower() in BARE_FLAGS and f"--{word.lower()}" in own:
            self._add(own[f"--{word.lower()}"], None)
        elif equals and re.fullmatch(r"[^\W\d]\w*[-+]", name):
            remedy = (
                f"Type --then {printable(word)}." if "--then" in own else "Give the value itself."
            )
            self.faults.append(f"{quoted(word)} is a change, which belongs to no flag. {remedy}")
        elif equals and re.fullmatch(r"[^\W\d][\w-]*", name):
            self._take_pair(word, position)
        elif is_the_input_to_find:
            self.values.append(Argument("", "", word, position, word))
        elif listing := self._find_list_before(word, position):
            name, keys = listing.name, ",".join([*split_words(listing), word])
            self.faults.append(f"{quoted(word)} needs a comma before it. Type {name} {keys}.")
            self.own.append(listing._replace(text=keys, position=position))
        elif f"--{word}" in own:
            self.faults.append(f"{quoted(word)} needs its dashes. Type --{word}.")
            self._carry_on(own[f"--{word}"], None, position)
        elif word in QUANTITIES:
            flag = "--show" if "--show" in own else "--only"
            self.faults.append(f"{quoted(word)} belongs to no flag. Type {flag} {word}.")
        else:
            self.values.append(Argument("", "", word, position, word))

    def _find_list_before(self, word: str, position: int) -> Argument | None:
        """Return the flag whose list a word goes on with, as in `--percent vol rate`."""
        last = next((each for each in self.own if each.position == position - 1), None)
        flag = self._vocabulary.own[last.name].flag if last else None
        if not flag or flag.is_item is not could_be_a_key:
            return None
        named = self._vocabulary.own.get(f"--{word}")
        if named and named.flag.metavar:  # with a value after it, it is that flag
            return None if re.search(r"\d", self._value_after(position) or "") else last
        return last if word in flag.choices else None

    def _take_pair(self, word: str, position: int) -> None:
        """Take NAME=VALUE as the flag of that name."""
        name, _, value = word.partition("=")
        flag = f"-{name}" if len(name) == 1 else f"--{name.replace('_', '-')}"
        field = self._vocabulary.find(flag)
        if name == "d" and "--down" in self._vocabulary.own:  # rather than the days
            flag, field = "--d", None
        if not field:
            self._explain(flag, value, position)
        elif field.flag.metavar:
            self._add(field, value, position, word)
        else:
            self.faults.append(describe_use(flag, None))
            self._add(field, None)

    def _explain(self, name: str, value: str | None, position: int) -> None:
        from bscalc.cli.hints import explain_unknown

        following = self._value_after(position) if value is None else None
        hint = explain_unknown(name, following or value, self._command, self._vocabulary)
        self.faults.append(hint.text)
        self.excused |= hint.slots
        # With no clue, a lone value is the flag's, and the first of several is in its own place.
        is_lone = not hint.meant and not self._value_after(position + 1)
        if following and (hint.takes_value or is_lone):
            del self._loose[position + 1]
        if hint.meant:
            flag, _, text = hint.meant.partition(" ")
            self._add(self._vocabulary.own[flag], text or None, position)

    def _value_after(self, position: int) -> str | None:
        word = self._loose.get(position + 1)
        return None if word is None or is_a_flag(word) else word

    def _carry_on(self, field: Field, value: str | None, position: int) -> None:
        """Add a flag that Typer did not see as one, with the next word if it needs a value."""
        if field.flag.metavar and value is None and self._value_after(position):
            value = self._loose.pop(position + 1)
        if (value is None) == (field.flag.metavar is None):
            self._add(field, value, position)

    def _add(self, field: Field, value: str | None, position: int = 0, word: str = "") -> None:
        name = field.flag.name
        if value and field.flag.parser is not read_text:  # which may be the name of a file
            value = value.removesuffix(",")  # as between a formula's arguments
        argument = Argument(field.key, name, name[2:] if value is None else value, position, word)
        arguments = self.inputs if field.is_an_input else self.own
        earlier = [each for each in arguments if each.key == field.key]
        if value is None and any(each.text == argument.text for each in earlier):
            return
        if earlier and not (field.is_an_input or field.flag.repeats):
            texts = f"{quoted(earlier[0].text)} and {quoted(argument.text)}"
            self.faults.append(f"{name} is given twice, as {texts}. Keep one.")
        elif field.key == "forward":
            arguments += [argument._replace(key="spot"), argument._replace(key="futures")]
        else:
            arguments.append(argument)


def _find_positions(
    parsed: Parsed, vocabulary: Vocabulary
) -> tuple[dict[int, tuple[Field, str]], dict[int, str]]:
    """Typer keeps no order between one flag and another, so find each value among the words."""
    words, free = parsed.words, list(range(len(parsed.words)))

    def holds(at: int, field: Field, text: str) -> bool:
        """Say whether a word has a flag's value, as in `-S 41`, `--spot=41` or `-S41`."""
        before, word = words[at - 1] if at else "", words[at]
        name, _, value = word.partition("=")
        forms = (before, word), (name, value), (word[:2], word[2:])
        return any(each == text and vocabulary.find(flag) == field for flag, each in forms)

    def claim(candidates: Iterable[int]) -> int:
        free.remove(position := next(iter(candidates), free[-1]))
        return position

    flagged = {}
    for field, found in parsed.flags:
        for text in found if isinstance(found, list) else ():
            flagged[claim(at for at in free if holds(at, field, text))] = field, unshield(text)
    loose = {claim(at for at in free if words[at] == word): unshield(word) for word in parsed.loose}
    return flagged, loose
