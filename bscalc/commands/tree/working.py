"""A tree's working, with numbers at each node."""

from collections.abc import Iterator, Mapping

from bscalc.commands.tree.checks import check_tree
from bscalc.commands.tree.results import MOVES, Tree
from bscalc.commands.tree.setting import TreeProblem
from bscalc.core.carry import Futures
from bscalc.core.option import SIDES, AmericanOption, Side
from bscalc.core.present_values import present_values_of
from bscalc.given.problem import Homework
from bscalc.homework import setting as before
from bscalc.homework.attempts import right_attempt
from bscalc.homework.formulas import given_numbers, has_carry, payout_symbol
from bscalc.homework.lesson import Lesson
from bscalc.homework.lines import Section, Step, step, substituted
from bscalc.homework.verdicts import first_to_go_wrong
from bscalc.numerical.tree import Levels
from bscalc.text.figures import echoed, trimmed

WORKED_STEPS = 3  # the largest tree whose every node is worked
_ORDER = (*MOVES, "european", "price", *SIDES)


def tree_lesson(
    setting: TreeProblem, trees: Mapping[Side, Tree], homework: Homework, raw: bool
) -> Lesson:
    checks = [check_tree(setting, trees, answer, raw) for answer in homework.answers]
    working = list(_working(setting, trees)) if homework.explain else []
    return Lesson(working, checks, first_to_go_wrong(checks, _ORDER))


def _working(setting: TreeProblem, trees: Mapping[Side, Tree]) -> Iterator[Section]:
    problem, lattice = setting.problem, setting.lattice
    yield before.symbols(problem, [] if _needs_rate(setting) else ["rate"])
    yield from before.conversions(problem)
    if problem.due:
        legend = [
            "The moves apply to this part alone. At each node the present value of the dividends "
            "still to come is added back."
        ]
        net = before.first_step("prepaid_forward", right_attempt(problem, "call"))
        yield Section("The spot without its dividends", [net], legend)
    yield _moves(setting)
    for side, tree in trees.items():
        if lattice.steps <= WORKED_STEPS:
            if side == next(iter(trees)):
                yield _prices(setting, tree.levels)
            yield _nodes(setting, side, tree.levels)
        if tree.values["shares"] is not None:
            yield _portfolio(setting, side, tree)


def _needs_rate(setting: TreeProblem) -> bool:
    """Whether r appears, which with a step rate it does only beside a yield or a dividend."""
    is_forward = setting.lattice.method in ("forward", "lr")
    has_payout = has_carry(setting.problem.option) and setting.has_time
    return setting.shape.step_rate is None or has_payout or is_forward


def _numbers(setting: TreeProblem) -> dict[str, str]:
    values = {key: trimmed(getattr(setting.lattice, key)) for key in ("h", *MOVES)}
    values["R"] = trimmed(setting.shape.step_rate or 0.0)
    values["steps"] = str(setting.lattice.steps)
    return given_numbers(right_attempt(setting.problem, "call")) | values


def _moves(setting: TreeProblem) -> Section:
    lattice, numbers = setting.lattice, _numbers(setting)
    payout = payout_symbol(setting.problem.option)
    drift = {None: "r·h", "r": "0"}.get(payout, f"(r - {payout})·h")
    growth = "1" if payout == "r" else f"e^({drift})"
    if setting.shape.step_rate is not None and not payout:
        growth = "1 + R"
    formulas = {"h": "T/steps"} if setting.has_time else {}
    formulas |= {"u": "", "d": "", "p": f"({growth} - d)/(u - d)" if lattice.u != lattice.d else ""}
    if lattice.method == "crr":
        formulas |= {"u": "e^(σ·√h)", "d": "1/u"}
    elif lattice.method == "forward":
        formulas |= {"u": f"e^({drift} + σ·√h)", "d": f"e^({drift} - σ·√h)"}
    for key, move in zip("ud", setting.shape.moves or (), strict=False):
        if move and move.is_price and not setting.problem.due:
            formulas[key] = f"{echoed(move.size)}/S"
    legend = ["Each step multiplies the price by u or by d; p is the risk-neutral chance of u"]
    if setting.has_time:
        legend.insert(0, "h is the length of a step, in years")
    if setting.shape.step_rate is not None:
        legend.append(f"R = {numbers['R']}, the interest for one step")
    if lattice.method == "lr":
        legend.append(
            "Leisen and Reimer choose u and d so that the strike lies midway between two last nodes"
        )
    steps = [step(key, key, text, numbers, getattr(lattice, key)) for key, text in formulas.items()]
    steps.append(step("1-p", "1 - p", "1 - p", numbers, 1 - lattice.p))
    return Section("The moves", steps, legend)


