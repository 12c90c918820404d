"""The one way from inputs that have been read to an option, for flags and cells alike."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypedDict

from bscalc.core.carry import Carry, Dividends, DroppingDividends, ForeignRate, Futures, Yield
from bscalc.core.errors import InputError
from bscalc.core.option import NO_CARRY, AmericanOption, Option, Side
from bscalc.core.present_values import compute_present_values
from bscalc.problem.model import PRICING, Payment, Problem, as_dividend
from bscalc.problem.rates import CONTINUOUS, to_continuous
from bscalc.problem.times import DAYS, Span
from bscalc.problem.typed import TypedNumber
from bscalc.text.phrases import listed

# The value of each input that was given. A key here is called a *slot*: several flags may fill
# one, as --days and --expiry both fill "time".
Inputs = TypedDict(
    "Inputs",
    {
        "type": Side,
        "spot": float,
        "strike": float,
        "vol": float,
        "variance": float,
        "rate": float,
        "time": Span,
        "yield": float,
        "foreign_rate": float,
        "divs": tuple[Payment, ...],
        "futures": bool,
        "price": TypedNumber,
        "compounding": str,
        "div_model": str,
        "exercise": str,
    },
    total=False,
)
DIV_MODELS = {"escrowed": Dividends, "spot": DroppingDividends}


def _make_dividends(inputs: Inputs) -> Carry:
    model = DIV_MODELS[inputs.get("div_model", "escrowed")]
    return model(map(as_dividend, inputs["divs"]))


# Each input that says what the underlying pays, and how it becomes the option's carry.
CARRIES: dict[str, Callable[[Inputs], Carry]] = {
    "yield": lambda inputs: Yield(inputs["yield"]),
    "foreign_rate": lambda inputs: ForeignRate(inputs["foreign_rate"]),
    "divs": _make_dividends,
    "futures": lambda inputs: Futures(),
}
# Every slot that something makes use of. Any other would be dropped in silence, so it is an error.
_USED = {
    *PRICING,
    *CARRIES,
    *("type", "price", "variance", "on", "compounding", "div_model", "exercise"),
}


class Template(NamedTuple):
    """All of an option but its five numbers. The rows of a table share a few of these."""

    kind: type[Option]
    carry: Carry  # with a foreign rate as it was quoted
    payments: tuple[Payment, ...]
    compounding: str

    def option(self, spot: float, strike: float, vol: float, rate: float, years: float) -> Option:
        """Fill in the five numbers, and make the rates continuous."""
        carry, compounding = self.carry, self.compounding
        if compounding != CONTINUOUS:
            rate = to_continuous(rate, compounding, years)
            if isinstance(carry, ForeignRate):
                carry = ForeignRate(to_continuous(carry.rate, compounding, years))
        return self.kind(spot, strike, vol, rate, years, carry)

    @property
    def example(self) -> Option:
        """An option of this kind, for asking which results it has and how it is priced."""
        return self.kind(1, 1, 0, 0, 0, self.carry)


def require_one_carry(given: Mapping[str, str]) -> None:
    """Refuse inputs that conflict. `given` has what to call each slot that is filled."""
    carries = [name for slot, name in given.items() if slot in CARRIES]
    if len(carries) > 1:
        raise InputError(f"{listed(carries)} are different kinds of carry. Keep one.")


def make_template(inputs: Inputs, day_gone: float) -> Template:
    """Put together all the inputs but the five numbers.

    `day_gone` is the share of today that has passed: an ex-date is the start of its day.
    """
    if unused := inputs.keys() - _USED:
        raise NotImplementedError(f"problem/assembly.py makes no use of the input {min(unused)}")
    require_one_carry({slot: slot for slot in inputs})
    if day_gone and "divs" in inputs:
        inputs = inputs | {"divs": tuple(_count_from_now(x, day_gone) for x in inputs["divs"])}
    carry = next((make(inputs) for slot, make in CARRIES.items() if slot in inputs), NO_CARRY)
    kind = AmericanOption if inputs.get("exercise") == "american" else Option
    return Template(kind, carry, inputs.get("divs", ()), inputs.get("compounding", CONTINUOUS))


def _count_from_now(payment: Payment, day_gone: float) -> Payment:
    when = payment.when
    if when.until and when.length > 0:
        return Payment(payment.amount, when._replace(length=when.length - day_gone))
    return payment


def make_problem(inputs: Inputs, to_find: str | None = None) -> Problem:
    """Build the problem. An input that is left out gets a stand-in, and is listed as unknown."""
    span = inputs.get("time", Span(0, DAYS))
    template = make_template(inputs, span.day_gone)
    cash = sum(each.amount for each in template.payments)
    above_the_dividends = inputs.get("strike", 0.0) + 2 * cash or 1.0
    spot = inputs.get("spot", above_the_dividends)
    option = template.option(
        spot,
        inputs.get("strike", spot),
        inputs.get("vol", 0.0),
        inputs.get("rate", 0.0),
        span.years,
    )
    compute_present_values(option)  # refuses dividends above the spot, and overflow
    problem = Problem(
        option,
        span,
        template.payments,
        template.compounding,
        variance=inputs.get("variance"),
        div_model=inputs.get("div_model"),
        unknown=frozenset(PRICING).difference(inputs),
    )
    return problem.changed(to_find, 0.0) if to_find in CARRIES else problem
