"""The steps from the inputs to the formula's results, as each kind of book works them."""

from dataclasses import replace
from functools import partial
from math import exp, log, sqrt
from operator import mul, sub

from bscalc.core.carry import ForeignRate, Futures
from bscalc.core.implied import implied_vol
from bscalc.core.normal import cdf, pdf
from bscalc.core.option import DAYS_PER_YEAR, SIDES, Option, Side, sign_of
from bscalc.homework.attempts import Attempt, rounded
from bscalc.homework.rules import Method, Rule, constant
from bscalc.problem.model import Problem
from bscalc.problem.rates import CONTINUOUS, to_continuous
from bscalc.problem.typed import DENSITY


def list_input_rules(problem: Problem) -> Method:
    """Return the steps as far as the two present values."""
    option, is_quoted = problem.option, problem.compounding != CONTINUOUS

    def convert(rate: float) -> Rule:
        how = partial(to_continuous, problem.quoted(rate), problem.compounding)
        return Rule("inner", ["T"], how) if is_quoted else constant(rate)

    rules = {
        "_days": constant(option.years * DAYS_PER_YEAR, "days", "the days to expiry"),
        "T": Rule("time", ["_days"], lambda days: days / DAYS_PER_YEAR),
        "vol": constant(option.vol, "given" if problem.variance is None else "inner"),
        "rate": convert(option.rate),
    }
    payout = option.carry.payout(option.rate)
    rules["_payout"] = constant(payout)
    if isinstance(option.carry, Futures):
        rules["_payout"] = Rule("given", ["rate"], float)
    elif isinstance(option.carry, ForeignRate):
        del rules["_payout"]
        rules |= {
            "foreign_rate": convert(payout),
            "_payout": Rule("given", ["foreign_rate"], float),
        }
    return {
        **rules,
        **_list_prepaid_rules(problem),
        "_discount": Rule("discount", ["rate", "T"], _discount, "e^(-r·T)"),
        "pv_strike": Rule("money", ["_discount"], partial(mul, option.strike)),
    }


def _discount(rate: float, years: float) -> float:
    return exp(-rate * years)


def _list_prepaid_rules(problem: Problem) -> Method:
    spot, rules, values = problem.option.spot, Method(), []
    if not problem.due:
        if not problem.option.carry.payout(problem.option.rate):
            return {"prepaid_forward": constant(spot)}
        return {
            "_factor": Rule("factor", ["_payout", "T"], _discount, "the spot's discount factor"),
            "prepaid_forward": Rule("money", ["_factor"], partial(mul, spot)),
        }
    for number, (amount, when) in enumerate(problem.due, 1):
        factor, name = f"_factor_{number}", f"pv_dividend_{number}"
        symbol = f"the discount factor of dividend {number}"
        rules[factor] = Rule("factor", ["rate"], partial(_discount, years=when.years), symbol)
        rules[name] = Rule("money", [factor], partial(mul, amount))
        values.append(name)
    rules["pv_dividends"] = Rule("money", values, lambda *each: sum(each))
    return rules | {"prepaid_forward": Rule("money", ["pv_dividends"], partial(sub, spot))}


def list_methods(right: Attempt, by_table: bool, is_vol_implied: bool) -> list[Method]:
    """Return them with that of --explain first. Books differ in how they reach d1 and a put."""
    problem, strike = right.problem, right.option.strike
    inputs = list_input_rules(problem)
    if is_vol_implied:
        del inputs["vol"]  # since it comes after the present values
        inputs["vol"] = _implied_vol_rule(right)
    if right.is_certain or problem.unknown:
        return [inputs]
    plain = inputs | _list_formula_rules(problem) | (_list_table_rules() if by_table else {})
    from_present_values = {
        "d1": Rule(
            "ratio",
            ["prepaid_forward", "pv_strike", "stdev"],
            lambda prepaid, pv_strike, s: log(prepaid / pv_strike) / s + s / 2,
        ),
        "N(-d1)": Rule("area", ["N(d1)"], lambda area: 1 - area),
        "N(-d2)": Rule("area", ["N(d2)"], lambda area: 1 - area),
    }
    from_the_prepaid_forward = {
        "log_ratio": Rule("inner", ["prepaid_forward"], lambda prepaid: log(prepaid / strike)),
        "drift": Rule("inner", ["rate", "vol", "T"], lambda r, vol, t: (r + vol * vol / 2) * t),
    }
    by_parity = {
        "put": Rule("money", ["call", "prepaid_forward", "pv_strike"], lambda c, p, d: c - p + d)
    }
    changes = [from_present_values, from_the_prepaid_forward, by_parity]
    if problem.compounding != CONTINUOUS:  # then a present value may come from the rate as quoted
        rates = {"_discount": right.option.rate, "_factor": right.terms.pv.payout}
        changes.append(
            {
                name: plain[name]._replace(sources=["T"], how=partial(_discount, rate))
                for name, rate in rates.items()
                if name in plain
            }
        )
    return [plain, *(plain | each for each in changes)]


