"""The price, delta, gamma and boundary from two grids, the second twice as fine as the first."""

from math import exp, inf, sqrt

from bscalc.numerical.american.grid import Mesh, Profile, mesh_for, today
from bscalc.numerical.american.method import Value, exercised, pays_between_dividends
from bscalc.numerical.market import Market

_CELLS, _STEPS = 200, 40
_CELLS_WITH_A_BOUNDARY = 400  # one that moves between ex-dates, and so falls between nodes
_MOST_STDEV = 8.0  # beyond this, neighbouring nodes are too far apart
_NEAR = 12  # cells: an exercise boundary this close to the spot calls for finer grids
_SPREADS = (0.3, 2.5, 12.0)  # in ln S: ever wider searches for the boundary


class Differences:
    """The method for cash dividends, and for two boundaries."""

    def __init__(self, market: Market, american: bool) -> None:
        if market.stdev > _MOST_STDEV:
            raise OverflowError
        self._market, self._american = market, american
        self._has_boundary = american and pays_between_dividends(market)
        self._mesh = self._mesh_for(market.ex_dividend)

    def _mesh_for(self, held: Market) -> Mesh:
        """With few intervals to pay for, each can have twice the steps."""
        if not self._has_boundary:
            return mesh_for(held, _CELLS, _STEPS if len(held.dividends) > 2 else 2 * _STEPS)
        steps = _STEPS if held.dividends else 2 * _STEPS
        mesh = mesh_for(held, _CELLS_WITH_A_BOUNDARY, steps)
        coarse = today(held, True, mesh, 1)
        edge = _first_exercised(_margins(held, held, coarse))
        if edge is not None and abs(edge + coarse.first) < _NEAR:
            return mesh_for(held, _CELLS_WITH_A_BOUNDARY, steps, zooms=2)
        return mesh

    def value(self, market: Market) -> Value:
        held = market.ex_dividend
        coarse, fine = (
            _at_the_spot(today(held, self._american, self._mesh, fineness), held.lognormal_part)
            for fineness in (1, 2)
        )
        now = market.payoff(market.spot)
        if self._american and now and fine[0] <= now + _rounding(market):
            return exercised(market)
        # The error is of second order, so two grids together cancel it (Richardson).
        price, delta, gamma = (b + (b - a) / 3 for a, b in zip(coarse, fine, strict=True))
        return Value(price, delta, gamma)

    def change(self, market: Market) -> float:
        """In the value of holding, from the market that this was set up for to one beside it.

        One grid is enough for a slope, and is less jagged than the two together. It is the
        boundary, falling between nodes, that calls for the finer one.
        """
        fineness = 2 if self._has_boundary else 1
        here, there = (
            today(each.ex_dividend, self._american, self._mesh, fineness)
            for each in (self._market, market)
        )
        return there.values[-there.first] - here.values[-here.first]

    def boundary(self) -> float | None:
        """Found on a wide grid, and then on narrower ones around the last estimate."""
        market = self._market
        is_due_today = market.ex_dividend != market
        if not (market.sign > 0 if is_due_today else pays_between_dividends(market)):
            return None
        cash = market.spot - market.ex_dividend.lognormal_part
        if market.sign < 0 and market.strike <= cash:
            return None
        start = max(market.strike - cash, market.strike / 100)
        searches = (self._edge(start, cash, spread, 0) for spread in _SPREADS)
        found = next(filter(None, searches), None)
        for zooms in (0, 1):
            if found:
                found = self._edge(found[0], cash, 3 * found[1], zooms) or found
        return found[0] + cash if found else None

    def _edge(
        self, centre: float, cash: float, spread: float, zooms: int
    ) -> tuple[float, float] | None:
        """The lognormal part at the boundary, and the width of the cells that it was found on."""
        market = self._market._replace(spot=centre + cash)
        held = market.ex_dividend
        profile = today(held, True, mesh_for(held, _CELLS, _STEPS // 2, spread, zooms), 1)
        margins = _margins(market, held, profile)
        j = _first_exercised(margins)
        if j is None:
            return None
        place = float(j)
        if j and held != market:  # holding and exercise cross at an angle
            place -= margins[j] / (margins[j] - margins[j - 1])
        elif j > 2 and margins[j - 3] > margins[j - 2]:  # they touch, so the root is straight
            far, near = sqrt(margins[j - 3]), sqrt(margins[j - 2])
            place = min(j - 2 + near / (far - near), j + 1)
        return centre * exp(profile.h * (profile.first + place)), abs(profile.h)


def _rounding(market: Market) -> float:
    return 1e-12 * (market.spot + market.strike)


def _margins(market: Market, held: Market, profile: Profile) -> list[float]:
    """At each node, what holding gains over exercise. Infinite where exercise pays nothing."""
    part = held.lognormal_part
    payoffs = (market.payoff(market.spot + part * (level - 1)) for level in profile.levels())
    return [
        value - now - _rounding(market) - 1e-12 * now if now else inf
        for value, now in zip(profile.values, payoffs, strict=True)
    ]


def _first_exercised(margins: list[float]) -> int | None:
    """The last nodes are left out: they are too near the edge to be believed."""
    return next((j for j, margin in enumerate(margins[:-12]) if margin <= 0), None)


def _at_the_spot(profile: Profile, part: float) -> tuple[float, float, float]:
    a, b, c, d, e = profile.values[-profile.first - 2 : -profile.first + 3]
    slope = (8 * (d - b) - (e - a)) / (12 * profile.h)
    curve = (16 * (b + d) - (a + e) - 30 * c) / (12 * profile.h**2)
    return c, slope / part, (curve - slope) / part / part
