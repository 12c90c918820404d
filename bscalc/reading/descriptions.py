"""What words say of an option besides its side, as in American Put or down_and_out_call."""

import re
from typing import NamedTuple

_GAP = r"[\W_]*"
_NOT_COVERED = {
    "digital": "digitals?|binary|binaries",
    "barrier": f"barriers?|(?:knock|up|down){_GAP}(?:and{_GAP})?(?:in|out)",
    "Asian": "asian",
    "Bermudan": "bermudan?",
    "lookback": f"look{_GAP}back",
}
_STYLES = {"american", "european"}
_IDLE = {"option", "options", "equity", "stock", "index", "plain", "vanilla", "style"}
_TERM = "|".join([*_NOT_COVERED.values(), *_STYLES, "calls?|puts?|options?|style"])
# Text with no other words. Asian Paints and American Equity say nothing of an option.
ONLY_TERMS = re.compile(rf"\s*(?:(?:{_TERM}){_GAP})+", re.IGNORECASE)


class Description(NamedTuple):
    refusal: str | None  # if it names a kind that is not covered
    style: str | None
    other_words: set[str]  # less those that change nothing


def read_description(text: str) -> Description:
    words = re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).lower())
    kinds = [kind for kind, x in _NOT_COVERED.items() if re.search(rf"\b({x})\b", " ".join(words))]
    refusal = f"bscalc does not cover {kinds[0]} options." if kinds else None
    styles = _STYLES.intersection(words)
    style = styles.pop() if len(styles) == 1 else None
    return Description(refusal, style, {word for word in words if word != style} - _IDLE)
