"""Exercise before a later day. It depends on the path, so the figures assume that there is none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import expm1, inf

from bscalc.commands.position.model import Holding, Position
from bscalc.core.carry import Dividends
from bscalc.core.option import Option, Side
from bscalc.problem.model import Payment, as_dividend
from bscalc.problem.times import described
from bscalc.results.compute import compute_outcomes
from bscalc.results.outcome import Outcome
from bscalc.text.figures import figure
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import listed, quoted

_ASSUMED = "figures for a later day assume no early exercise before it"


def explain_exercise(position: Position, years: float) -> Iterator[Message]:
    """Say what the figures until that day leave out. An unknown time is infinite."""
    legs = [x for x in position.holdings if x.is_american and _may_be_exercised(x, years)]
    chances = [
        f"{quoted(each.leg.text)} could be exercised just before the ex-date {listed(when, 'or')}."
        for each in legs
        if (when := _list_occasions(each, years))
    ]
    if chances:
        yield warning("\n".join([f"the {_ASSUMED}, but:", *chances]))
    elif legs:
        yield note(f"the options are American, and the {_ASSUMED}.")


def _may_be_exercised(holding: Holding, years: float) -> bool:
    """A call is sure to be held if waiting costs it no dividend, no yield and no interest."""
    problem, option = holding.problem, holding.problem.option
    if not min(years, _life(holding)):
        return False
    if holding.leg.side == "put" or "rate" in problem.unknown or _list_ex_dates(holding, years):
        return True
    return option.carry.payout(option.rate) > 0 or option.rate < 0


def _life(holding: Holding) -> float:
    return inf if "time" in holding.problem.unknown else holding.problem.option.years


def _list_ex_dates(holding: Holding, years: float) -> list[Payment]:
    """Return a dividend for each ex-date before that day, and before the leg's expiry."""
    end, found = min(years, _life(holding)), {}
    for payment in holding.problem.payments:
        dividend = as_dividend(payment)
        if dividend.amount and dividend.counts(end) and not dividend.falls_on(end):
            found[dividend.years] = payment
    return [found[wait] for wait in sorted(found)]


def _list_occasions(holding: Holding, years: float) -> list[str]:
    """Name each ex-date on the way at which a call could be exercised, and from what spot."""
    payments = _list_ex_dates(holding, years) if holding.leg.side == "call" else []
    payments = [each for each in payments if _may_be_worth_taking(holding, each)]
    names = [_name_ex_date(each) for each in payments]
    if holding.problem.unknown - {"spot"}:
        return names
    occasions = []
    spots = find_exercise_spots(holding, [each.when.years for each in payments])
    for name, found in zip(names, spots, strict=True):
        if isinstance(found, ValueError):
            occasions.append(name)
        elif (spot := found.values["ex_date_boundary"]) is not None:
            occasions.append(f"{name} (spot above {figure(spot, least=2)})")
    return occasions


def _may_be_worth_taking(call: Holding, payment: Payment) -> bool:
    """Whatever the vol, a dividend must beat the interest on the strike until the next chance to
    exercise: the next ex-date, or expiry (Merton, 1973)."""
    option, day = call.problem.option, payment.when.years
    if not call.problem.unknown.isdisjoint(("rate", "time")) or option.rate <= 0:
        return True
    due = option.carry.due(option.years)
    later = [each.years for each in due if each.years > day and not each.falls_on(day)]
    interest = -option.strike * expm1(-option.rate * (min(later, default=option.years) - day))
    return sum(each.amount for each in due if each.falls_on(day)) > interest


def _name_ex_date(payment: Payment) -> str:
    when = payment.when
    if not when.length:
        return "today"
    return f"on {when.until}" if when.until else f"in {described(when)}"


def find_exercise_spots(call: Holding, ex_dates: Sequence[float]) -> list[Outcome | ValueError]:
    """Find the call's `ex_date_boundary` at each of these ex-dates."""
    option = call.problem.option
    options: list[tuple[Option, Side]] = []
    for years in ex_dates:
        assert isinstance(option.carry, Dividends)
        left = (x for x in option.carry.payments if x.years > years or x.falls_on(years))
        options.append((replace(option, carry=type(option.carry)(left)), "call"))
    return compute_outcomes(options, ["ex_date_boundary"], "sketch")
