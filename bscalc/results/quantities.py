"""Every result that has a name: its key, label, unit and display divisor."""

from collections.abc import Collection, Iterable
from math import prod
from typing import Literal, NamedTuple

from bscalc.core.option import DAYS_PER_YEAR
from bscalc.core.sensitivities import Values
from bscalc.problem.model import PRICING
from bscalc.text.figures import error_in, with_error


class Per(NamedTuple):
    """A change in one input, as traders quote it and as the calculus has it."""

    input: str
    display: str
    raw: str
    divisor: int


SPOT = Per("spot", "1 of spot", "1 of spot", 1)
STRIKE = Per("strike", "1 of strike", "1 of strike", 1)
VOL = Per("vol", "vol point", "1.00 of vol", 100)
RATE = Per("rate", "rate point", "1.00 of rate", 100)
YIELD = Per("yield", "yield point", "1.00 of yield", 100)
DAY = Per("passing of time", "day", "year", DAYS_PER_YEAR)


_EVERY_INPUT = ("type", *PRICING)
_NO_VOL = ("type", "spot", "strike", "rate", "time")
_NOT_GREEKS = ("price", "price_pct", "prob_itm")


class Quantity(NamedTuple):
    key: str
    label: str
    # "main" is always shown, "more" comes with --all, "fx" with a currency, "american" with
    # early exercise, "limits" with --all in tables and JSON, and "term" on request.
    group: Literal["main", "more", "fx", "american", "limits", "term"]
    measure: str = ""
    per: Per | None = None
    of: Per | None = None  # the divisor that `measure` brings with it
    needs: Collection[str] = _EVERY_INPUT  # what the underlying pays goes with the rate
    # What gives it: the European "formula" alone, "any" method, or the "inputs" with no model.
    # An option that has no formula refuses the first kind, and `by_numerics` must give the second.
    source: Literal["formula", "any", "inputs"] = "formula"

    @property
    def is_greek(self) -> bool:
        return self.group in ("main", "more", "fx") and self.key not in _NOT_GREEKS

    @property
    def adds_up(self) -> bool:
        """Whether it sums over a position's legs. A Greek in the strike does not, since each leg
        has its own."""
        return self.key == "price" or self.per not in (None, STRIKE)

    @property
    def divisor(self) -> int:
        return prod(part.divisor for part in (self.per, self.of) if part)

    def unit(self, raw: bool) -> str:
        if not self.per:
            return self.measure
        return f"{self.measure} per {self.per.raw if raw else self.per.display}".strip()

    def scaled(self, value: float | None, raw: bool) -> float | None:
        """Return a value as it is shown. An estimate keeps its error."""
        divisor = 1.0 if raw else float(self.divisor)
        return (
            None if value is None else with_error(value / divisor + 0.0, error_in(value) / divisor)
        )

    def all_scaled(self, values: Iterable[float | None], raw: bool) -> list[float | None]:
        """Do the same quickly, for bare figures. Adding 0 turns -0.0 into 0.0."""
        divisor = 1.0 if raw else float(self.divisor)
        return [None if value is None else value / divisor + 0.0 for value in values]


