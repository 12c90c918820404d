"""The steps of a tree as a student works it: the moves, the prices, and then the values."""

from functools import partial
from math import exp, sqrt

from bscalc.commands.tree.specification import TreeSpec
from bscalc.core.option import SIDES, AmericanOption, Side
from bscalc.homework.methods import list_input_rules
from bscalc.homework.rules import Method, Rule, constant, trace
from bscalc.numerical.market import Market, make_market

BY_HAND = 12  # steps: nobody works a larger tree node by node


def name_path(level: int, ups: int) -> str:
    return "u" * ups + "d" * (level - ups) or "today"


def list_tree_methods(spec: TreeSpec) -> list[Method]:
    """Return that of --explain, and then those that take each price from the one before."""
    inputs = list_input_rules(spec.problem)
    needed = {"_days", "T", "vol", "rate", *trace(inputs, "_payout")}
    if spec.problem.due:
        needed |= set(trace(inputs, "prepaid_forward"))
    plain = {name: rule for name, rule in inputs.items() if name in needed} | _list_move_rules(spec)
    if spec.lattice.steps > BY_HAND:
        return [plain]
    plain |= _list_price_rules(spec, None)
    for side in SIDES:
        plain |= _list_value_rules(spec, side)
    other_d = _list_down_rules(spec)[-1]
    return [plain, *(plain | {"d": other_d} | _list_price_rules(spec, move) for move in "ud")]


def _list_move_rules(spec: TreeSpec) -> Method:
    lattice, step_rate = spec.lattice, spec.shape.step_rate
    rules = {"h": Rule("inner", ["T"], lambda years: years / lattice.steps)}
    if step_rate is None:
        rules["_step_rate"] = Rule("given", ["rate", "h"], lambda rate, h: rate * h)
        drift = Rule("given", ["rate", "_payout", "h"], lambda rate, payout, h: (rate - payout) * h)
    else:  # then neither depends on the length of a step
        market = make_market(spec.problem.option, "call")
        rules["_step_rate"] = constant(market.rate * lattice.h)
        drift = constant(market.drift * lattice.h)
    return rules | {
        "_drift": drift,
        "u": _make_move_rule(spec, lattice.u, 1),
        "d": _list_down_rules(spec)[0],
        "_growth": Rule("factor", ["_drift"], exp, "the growth in a step"),
        "p": Rule("ratio", ["_growth", "u", "d"], lambda growth, u, d: (growth - d) / (u - d)),
        "1-p": Rule("ratio", ["p"], lambda p: 1 - p),
        "_discount": Rule("discount", ["_step_rate"], lambda rate: exp(-rate), "e^(-r·h)"),
    }


def _make_move_rule(spec: TreeSpec, move: float, sign: int) -> Rule:
    if spec.lattice.method == "crr":
        return Rule("ratio", ["vol", "h"], lambda vol, h: exp(sign * vol * sqrt(h)))
    if spec.lattice.method == "forward":
        sources = ["_drift", "vol", "h"]
        return Rule("ratio", sources, lambda drift, vol, h: exp(drift + sign * vol * sqrt(h)))
    given = spec.shape.moves and spec.shape.moves[sign < 0]
    return constant(move, "given" if given and not given.is_price else "ratio")


def _list_down_rules(spec: TreeSpec) -> list[Rule]:
    """Return the ways to d, with that of --explain first."""
    lattice, moves = spec.lattice, spec.shape.moves
    direct = _make_move_rule(spec, lattice.d, -1)
    is_inverse = lattice.method == "crr" or (moves and not moves[1])
    return [Rule("ratio", ["u"], lambda u: 1 / u), direct] if is_inverse else [direct]


def _find_cash(spec: TreeSpec, level: int) -> float:
    """Return the dividends that a node's price still holds."""
    option, lattice = spec.problem.option, spec.lattice
    has_paid_all = level == lattice.steps and not isinstance(option, AmericanOption)
    return 0.0 if has_paid_all else make_market(option, "call").cash_at(level * lattice.h)


def _list_price_rules(spec: TreeSpec, last_move: str | None) -> Method:
    """Each price comes from today's; or from the node before it, by that move if it has two."""

    def grow(ups: int, downs: int, cash: float, start: float, u: float, d: float) -> float:
        return start * u**ups * d**downs + cash

    def step_on(held: float, cash: float, before: float, move: float) -> float:
        return (before - held) * move + cash

    start = "prepaid_forward" if spec.problem.due else "_spot"
    rules = {"_spot": constant(spec.problem.option.spot)}
    for level in range(1, spec.lattice.steps + 1):
        cash, held = _find_cash(spec, level), _find_cash(spec, level - 1)
        for ups in range(level, -1, -1):
            path = name_path(level, ups)
            rule = Rule("money", [start, "u", "d"], partial(grow, ups, level - ups, cash))
            if last_move and level > 1:
                move = last_move if last_move in path else path[0]
                before = f"price_{path.replace(move, '', 1)}"
                rule = Rule("money", [before, move], partial(step_on, held, cash))
            rules[f"price_{path}"] = rule
    return rules


def _list_value_rules(spec: TreeSpec, side: Side) -> Method:
    steps, market = spec.lattice.steps, make_market(spec.problem.option, side)
    is_american, rules = isinstance(spec.problem.option, AmericanOption), Method()
    last_cash = _find_cash(spec, steps)

    def pay(price: float) -> float:  # an American holder may go either side of a last dividend
        return max(market.payoff(price), market.payoff(price - last_cash))

    def hold(discount: float, p: float, q: float, up: float, down: float) -> float:
        return discount * (p * up + q * down)

    def choose(held: float, price: float) -> float:
        return max(held, market.payoff(price))

    for level in range(steps, -1, -1):
        for ups in range(level, -1, -1):
            path = name_path(level, ups)
            name, price = f"{side}_{path}", f"price_{path}" if level else "_spot"
            later = [f"{side}_{name_path(level + 1, each)}" for each in (ups + 1, ups)]
            holding = Rule("money", ["_discount", "p", "1-p", *later], hold)
            if level == steps:
                rules[name] = Rule("money", [price], pay)
            elif is_american:
                rules[f"{name}_hold"] = holding
                rules[name] = Rule("money", [f"{name}_hold", price], choose)
            else:
                rules[name] = holding
    return rules | _list_portfolio_rules(market, side, spec.lattice.h, is_american)


def _list_portfolio_rules(market: Market, side: Side, h: float, is_american: bool) -> Method:
    def find_shares(up: float, down: float, high: float, low: float) -> float:
        return exp(-market.payout * h) * (up - down) / (high - low)

    held = f"{side}_today_hold" if is_american else f"{side}_today"
    nodes = [f"{side}_u", f"{side}_d", "price_u", "price_d"]
    return {
        f"{side}_shares": Rule("ratio", nodes, find_shares),
        f"{side}_bond": Rule("money", [held, f"{side}_shares"], lambda x, n: x - n * market.spot),
    }