def _implied_vol_rule(right: Attempt) -> Rule:
    def solve(years: float, prepaid: float, pv_strike: float) -> float:
        in_present_values = Option(prepaid, pv_strike, vol=0.0, rate=0.0, years=years)
        return implied_vol(in_present_values, right.side, right.terms.price)

    if right.is_certain or not right.is_by_formula:
        return constant(right.option.vol)
    return Rule("ratio", ["T", "prepaid_forward", "pv_strike"], solve)


def _list_formula_rules(problem: Problem) -> Method:
    spot, strike = problem.option.spot, problem.option.strike
    log_ratio = constant(log(spot) - log(strike), "inner")
    if problem.due:
        log_ratio = Rule("inner", ["pv_dividends"], lambda cash: log((spot - cash) / strike))
    rules = {
        "log_ratio": log_ratio,
        "drift": Rule(
            "inner",
            ["rate", "_payout", "vol", "T"],
            lambda rate, payout, vol, years: (rate - payout + vol * vol / 2) * years,
        ),
        "stdev": Rule("stdev", ["vol", "T"], lambda vol, years: vol * sqrt(years), "σ·√T"),
        "d1": Rule("ratio", ["log_ratio", "drift", "stdev"], lambda ln, drift, s: (ln + drift) / s),
        "d2": Rule("ratio", ["d1", "stdev"], sub),
    }
    for d in ("d1", "d2"):
        rules[f"_row_{d}"] = Rule("row", [d], float)
        rules[f"N({d})"] = Rule("area", [f"_row_{d}"], cdf)
        rules[f"N(-{d})"] = Rule("area", [f"_row_{d}"], lambda row: cdf(-row))
    rules[DENSITY] = Rule("area", ["_row_d1"], pdf)
    return rules | {side: _price_rule(side, _name_areas(side)) for side in SIDES}


def _name_areas(side: Side) -> list[str]:
    return ["N(d1)", "N(d2)"] if side == "call" else ["N(-d1)", "N(-d2)"]


def _price_rule(side: Side, areas: list[str]) -> Rule:
    def price(prepaid: float, pv_strike: float, n1: float, n2: float) -> float:
        return sign_of(side) * (prepaid * n1 - pv_strike * n2)

    return Rule("money", ["prepaid_forward", "pv_strike", *areas], price)


def _list_table_rules() -> Method:
    """Return the steps that --z-table adds."""

    def look_up(side: Side, row: float) -> float:
        return rounded(cdf(sign_of(side) * row), 4)

    rules = {}
    for side in SIDES:
        areas = [f"z_table_{side}_{each}" for each in _name_areas(side)]
        for d, area in zip(("d1", "d2"), areas, strict=True):
            rules[f"z_table_{side}_{d}"] = Rule("given", [d], partial(rounded, places=2))
            rules[area] = Rule("given", [f"z_table_{side}_{d}"], partial(look_up, side))
        rules[f"z_table_{side}"] = _price_rule(side, areas)
    return rules


def result_rule(right: Attempt, exact: float) -> Rule | None:
    """Return how a Greek, or any other result after the price, comes from the steps."""
    side, (n1, n2) = right.side, _name_areas(right.side)
    if not right.is_by_formula:
        european = right.terms.price
        has_a_line = right.key in ("price", "black_scholes")
        return Rule("money", [side], lambda own: own + exact - european) if has_a_line else None
    sources = {
        "delta": ["T", n1],
        "gamma": ["T", "stdev", DENSITY],
        "vega": ["T", "prepaid_forward", DENSITY],
    }.get(right.key, ["T", "prepaid_forward", "pv_strike", "d1", "d2", n1, n2, DENSITY, side])
    fields = {"stdev": "stdev", "d1": "d1", "d2": "d2", n1: "n1", n2: "n2"}
    fields |= {DENSITY: "density", side: "price"}

    def work(*values: float) -> float:
        own = dict(zip(sources, values, strict=True))
        start = right.with_inputs(years=own["T"])
        pv = start.terms.pv
        prepaid, pv_strike = own.get("prepaid_forward"), own.get("pv_strike")
        pv = replace(pv, prepaid=prepaid or pv.prepaid, pv_strike=pv_strike or pv.pv_strike)
        changes = {fields[name]: value for name, value in own.items() if name in fields}
        return start._replace(terms=replace(start.terms, pv=pv, **changes)).value or 0.0

    return Rule("given", sources, work)
