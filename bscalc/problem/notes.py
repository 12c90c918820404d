"""What could surprise in a problem's inputs. Every command says these."""

from collections.abc import Collection, Iterable, Iterator

from bscalc.core.option import DAYS_PER_YEAR, AmericanOption, Option
from bscalc.problem.model import Payment, Problem, as_dividend
from bscalc.problem.times import described
from bscalc.text.figures import echoed
from bscalc.text.messages import Message, note, warning

AT_EXPIRY = "T = 0, so the price is the payoff at expiry."
AT_EXPIRY_NOTE = (
    f"{AT_EXPIRY} If the option expires later today, change its time to the hours left, "
    "as in -T 6h."
)


def list_surprises(*problems: Problem) -> Iterator[Message]:
    """Yield what the user may not expect of these inputs.

    Several problems are the legs of a position, which share their dividends.
    """
    longest = max(problems, key=lambda each: each.option.years)
    if "time" not in longest.unknown:
        yield from check_dividend_dates(longest.payments, longest.option.years)
    if longest.div_model and not longest.payments:
        yield note("--div-model has no effect, since there is no --div.")
    for problem in problems:
        yield from _check_last_day(problem)
        yield from (note(text) for text in _describe_limits(problem.option, problem.unknown))


def check_dividend_dates(payments: Iterable[Payment], years: float) -> Iterator[Message]:
    """Say which dividends are left out, and which go ex today."""
    for payment in payments:
        amount, when = echoed(payment.amount), payment.when.until or described(payment.when)
        if not as_dividend(payment).counts(years):
            why = "is already paid" if payment.when.length < 0 else "falls after expiry"
            text = f"the dividend of {amount} at {when} {why}, so it is left out."
            if payment.when.length < 0 and payment.when.until:
                text += " To price the option as of an earlier day, give that day with --on."
            yield note(text)
        elif payment.amount and not payment.when.length:
            yield warning(
                f"the dividend of {amount} goes ex today, so it is taken off the spot. A spot "
                "quoted after the open has already lost it: if yours has, leave that dividend out."
            )


def _check_last_day(problem: Problem) -> Iterator[Message]:
    """A stock goes ex in the morning, and an option that expires that day trades on."""
    option = problem.option
    if not (isinstance(option, AmericanOption) and option.years):
        return
    for dividend in option.carry.due(option.years):
        if dividend.amount and dividend.falls_on(option.years):
            amount, days = echoed(dividend.amount), max(option.years * DAYS_PER_YEAR - 1, 0)
            yield note(
                f"the dividend of {amount} goes ex at expiry, which leaves no time after it. If "
                "the option trades through that day, put the dividend a day earlier: "
                f"--div {amount}@{echoed(days)}d."
            )


def _describe_limits(option: Option, unknown: Collection[str]) -> Iterator[str]:
    if not option.years and "time" not in unknown:
        yield AT_EXPIRY_NOTE
    elif not option.vol and "vol" not in unknown:
        payoff = "payoff at the forward price"
        if isinstance(option, AmericanOption):
            payoff = "best payoff along the forward prices"
        yield f"the vol is 0, so the price is the {payoff}, discounted."
    if not option.strike:
        yield "the strike is 0, so the call is worth the underlying it brings, and the put nothing."