def _path(level: int, ups: int) -> str:
    return "u" * ups + "d" * (level - ups)


def _prices(setting: TreeProblem, levels: Levels) -> Section:
    lattice, option = setting.lattice, setting.problem.option
    start, steps = option.spot - present_values_of(option).cash, []
    for level, nodes in enumerate(levels[1:], 1):
        for ups in range(level, -1, -1):
            path, price = _path(level, ups), nodes[ups].price
            numbers = "·".join(
                [trimmed(start), *(trimmed(getattr(lattice, move)) for move in path)]
            )
            cash = price - start * lattice.u**ups * lattice.d ** (level - ups)
            if setting.problem.due and cash > 1e-9 * price:
                numbers += f" + {trimmed(cash)}"
            steps.append(Step(f"price_{path}", f"S({path})", "", numbers, price))
    return Section(
        "The price at each node", steps, ["S(ud) is the price after one move up and one down"]
    )


def _nodes(setting: TreeProblem, side: Side, levels: Levels) -> Section:
    option, numbers = setting.problem.option, _numbers(setting)
    american, strike = isinstance(option, AmericanOption), echoed(option.strike)
    mean = "(p·up + (1 - p)·down)"
    holding = f"e^(-r·h)·{mean}" if setting.shape.step_rate is None else f"{mean}/(1 + R)"
    steps = []
    for level in range(len(levels) - 1, -1, -1):
        for ups in range(level, -1, -1):
            node, path = levels[level][ups], _path(level, ups)
            name, symbol = f"{side}_{path or 'today'}", f"{side}({path or 'today'})"
            price = trimmed(node.price)
            payoff = f"{price} - {strike}" if side == "call" else f"{strike} - {price}"
            if level == len(levels) - 1:
                is_before_dividend = (
                    american
                    and side == "put"
                    and node.value > max(option.strike - node.price, 0) + 1e-9
                )
                text = "" if is_before_dividend else f"max({payoff}, 0)"
                steps.append(Step(name, symbol, "", text, node.value))
                continue
            down, up = (trimmed(each.value) for each in levels[level + 1][ups : ups + 2])
            hold = substituted(holding, numbers | {"up": up, "down": down})
            if not american:
                steps.append(Step(name, symbol, "", hold, node.value))
                continue
            steps.append(Step(f"{name}_hold", f"hold({path or 'today'})", "", hold, node.held))
            choice = f"{symbol}, exercised" if node.exercised else symbol
            steps.append(Step(name, choice, "", f"max({trimmed(node.held)}, {payoff})", node.value))
    legend = [f"Holding is worth {holding}, where up and down are the next two values"]
    if american:
        legend.append("Each node takes the greater of holding and exercising")
    return Section(f"The {side}, from expiry back to today", steps, legend)


def _portfolio(setting: TreeProblem, side: Side, tree: Tree) -> Section:
    (root,), (down, up), *_ = tree.levels
    option = setting.problem.option
    values = {
        f"{side}(u)": up.value,
        f"{side}(d)": down.value,
        "S(u)": up.price,
        "S(d)": down.price,
    }
    values |= {"hold(today)": root.held, "shares": tree.values["shares"] or 0.0}
    numbers = _numbers(setting) | {name: trimmed(value) for name, value in values.items()}
    payout = payout_symbol(option)
    shares = (f"e^(-{payout}·h)·" if payout else "") + f"({side}(u) - {side}(d))/(S(u) - S(d))"
    held = "hold(today)" if isinstance(option, AmericanOption) else f"{side}(today)"
    numbers[held] = trimmed(root.held)
    bond = f"{held} - shares·{'F' if isinstance(option.carry, Futures) else 'S'}"
    steps = [
        step(f"{side}_shares", "shares", shares, numbers, tree.values["shares"]),
        step(f"{side}_bond", "bond", bond, numbers, tree.values["bond"]),
    ]
    legend = ["It pays the same after either first move. A negative bond is money borrowed."]
    if root.exercised:
        legend.append("It matches holding on. Delta differs, since exercising today is better.")
    elif payout:
        legend.append(
            f"Shares differs from delta: what they earn at the rate {payout} is reinvested, "
            "and brings them up to delta by the end of the step."
        )
    return Section(f"The portfolio that replicates the {side}", steps, legend)
