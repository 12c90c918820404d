"""The slips that would explain a price with no vol, or with an absurd one."""

from collections.abc import Iterable, Iterator
from math import inf, isclose, log
from typing import NamedTuple

from bscalc.core.carry import Futures
from bscalc.core.errors import NoImpliedVolError
from bscalc.core.option import NO_CARRY, Option, Side, other_side
from bscalc.core.present_values import compute_present_values
from bscalc.problem.model import Problem
from bscalc.problem.times import DAYS, MINUTES, MONTHS, YEARS, Span
from bscalc.problem.typed import TypedNumber
from bscalc.problem.unit_warnings import RATE_LIMITS, VOL_LIMITS
from bscalc.questions.implied import imply_from_quotes, imply_or_default
from bscalc.results.outcome import Outcome, raise_first_error
from bscalc.text.figures import echoed, figure, percent
from bscalc.text.messages import Message, warning

_LEAST_USUAL_VOL = 0.03
_MOST_USUAL_YIELD = 0.15
_TINY = 1e-3  # of the spot: a price below this may be a fraction of the spot


class _Meant(NamedTuple):
    """The question as it may have been meant."""

    advice: str
    option: Option
    side: Side
    price: float


def imply_or_explain(problem: Problem, side: Side, quote: TypedNumber) -> Outcome:
    """Find the implied vol. Where there is none, the error goes on to the likeliest slips."""
    try:
        return raise_first_error(imply_from_quotes([(problem.option, side, quote)]))[0]
    except NoImpliedVolError as error:
        lines = [f"no vol fits: {error}", *_suggest_slips(problem, side, quote)]
        raise NoImpliedVolError("\n".join(lines)) from None


def _suggest_slips(problem: Problem, side: Side, quote: TypedNumber) -> list[str]:
    """Suggest each input that looks mistyped and would mend it; or else the side, or a yield."""
    option, other = problem.option, other_side(side)
    if not option.years:
        return ["If it expires later today, give the hours left, as in -T 6h."]
    mistyped = list(_describe_those_that_fit(_list_mistypings(problem, side, quote)))
    other_price = _Meant(f"If this is the {other}'s price, --{other}", option, other, quote.value)
    return mistyped or [
        *_describe_those_that_fit([other_price]),
        *_suggest_a_yield(option, side, quote.value),
    ]


def _describe_those_that_fit(trials: Iterable[_Meant]) -> Iterator[str]:
    for advice, option, side, price in trials:
        vol = imply_or_default(0.0, option, side, price)
        if _LEAST_USUAL_VOL <= vol <= VOL_LIMITS.doubtful:
            yield f"{advice} gives a vol of {figure(vol)}."


def _suggest_a_yield(option: Option, side: Side, price: float) -> Iterator[str]:
    # The prepaid forward that would put the floor at the price.
    prepaid = price + compute_present_values(option).pv_strike
    if side == "call" and option.carry == NO_CARRY and 0 < prepaid < option.spot:
        needed = (log(option.spot) - log(prepaid)) / option.years
        if needed < _MOST_USUAL_YIELD:
            yield (
                f"Is a dividend yield missing? One above {percent(needed, 3)} would fit: "
                "add -q, or --div for cash dividends."
            )


def _list_mistypings(problem: Problem, side: Side, quote: TypedNumber) -> Iterator[_Meant]:
    option, price, span = problem.option, quote.value, problem.span
    if abs(rate := problem.value_of("rate")) >= RATE_LIMITS.doubtful:
        meant, smaller = f"{echoed(rate)}%", problem.changed("rate", rate / 100).option
        yield _Meant(f"If the rate is {meant}, -r {meant}", smaller, side, price)
    # Options of 1 year or 6 months are common; those of 14 years or 45 months are not.
    for typed, most, unit, short in ((YEARS, 1, DAYS, "d"), (MONTHS, 12, MINUTES, "min")):
        if span.unit is typed and span.length > most and not span.parts:
            advice = f"If the time is in {unit.name}s, -T {echoed(span.length)}{short}"
            yield _Meant(advice, problem.lasting(Span(span.length, unit)).option, side, price)
    if quote.scale != 1:  # it was typed as a percentage
        return
    if price > compute_present_values(option).prepaid / 2:
        advice = f"If the price is for a contract of 100, -p {echoed(price / 100)}"
        yield _Meant(advice, option, side, price / 100)
    if price < min(1, _TINY * option.spot):
        advice = f"If the price is a fraction of the spot, -p {percent(price)}"
        yield _Meant(advice, option, side, price * option.spot)


def check_premium_size(
    option: Option, side: Side, quote: TypedNumber, is_a_column: bool = False
) -> Message | None:
    """Warn if a premium looks like a fraction of the spot, as one quoted in coins is."""
    price, share = quote.value, quote.value / option.spot
    is_rate_future = isinstance(option.carry, Futures) and 90 <= option.spot <= 101
    if quote.scale != 1 or not 0 < price < 1 or share >= _TINY or is_rate_future:
        return None
    as_typed = imply_or_default(0.0, option, side, price)
    as_a_share = imply_or_default(0.0, option, side, price * option.spot)
    is_ordinary_as_a_share = max(0.05, 3 * as_typed) < as_a_share < 3
    if as_typed >= _least_believable_vol(price, share) or not is_ordinary_as_a_share:
        return None
    remedy = f"-p {percent(price)} gives a vol of {figure(as_a_share)}"
    return warning(
        f"the price of {echoed(price)} is tiny beside the spot of {echoed(option.spot)}. "
        "Is it a fraction of the spot, as a premium in coins is? "
        f"If so, {'use --scale price=spot' if is_a_column else remedy}."
    )


def _least_believable_vol(price: float, share: float) -> float:
    """A far strike's price is tiny too, but implies an ordinary vol. So the smaller the price
    against the spot, the higher the vol that is still too low to believe."""
    # No market has a tick of a millionth of the spot, except an index's 0.05, or a mid of those.
    if share < 1e-6 and not isclose(price / 0.025, round(price / 0.025)):
        return inf
    return 0.15 if share < 2e-6 else 0.06 if share < 1e-4 else 0.01