_ROWS = (
    Quantity("iv", "Implied vol", "term", "a year", needs=["vol"], source="inputs"),
    Quantity("price", "Price", "main", source="any"),
    Quantity("delta", "Delta", "main", per=SPOT, source="any"),
    Quantity("gamma", "Gamma", "main", "delta", SPOT, source="any"),
    Quantity("vega", "Vega", "main", per=VOL, source="any"),
    Quantity("theta", "Theta", "main", per=DAY, source="any"),
    Quantity("rho", "Rho", "main", per=RATE, source="any"),

    Quantity("psi", "Psi", "more", per=YIELD, source="any"),
    Quantity("vanna", "Vanna", "more", "delta", VOL),
    Quantity("zomma", "Zomma", "more", "gamma", VOL),
    Quantity("vomma", "Vomma", "more", "vega", VOL, of=VOL),
    Quantity("charm", "Charm", "more", "delta", DAY),
    Quantity("color", "Color", "more", "gamma", DAY),
    Quantity("veta", "Veta", "more", "vega", DAY, of=VOL),
    Quantity("speed", "Speed", "more", "gamma", SPOT),
    Quantity("dual_delta", "Dual delta", "more", per=STRIKE, source="any"),
    Quantity("dual_gamma", "Dual gamma", "more", "dual delta", STRIKE),
    Quantity("elasticity", "Elasticity", "more", "% per 1% of spot", source="any"),
    Quantity("prob_itm", "Prob. ITM", "more", "risk-neutral chance"),

    Quantity("delta_forward", "Delta fwd", "fx", "forward delta"),
    Quantity("delta_pa", "Delta PA", "fx", "spot, premium-adjusted", source="any"),
    Quantity("delta_forward_pa", "Delta fwd PA", "fx", "forward, premium-adjusted"),
    Quantity("price_pct", "Price %", "fx", "% of foreign notional", source="any"),

    Quantity("black_scholes", "Black-Scholes", "american", "European price", source="any"),
    Quantity("early_exercise_premium", "Early exercise", "american", "over the European price",
             source="any"),
    Quantity("exercise_boundary", "Boundary", "american", "spot for exercise today", source="any"),

    Quantity("lower_bound", "Lower bound", "limits", "least at any vol", needs=_NO_VOL,
             source="any"),
    Quantity("upper_bound", "Upper bound", "limits", "most at any vol", needs=_NO_VOL,
             source="any"),
    Quantity("intrinsic", "Intrinsic", "limits", "what exercise now pays",
             needs=["type", "spot", "strike"], source="inputs"),
    Quantity("time_value", "Time value", "limits", "price less intrinsic", source="any"),
    Quantity("expected_move", "Expected move", "limits", "1 standard deviation",
             needs=["spot", "vol", "time"], source="inputs"),

    Quantity("d1", "d1", "term", needs=PRICING),
    Quantity("d2", "d2", "term", needs=PRICING),
    Quantity("nd1", "N(d1)", "term", needs=PRICING),
    Quantity("nd2", "N(d2)", "term", needs=PRICING),
    Quantity("pv_strike", "PV of strike", "term", needs=["strike", "rate", "time"],
             source="inputs"),
    Quantity("prepaid_forward", "Prepaid forward", "term", needs=["spot", "rate", "time"],
             source="inputs"),
    Quantity("ex_date_boundary", "Ex-date boundary", "term", "exercise above this spot",
             source="any"),
    Quantity("forward", "Forward", "term", needs=["spot", "rate", "time"], source="inputs"),
    Quantity("prob_touch", "Prob. touch", "term", "risk-neutral chance", needs=PRICING,
             source="inputs"),
)  # fmt: skip
QUANTITIES = {each.key: each for each in _ROWS}

# The only results that CSV has without --only. A script may count the columns, so none is added.
CSV_COLUMNS = frozenset((
    "iv", "price", "delta", "gamma", "vega", "theta", "rho",
    "psi", "vanna", "zomma", "vomma", "charm", "color", "veta", "speed",
    "dual_delta", "dual_gamma", "elasticity", "prob_itm",
    "delta_forward", "delta_pa", "delta_forward_pa", "price_pct",
))  # fmt: skip


def keys_in(*groups: str) -> list[str]:
    return [key for key, quantity in QUANTITIES.items() if quantity.group in groups]


MAIN = keys_in("main")
AMERICAN = keys_in("american")
LIMIT_KEYS = keys_in("limits")


def scale_for_display(values: Values, raw: bool) -> Values:
    """Divide each raw value as it is shown. A key that is not in QUANTITIES has no divisor."""
    plain = QUANTITIES["price"]
    return {key: QUANTITIES.get(key, plain).scaled(value, raw) for key, value in values.items()}


def inputs_needed_for(keys: Collection[str]) -> list[str]:
    """Return the slots that these results depend on. With no keys, every result is wanted."""
    known = (QUANTITIES.get(key, QUANTITIES["price"]) for key in keys or ["price"])
    needs = {slot for each in known for slot in each.needs}
    return [slot for slot in _EVERY_INPUT if slot in needs]


def suggest_other_results(given: Collection[str]) -> str:
    """Say what can be had from the given inputs alone, for a message about a missing one."""
    keys = [
        key
        for key, each in QUANTITIES.items()
        if set(each.needs) <= {"type", *given} and key != "iv"
    ]
    return f"What you gave is enough for --only {','.join(keys)}." if keys else ""
