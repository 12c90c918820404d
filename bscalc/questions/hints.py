"""The slips that would explain a price with no vol, or with an absurd one.

A slip's weight is how often it is made, given what was typed, times how usual the vol is that it
leads to. The weights are judgements, not measurements; they serve only to rank.
"""

from collections.abc import Iterator
from math import exp, inf, isclose, log
from typing import NamedTuple

from bscalc.core.carry import Futures
from bscalc.core.errors import NoImpliedVolError
from bscalc.core.option import NO_CARRY, Option, Side, other_side
from bscalc.core.present_values import compute_present_values
from bscalc.problem.model import Problem
from bscalc.problem.times import DAYS, MINUTES, MONTHS, YEARS, Span, Unit
from bscalc.problem.typed import TypedNumber
from bscalc.problem.unit_warnings import RATE_LIMITS, VOL_LIMITS
from bscalc.questions.implied import imply_from_quotes, imply_or_default
from bscalc.results.outcome import Outcome, raise_first_error
from bscalc.text.figures import echoed, figure, percent
from bscalc.text.messages import Message, warning

_MOST_HINTS = 2
_WORTH_SAYING = 0.25  # of the likeliest's weight
_FAR_FETCHED = 0.002
_USUAL_VOL, _VOL_SPREAD = 0.3, 0.7  # the spread is in ln(vol)
_USUAL_YIELD = 0.03


class _Trial(NamedTuple):
    """The question as it may have been meant."""

    advice: str
    often: float
    option: Option
    side: Side
    price: float


def imply_or_explain(problem: Problem, side: Side, quote: TypedNumber) -> Outcome:
    """Find the implied vol. Where there is none, the error goes on to the likeliest slips."""
    try:
        return raise_first_error(imply_from_quotes([(problem.option, side, quote)]))[0]
    except NoImpliedVolError as error:
        lines = [f"no vol fits: {error}", *_hints(problem, side, quote)]
        raise NoImpliedVolError("\n".join(lines)) from None


def _hints(problem: Problem, side: Side, quote: TypedNumber) -> list[str]:
    if not problem.option.years:
        return ["If it expires later today, give the hours left, as in -T 6h."]
    hints = list(_missing_yield(problem.option, side, quote.value))
    for trial in _trials(problem, side, quote):
        vol = imply_or_default(0.0, trial.option, trial.side, trial.price)
        if 0 < vol <= VOL_LIMITS.doubtful:
            usual = exp(-((log(vol / _USUAL_VOL) / _VOL_SPREAD) ** 2) / 2)
            hints.append((trial.often * usual, f"{trial.advice} gives a vol of {figure(vol)}."))
    hints.sort(reverse=True)
    least = max(_WORTH_SAYING * hints[0][0], _FAR_FETCHED) if hints else 0
    return [hint for weight, hint in hints[:_MOST_HINTS] if weight >= least]


def _missing_yield(option: Option, side: Side, price: float) -> Iterator[tuple[float, str]]:
    prepaid = (
        price + compute_present_values(option).pv_strike
    )  # that would put the floor at the price
    if side == "call" and option.carry == NO_CARRY and 0 < prepaid < option.spot:
        needed = (log(option.spot) - log(prepaid)) / option.years
        if needed < RATE_LIMITS.doubtful:
            yield (
                0.5 * exp(-needed / _USUAL_YIELD),
                f"Is a dividend yield missing? One above {percent(needed, 3)} would fit: "
                "add -q, or --div for cash dividends.",
            )


def _trials(problem: Problem, side: Side, quote: TypedNumber) -> Iterator[_Trial]:
    option, price, other = problem.option, quote.value, other_side(side)
    yield _Trial(f"If this is the {other}'s price, --{other}", 0.4, option, other, price)
    if abs(rate := problem.value_of("rate")) >= RATE_LIMITS.doubtful:
        meant, smaller = f"{echoed(rate)}%", problem.changed("rate", rate / 100).option
        yield _Trial(f"If the rate is {meant}, -r {meant}", 1.5, smaller, side, price)
    for unit, short, often in _other_units(problem.span):
        meant = f"{echoed(problem.span.length)}{short}"
        shorter = problem.lasting(Span(problem.span.length, unit)).option
        yield _Trial(f"If the time is in {unit.name}s, -T {meant}", often, shorter, side, price)
    if quote.scale != 1:  # it was typed as a percentage
        return
    if price > compute_present_values(option).prepaid / 2:
        advice = f"If the price is for a contract of 100, -p {echoed(price / 100)}"
        yield _Trial(advice, 0.8, option, side, price / 100)
    if price < 1 < option.spot:
        advice = f"If the price is a fraction of the spot, -p {percent(price)}"
        often = 0.8 if price < 1e-3 * option.spot else 0.1
        yield _Trial(advice, often, option, side, price * option.spot)


def _other_units(span: Span) -> Iterator[tuple[Unit, str, float]]:
    """Options of 2 years or 6 months are common; those of 14 years or 45 months are not."""
    if span.unit is YEARS and span.length >= 2 and not span.parts:
        yield DAYS, "d", 1.5 if span.length > 3 else 0.2
        yield MINUTES, "min", 0.2
    if span.unit is MONTHS:
        yield MINUTES, "min", 1.5 if span.length > 12 else 0.1
        yield DAYS, "d", 0.2 if span.length > 12 else 0.02


def check_premium_size(
    option: Option, side: Side, quote: TypedNumber, is_a_column: bool = False
) -> Message | None:
    """Warn if a premium looks like a fraction of the spot, as one quoted in coins is."""
    price, share = quote.value, quote.value / option.spot
    is_rate_future = isinstance(option.carry, Futures) and 90 <= option.spot <= 101
    if quote.scale != 1 or not 0 < price < 1 or share >= 1e-3 or is_rate_future:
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
        f"If so, {'add --scale price=spot' if is_a_column else remedy}."
    )


def _least_believable_vol(price: float, share: float) -> float:
    """A far strike's price is tiny too, but implies an ordinary vol. So the smaller the price
    against the spot, the higher the vol that is still too low to believe."""
    # No market has a tick of a millionth of the spot, except an index's 0.05, or a mid of those.
    if share < 1e-6 and not isclose(price / 0.025, round(price / 0.025)):
        return inf
    return 0.15 if share < 2e-6 else 0.06 if share < 1e-4 else 0.01
