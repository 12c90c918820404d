"""What to say of a flag or a command that bscalc does not have."""

from collections.abc import Collection, Set
from typing import NamedTuple

from bscalc.cli.vocabulary import COMMANDS, Vocabulary, load_command
from bscalc.reading.descriptions import read_description
from bscalc.reading.inputs import INPUTS, list_flag_names
from bscalc.results.quantities import QUANTITIES
from bscalc.text.phrases import (
    did_you_mean,
    find_misspellings,
    fold_name,
    listed,
    printable,
    quoted,
)

# What is meant by names that are no input's, on a command that has the flag. {} is the value.
_MEANT = {
    "precision decimals": "--digits {}",
    "future black black76": "--futures",
    "annual": "--compounding annual",
    "sigma2 σ2 σ²": "--variance {}",
    "simple": "--compounding simple",
    "n periods": "--steps {}",
    "u": "--up {}",
    "su": "--up-to {}",
    "d": "--down {}",
    "sd": "--down-to {}",
    "at": "--over spot={}",
    "c call": "--call-price {}",
    "p put": "--put-price {}",
    "foreign": "--foreign-rate {}",
}
# Names that could mean either of two inputs.
_AMBIGUOUS = {"rf": ["--rate", "--foreign-rate"], "date": ["--expiry", "--on"]}
_NOT_COVERED = {
    "normal bachelier": "bscalc does not cover the normal (Bachelier) model.",
    "smile skew": "bscalc does not cover smiles.",
    "drift mu expectedreturn": "No price depends on the expected return. For the real-world "
    "chance of ending in the money, type it as the rate, and add --only prob_itm.",
}
_COSTS = ("net", "paid", "debit", "credit", "p", "price", "premium")
_OTHER_COMMANDS = {
    "spread strategy straddle payoff": "position",
    "binomial": "tree",
    "vol implied": "iv",
    "chain csv": "batch",
}


class Hint(NamedTuple):
    text: str
    meant: str = ""  # the flag and its value, if there is one remedy
    takes_value: bool = False  # whether that uses up the word after the unknown flag
    slots: Set[str] = frozenset()  # the inputs that it may have been meant to give


def explain_unknown(name: str, value: str | None, command: str, flags: Vocabulary) -> Hint:
    """`value` is the word after the flag, unless that is another flag."""
    word, opening = fold_name(name), f"{quoted(name)} is not a flag of {command}."
    if len(name) == 2 and (field := flags.find(name)):  # as in -S=41
        text = f"{name}= has a stray =. Type {name} {printable(value or '')}."
        return Hint(text, slots={INPUTS[field.key].slot} if field.is_an_input else set())
    if lead := read_description(word).refusal or _look_up(word, _NOT_COVERED):
        return Hint(f"{opening} {lead}")
    if word in _COSTS and "--cost" in flags.own:
        lead = "--cost takes what the whole position cost, after the multiplier, and a credit is "
        return Hint(f"{opening} {lead}negative.", "--cost 0", takes_value=True)
    meanings = _find_by_meaning(word, value, command, flags)
    if not meanings and (others := [each for each in COMMANDS if _takes(each, name)]):
        remedy = "Leave it out, or change the command."
        return Hint(f"{command} does not take {name}, which is for {listed(others)}. {remedy}")
    meanings = meanings or _find_by_spelling(word, value, flags)
    if not meanings:
        return Hint(f"{opening} {_lead_on(word, command)}")
    names = [each.removesuffix(" {}").format(value) for each in meanings]
    keys = (flags.own[each.split()[0]].key for each in meanings)
    hint = Hint(opening + did_you_mean(names), slots={INPUTS[k].slot for k in keys if k in INPUTS})
    takes_value = "{}" in meanings[0]
    if len(meanings) > 1 or word in _AMBIGUOUS or (takes_value and value is None):
        return hint
    return hint._replace(meant=meanings[0].format(value), takes_value=takes_value)


def _look_up(word: str, table: dict[str, str]) -> str | None:
    return next((found for words, found in table.items() if word in words.split()), None)


def _takes(command: str, flag: str) -> bool:
    return load_command(command).vocabulary.find(flag) is not None


def _find_by_meaning(word: str, value: str | None, command: str, flags: Vocabulary) -> list[str]:
    meanings = [f"{flag} {{}}" for flag in _AMBIGUOUS.get(word, ())]
    result = {"p": "price", "premium": "price"}.get(word) or _find_result(word)
    if command == "solve" and result and value:
        meanings = [f"--for {result}={{}}"]
    elif meant := _look_up(word, _MEANT):
        meanings = [meant] if value or "{}" not in meant else []
    elif result and result != "iv" and not value:
        meanings = [f"--only {result}"]
    return [each for each in meanings if each.split()[0] in flags.own]


def _find_result(word: str) -> str | None:
    return next((key for key in QUANTITIES if fold_name(key) == word), None)


def _find_by_spelling(word: str, value: str | None, flags: Vocabulary) -> list[str]:
    """Return the flags that the word is a slip for: the command's own first, then other names."""
    if any(map(str.isdigit, word)):  # which changes the meaning: sigma2 is no slip for sigma
        return []
    own = {fold_name(name): each.flag for name, each in flags.own.items() if len(name) > 2}
    letters = {name[1].lower(): each.flag for name, each in flags.own.items() if len(name) == 2}
    others = {
        name: flags.own[declared.flags[0].name].flag
        for name, declared in list_flag_names().items()
        if len(name) > 3 and declared.flags and declared.flags[0].name in flags.own
    }
    for known in (letters, own, others):
        near = [word] if word in known else find_misspellings(word, known) if len(word) > 2 else []
        found = [known[each] for each in near if value or not known[each].metavar]
        if found:
            return list(dict.fromkeys(x.name + (" {}" if x.metavar else "") for x in found))
    return []


def _lead_on(word: str, command: str) -> str:
    key = _find_result(word)
    if key and QUANTITIES[key].is_greek:
        return (
            f"To see the {key}, add --only {key}. To find an input from it, use solve, as in:\n"
            "bscalc solve vol --for delta=0.25 --call -S 41 -K 45 -r 8% -T 3m"
        )
    return f"For the list, run: bscalc {command} --help"


def find_near_commands(word: str, flags: Collection[str]) -> list[str]:
    """Return the commands, or else bscalc's own flags, that a first word may be meant for."""
    if known_as := _look_up(word, _OTHER_COMMANDS):
        return [known_as]
    return find_misspellings(word, COMMANDS) or find_misspellings(f"--{word.lstrip('-')}", flags)
