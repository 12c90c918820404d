"""Formulas as a textbook prints them, and the numbers that go into them.

These are only text: every value comes from the core. The tests evaluate each line to prove
that the two agree.
"""

import re

from bscalc.core.carry import Dividends
from bscalc.core.option import NO_CARRY, Option
from bscalc.core.sensitivities import compute_greeks
from bscalc.homework.attempts import Attempt
from bscalc.text.figures import echoed, trimmed

# ± is + for a call and - for a put, and ∓ the reverse. Braces hold the parts in _BY_CARRY.
_FORMULAS = {
    "prepaid_forward": "{prepaid}",
    "pv_strike": "K·e^(-r·T)",
    "forward": "{prepaid}·e^(r·T)",
    "log_ratio": "ln({S}/K)",
    "drift": "{drift}",
    "stdev": "σ·√T",
    "d1": "(ln({S}/K) + {drift}) / (σ·√T)",
    "d2": "d1 - σ·√T",
    "n(d1)": "e^(-d1²/2) / √(2·π)",
    "call": "{prepaid}·N(d1) - K·e^(-r·T)·N(d2)",
    "put": "K·e^(-r·T)·N(-d2) - {prepaid}·N(-d1)",
    "parity": "{prepaid} - K·e^(-r·T)",
    "delta": "±{f}N(±d1)",
    "gamma": "{f}N'(d1) / ({S}·σ·√T)",
    "vega": "{prepaid}·N'(d1)·√T",
    "theta": "-{prepaid}·N'(d1)·σ/(2·√T) ∓ r·K·e^(-r·T)·N(±d2){theta}",
    "rho": "{rho}",
    "psi": "∓T·{prepaid}·N(±d1)",
    "vanna": "-{f}N'(d1)·d2/σ",
    "zomma": "gamma·(d1·d2 - 1)/σ",
    "vomma": "vega·d1·d2/σ",
    "charm": "{charm}{f}N'(d1)·({d1_t})",
    "color": "gamma·({color}1/(2·T) - d1·({d1_t}))",
    "veta": "vega·({growth}1/(2·T) - d1·({d1_t}))",
    "speed": "-gamma·(1 + d1/(σ·√T))/{S}",
    "dual_delta": "∓e^(-r·T)·N(±d2)",
    "dual_gamma": "gamma·({S}/K)²",
    "elasticity": "delta·{spot}/{side}",
    "prob_itm": "N(±d2)",
    "delta_forward": "±N(±d1)",
    "delta_pa": "±N(±d2)·K·e^(-r·T)/S",
    "delta_forward_pa": "±N(±d2)·K·e^(-r·T)/({prepaid})",
    "price_pct": "100·{side}/S",
    "intrinsic": "max({now}, 0)",
    "time_value": "{side} - max({now}, 0)",
    "lower_bound": "max({gets} - {gives}, 0)",
    "upper_bound": "{gets}",
    "expected_move": "{spot}·σ·√T",
}
DIVIDENDS = "PV(div)"
WEIGHTED_DIVIDENDS = "sum(t·PV)"

_NO_CARRY = {
    **dict.fromkeys(("spot", "S", "prepaid"), "S"),
    **dict.fromkeys(("f", "theta", "charm", "color"), ""),
    "drift": "(r + σ²/2)·T",
    "rho": "±T·K·e^(-r·T)·N(±d2)",
    "growth": "-",
    "d1_t": "d2/(2·T) - r/(σ·√T)",
}


def _yielding(q: str, spot: str = "S") -> dict[str, str]:
    return _NO_CARRY | {
        "spot": spot,
        "S": spot,
        "prepaid": f"{spot}·e^(-{q}·T)",
        "drift": f"(r - {q} + σ²/2)·T",
        "f": f"e^(-{q}·T)·",
        "theta": f" ± {q}·{spot}·e^(-{q}·T)·N(±d1)",
        "charm": f"{q}·delta + ",
        "color": f"{q} + ",
        "growth": f"{q} - ",
        "d1_t": f"d2/(2·T) - (r - {q})/(σ·√T)",
    }


_NET = f"(S - {DIVIDENDS})"
_BY_CARRY = {
    "bsm": _yielding("q"),
    "fx": _yielding("rf"),
    "futures": _yielding("r", "F") | {"drift": "(σ²/2)·T", "rho": "-T·{side}", "d1_t": "d2/(2·T)"},
    "divs": _NO_CARRY
    | {
        "S": _NET,
        "prepaid": _NET,
        "theta": f" - delta·r·{DIVIDENDS}",
        "rho": f"{_NO_CARRY['rho']} + delta·{WEIGHTED_DIVIDENDS}",
        "color": f"r·{DIVIDENDS}/{_NET} + ",
        "growth": f"-r·{DIVIDENDS}/{_NET} - ",
        "d1_t": f"d2/(2·T) - r·S/{_NET}/(σ·√T)",
    },
}


def has_carry(option: Option) -> bool:
    carry = option.carry
    return bool(carry.due(option.years)) if isinstance(carry, Dividends) else carry != NO_CARRY


def payout_symbol(option: Option) -> str | None:
    """Return the symbol of the continuous payout, if there is one."""
    symbols = {"bsm": "q", "fx": "rf", "futures": "r"}
    return symbols.get(option.carry.model) if has_carry(option) else None


def find_formula(name: str, work: Attempt) -> str | None:
    """Return the textbook's line for a result, with this side and carry, or None if it has none."""
    text = _FORMULAS.get(work.side if name == "price" else name)
    if not text:
        return None
    parts = _BY_CARRY[work.option.carry.model] if has_carry(work.option) else _NO_CARRY
    gets, gives, now = parts["prepaid"], _FORMULAS["pv_strike"], f"{parts['spot']} - K"
    if work.side == "put":
        gets, gives, now = gives, gets, f"K - {parts['spot']}"
    text = text.format(side=work.side, gets=gets, gives=gives, now=now, **parts).format(
        side=work.side
    )
    plus, minus = ("+", "-") if work.side == "call" else ("-", "+")
    text = text.replace("±", plus).replace("∓", minus)
    return text[1:-1] if text == _NET else re.sub(r"(^|\()\+", r"\1", text)


def given_numbers(work: Attempt) -> dict[str, str]:
    """Return the text that stands for each input."""
    option, pv = work.option, work.terms.pv
    spot, payout = echoed(option.spot), trimmed(pv.payout)
    return {
        **{"S": spot, "F": spot, "K": echoed(option.strike), "q": payout, "rf": payout},
        **{"σ": trimmed(option.vol), "r": trimmed(option.rate), "T": trimmed(option.years)},
        DIVIDENDS: trimmed(pv.cash),
    }


def worked_numbers(work: Attempt) -> dict[str, str]:
    """Return the text for each input, and for each expression that has had a line of its own."""
    option, terms, pv = work.option, work.terms, work.terms.pv
    minus = "-" if work.side == "put" else ""
    worked = {
        **compute_greeks(option, terms, extended=False),
        WEIGHTED_DIVIDENDS: option.carry.cash_duration(option.rate, option.years),
        "K·e^(-r·T)": pv.pv_strike,
        **dict.fromkeys(("S·e^(-q·T)", "S·e^(-rf·T)", "F·e^(-r·T)", _NET), pv.prepaid),
        "σ·√T": terms.stdev,
        "d1": terms.d1,
        "d2": terms.d2,
        f"N({minus}d1)": terms.n1,
        f"N({minus}d2)": terms.n2,
        "N'(d1)": terms.density,
        work.side: terms.price,
    }
    texts = {name: trimmed(value) for name, value in worked.items() if value is not None}
    return given_numbers(work) | texts
