"""The Greeks: true derivatives of the price, by the chain rule through P, D and s.

Time derivatives are in calendar time t, so T and each dividend's wait shrink together.
The symbols are those of `formula`, with f = dP/dS and q the continuous payout.
"""

from math import inf, isfinite, sqrt

from bscalc.core.carry import ForeignRate, Futures, Yield
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.formula import Terms
from bscalc.core.option import Option

Values = dict[str, float | None]


def compute_greeks(option: Option, terms: Terms, extended: bool = False) -> Values:
    """The price and five Greeks, unscaled; and if `extended`, the rest that the carry has.

    A value with no finite limit, such as gamma at the money at expiry, is None.
    """
    values = _first_order(option, terms)
    if extended:
        values |= _higher_order(option, terms, values) | _of_the_carry(option, terms)
    if isfinite(sum(values.values())):
        return values  # type: ignore[return-value]  # dict is invariant; a copy would cost time
    # Only the payoff's kink (s = 0) and the elasticity of nothing are truly unbounded.
    undefined = {key for key, value in values.items() if not isfinite(value)}
    if terms.stdev and undefined - {"elasticity"}:
        raise InputError(OVERFLOW)
    return {key: None if key in undefined else value for key, value in values.items()}


def _over(top: float, bottom: float) -> float:
    """top/bottom, or its limit as bottom falls to 0. This one rule gives every edge case."""
    if bottom:
        return top / bottom
    return inf if top else 0.0


def _first_order(option: Option, terms: Terms) -> dict[str, float]:
    pv, w, density, price = terms.pv, terms.sign, terms.density, terms.price
    cash, f, prepaid = pv.cash, pv.spot_factor, pv.prepaid
    rate, years = option.rate, option.years
    root_t = sqrt(years)
    delta = w * f * terms.n1
    stock, loan = w * prepaid * terms.n1, w * pv.pv_strike * terms.n2  # V = stock - loan
    theta = pv.payout * stock - rate * loan - _over(prepaid * density * option.vol, 2.0 * root_t)
    # A futures price does not move with the rate, which then only discounts.
    rho = -years * price if type(option.carry) is Futures else years * loan
    if cash:  # The dividends' present value grows with time and falls with the rate.
        theta -= delta * rate * cash
        rho += delta * option.carry.cash_duration(rate, years)
    return {
        "price": price,
        "delta": delta,
        "gamma": _over(f * density / (option.spot - cash), terms.stdev),
        "vega": prepaid * density * root_t,
        "theta": theta,
        "rho": rho,
    }


def _higher_order(option: Option, terms: Terms, first: dict[str, float]) -> dict[str, float]:
    pv, w, s, d1, d2 = terms.pv, terms.sign, terms.stdev, terms.d1, terms.d2
    n2, density, price = terms.n2, terms.density, terms.price
    q, f = pv.payout, pv.spot_factor
    vol, years = option.vol, option.years
    delta, gamma, vega = first["delta"], first["gamma"], first["vega"]
    net_spot = option.spot - pv.cash
    leverage = net_spot / option.strike if density and option.strike else 0.0
    if not density:  # Every term that holds d1 or d2 is then 0, even where they are infinite.
        d1 = d2 = 0.0

    h = (d1 + d2) / 2  # ln(P/D)/s
    d1_over_s = _over(h, s) + 0.5
    d1_by_vol = sqrt(years) / 2 - _over(h, vol)
    growth = q - option.rate * pv.cash / net_spot  # d ln(P)/dt
    pull = growth - option.rate - vol * vol / 4  # d(d1)/dt = pull/s + h/2T
    # d ln(P·n(d1))/dt
    fading = growth - d1_over_s * pull - _over(d1 * h, 2 * years)
    return {
        "vanna": f * density * d1_by_vol,
        "zomma": _over(gamma * (d1 * d2 - 1), vol),
        "vomma": -vega * d1 * d1_by_vol,
        "charm": q * delta + f * (_over(density * pull, s) + _over(density * h, 2 * years)),
        "color": gamma * (fading + 2 * (q - growth)) + _over(gamma, 2 * years),
        "veta": vega * fading - _over(pv.prepaid * density, 2 * sqrt(years)),
        "speed": -gamma * (1 + d1_over_s) / net_spot,
        "dual_delta": -w * pv.discount * n2,
        "dual_gamma": gamma * leverage * leverage,
        "elasticity": delta * option.spot / price if price else inf,
        "prob_itm": n2,
    }


def _of_the_carry(option: Option, terms: Terms) -> dict[str, float]:
    """Psi where there is a yield to move, and the currency market's own measures."""
    pv, w = terms.pv, terms.sign
    values = {}
    if isinstance(option.carry, Yield):
        values["psi"] = -option.years * w * pv.prepaid * terms.n1
    if isinstance(option.carry, ForeignRate):
        adjusted = w * _over(option.strike * terms.n2, pv.forward)
        values["delta_forward"] = w * terms.n1
        values["delta_pa"] = pv.spot_factor * adjusted
        values["delta_forward_pa"] = adjusted
        values["price_pct"] = 100 * terms.price / option.spot
    return values
