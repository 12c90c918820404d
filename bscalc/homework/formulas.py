"""Formulas as a textbook prints them, and the same with the numbers put in.

These are only text: every value comes from the core. The tests evaluate each line to prove
that the two agree.
"""

import re
from collections.abc import Mapping

from bscalc.core.normal import cdf
from bscalc.core.sensitivities import greeks_from
from bscalc.homework.sums import Sum
from bscalc.text.figures import echoed, trimmed

# ± is + for a call and - for a put, and ∓ the reverse. Braces hold the parts in _BY_CARRY.
_FORMULAS = {
    "P": "{prepaid}",
    "D": "K·e^(-r·T)",
    "forward": "P·e^(r·T)",
    "d1": "(ln({S}/K) + {drift}·T) / (σ·√T)",
    "d2": "d1 - σ·√T",
    "n(d1)": "e^(-d1²/2) / √(2·π)",
    "call": "P·N(d1) - D·N(d2)",
    "put": "D·N(-d2) - P·N(-d1)",
    "delta": "±{f}N(±d1)",
    "gamma": "{f}n(d1) / ({S}·σ·√T)",
    "vega": "P·n(d1)·√T",
    "theta": "-P·n(d1)·σ/(2·√T) ∓ r·D·N(±d2){theta}",
    "rho": "{rho}",
    "psi": "∓T·P·N(±d1)",
    "vanna": "-{f}n(d1)·d2/σ",
    "zomma": "gamma·(d1·d2 - 1)/σ",
    "vomma": "vega·d1·d2/σ",
    "charm": "{charm}{f}n(d1)·({d1_t})",
    "color": "gamma·({color} + 1/(2·T) - d1·({d1_t}))",
    "veta": "vega·({growth} - 1/(2·T) - d1·({d1_t}))",
    "speed": "-gamma·(1 + d1/(σ·√T))/{S}",
    "dual_delta": "∓e^(-r·T)·N(±d2)",
    "dual_gamma": "gamma·({S}/K)²",
    "elasticity": "delta·{spot}/V",
    "prob_itm": "N(±d2)",
    "delta_forward": "±N(±d1)",
    "delta_pa": "±N(±d2)·D/S",
    "delta_forward_pa": "±N(±d2)·D/P",
    "price_pct": "100·V/S",
}


def _yielding(q: str, spot: str = "S") -> dict[str, str]:
    return {
        "spot": spot,
        "S": spot,
        "prepaid": f"{spot}·e^(-{q}·T)",
        "drift": f"(r - {q} + σ²/2)",
        "f": f"e^(-{q}·T)·",
        "theta": f" ± {q}·P·N(±d1)",
        "rho": "±T·D·N(±d2)",
        "charm": f"{q}·delta + ",
        "color": q,
        "growth": q,
        "d1_t": f"d2/(2·T) - (r - {q})/(σ·√T)",
    }


_BY_CARRY = {
    "bsm": _yielding("q"),
    "fx": _yielding("rf"),
    "futures": _yielding("r", "F") | {"drift": "σ²/2", "rho": "-T·V", "d1_t": "d2/(2·T)"},
    "divs": {
        "spot": "S",
        "S": "P",
        "prepaid": "S - PV",
        "drift": "(r + σ²/2)",
        "f": "",
        "theta": " - delta·r·PV",
        "rho": "±T·D·N(±d2) + delta·tPV",
        "charm": "",
        "color": "r·PV/P",
        "growth": "-r·PV/P",
        "d1_t": "d2/(2·T) - r·S/P/(σ·√T)",
    },
}

_SYMBOL = re.compile(r"[Nn]\(-?d[12]\)|[A-Za-z][A-Za-z0-9]*|σ")


def formula_for(name: str, work: Sum) -> str:
    text = _FORMULAS[work.side if name == "price" else name]
    text = text.format_map(_BY_CARRY[work.option.carry.model])
    plus, minus = ("+", "-") if work.side == "call" else ("-", "+")
    text = text.replace("±", plus).replace("∓", minus)
    return re.sub(r"(^|\()\+", r"\1", text)


def substituted(formula: str, numbers: Mapping[str, str]) -> str:
    def number(match: re.Match[str]) -> str:
        text = numbers.get(match[0], match[0])
        alone = match.start() == 0 or formula[match.start() - 1] == "("
        needs_brackets = not alone or formula[match.end() :].startswith("²")
        return f"({text})" if text.startswith("-") and needs_brackets else text

    return _SYMBOL.sub(number, formula)


def numbers_of(work: Sum) -> dict[str, str]:
    """The text that stands for each symbol."""
    option, terms, legs = work.option, work.terms, work.terms.legs
    own, other = ("", "-") if work.side == "call" else ("-", "")
    first = greeks_from(option, terms, extended=False)
    given = {"S": option.spot, "F": option.spot, "K": option.strike}
    worked = {
        "σ": option.vol,
        "r": option.rate,
        "q": legs.payout,
        "rf": legs.payout,
        "T": option.years,
        "PV": legs.cash,
        "tPV": option.carry.cash_duration(option.rate, option.years),
        "P": legs.prepaid,
        "D": legs.pv_strike,
        "d1": terms.d1,
        "d2": terms.d2,
        f"N({own}d1)": terms.n1,
        f"N({own}d2)": terms.n2,
        f"N({other}d1)": cdf(-terms.sign * terms.d1),
        f"N({other}d2)": cdf(-terms.sign * terms.d2),
        "n(d1)": terms.density,
        "V": terms.price,
        **first,
    }
    return {name: echoed(value) for name, value in given.items()} | {
        name: trimmed(value) for name, value in worked.items() if value is not None
    }
