"""The step before Typer: it joins what the shell split, and shields what Typer would misread."""

import re
from collections.abc import Callable, Sequence

from bscalc.cli.vocabulary import Vocabulary
from bscalc.reading.dates import is_date
from bscalc.reading.times import UNITS

BARE_FLAGS = ("call", "put", "american", "european")  # which need no dashes


def prepare_words(
    words: Sequence[str], vocabulary: Vocabulary, is_file: Callable[[str], bool]
) -> list[str]:
    joined: list[str] = []
    for word in words:
        link = _find_link(joined, word, vocabulary) if joined else None
        if link is None or is_file(word):
            joined.append(word)
        else:
            joined[-1] += link + word
    end = joined.index("--") if "--" in joined else len(joined)
    return [_shield(word, vocabulary) for word in joined[:end]] + joined[end:]


def is_a_flag(word: str) -> bool:
    return word.startswith("-") and not re.match(r"-$|-[.,$]?\d", word)


def _find_link(before: Sequence[str], word: str, vocabulary: Vocabulary) -> str | None:
    """Return what joins a word to the last, if they are one: `3 months`, `30 %`, `S = 41`,
    `2027-03-19 16:00`, or a list with a space after its comma."""
    last, is_unit = before[-1], word.lower() in ("%", "trading", *UNITS)
    is_clock = word[:1].isdigit() and ":" in word[1:3] and is_date(re.split("[=@]", last)[-1])
    if last[-1:].isdigit() and (is_unit or is_clock):
        return " "
    if is_unit and last.lower().endswith("trading"):
        return " "
    if last[:1].isalpha() and (word == "=" or (last.endswith("=") and not is_a_flag(word))):
        return ""
    has_comma = last.endswith(",") or word.startswith(",")
    return " " if has_comma and _goes_on_with_a_list(before, word, vocabulary) else None


def _goes_on_with_a_list(before: Sequence[str], word: str, vocabulary: Vocabulary) -> bool:
    name, equals, _ = before[-1].partition("=")
    if not is_a_flag(name):
        name = "".join(before[-2:-1])
    elif not equals:  # the word starts the flag's value
        return False
    field = vocabulary.find(name)
    if not (field and field.flag.is_item) or is_a_flag(word) or word.lower() in BARE_FLAGS:
        return False
    return word == "," or field.flag.is_item(word.removeprefix(","))


def _shield(word: str, vocabulary: Vocabulary) -> str:
    """Typer would take `-0.5%` and `-2 put 45` for short flags, and `-rate` for `-r ate`. With a
    space in front, it passes them on whole."""
    name, equals, value = word.partition("=")
    if word.startswith("--"):  # Typer cannot be told that --k is a long flag and -k a short one
        field = vocabulary.find(name) if len(name) == 3 else None
        return field.flag.name + equals + value if field else word
    is_short = vocabulary.find(word[:2]) and not (word[2:3].isalpha() or word[2:3] == "=")
    return word if is_short or word == "-h" or not word.startswith("-") else f" {word}"


def unshield(word: str) -> str:
    return word[1:] if word.startswith(" -") else word
