"""A tree's working, with numbers at each node."""

from collections.abc import Iterator, Mapping

from bscalc.commands.tree.checks import check_trees
from bscalc.commands.tree.methods import name_path
from bscalc.commands.tree.results import MOVES, Tree
from bscalc.commands.tree.specification import TreeSpec
from bscalc.core.carry import Futures
from bscalc.core.option import AmericanOption, Option, Side
from bscalc.core.present_values import compute_present_values
from bscalc.homework import input_steps
from bscalc.homework.attempts import right_attempt
from bscalc.homework.formulas import given_numbers, has_carry, payout_symbol
from bscalc.homework.lesson import Lesson
from bscalc.homework.lines import Section, Step, step, substituted
from bscalc.numerical.tree import Levels, Node
from bscalc.problem.model import Homework
from bscalc.text.figures import echoed, trimmed

WORKED_STEPS = 3  # the largest tree whose every node is worked


def make_tree_lesson(
    spec: TreeSpec, trees: Mapping[Side, Tree], homework: Homework, raw: bool
) -> Lesson:
    checks = check_trees(spec, trees, homework.answers, raw) if homework.answers else []
    working = list(_work_tree(spec, trees)) if homework.explain else []
    return Lesson(working, checks, mark=lambda answers: check_trees(spec, trees, answers, raw))


def _work_tree(spec: TreeSpec, trees: Mapping[Side, Tree]) -> Iterator[Section]:
    problem, lattice = spec.problem, spec.lattice
    yield input_steps.list_symbols(problem, [] if _needs_rate(spec) else ["rate"])
    yield from input_steps.convert_inputs(problem)
    if problem.due:
        legend = [
            "The moves apply to this part alone. At each node the present value of the dividends "
            "still to come is added back."
        ]
        net = input_steps.work_present_value("prepaid_forward", right_attempt(problem, "call"))
        yield Section("The spot without its dividends", [net], legend)
    yield _work_moves(spec)
    for side, tree in trees.items():
        if lattice.steps <= WORKED_STEPS:
            if side == next(iter(trees)):
                yield _work_prices(spec, tree.levels)
            yield _work_values(spec, side, tree.levels)
        if tree.values["shares"] is not None:
            yield _work_portfolio(spec, side, tree)


def _needs_rate(spec: TreeSpec) -> bool:
    """Say whether r appears, which with a step rate it does only beside a yield or a dividend."""
    is_forward = spec.lattice.method in ("forward", "lr")
    has_payout = has_carry(spec.problem.option) and spec.has_time
    return spec.shape.step_rate is None or has_payout or is_forward


def _list_numbers(spec: TreeSpec) -> dict[str, str]:
    values = {key: trimmed(getattr(spec.lattice, key)) for key in ("h", *MOVES)}
    values["R"] = trimmed(spec.shape.step_rate or 0.0)
    values["steps"] = str(spec.lattice.steps)
    return given_numbers(right_attempt(spec.problem, "call")) | values


def _work_moves(spec: TreeSpec) -> Section:
    lattice, numbers = spec.lattice, _list_numbers(spec)
    legend = ["h is the length of a step, in years"] if spec.has_time else []
    legend.append("Each step multiplies the price by u or by d; p is the risk-neutral chance of u")
    if spec.shape.step_rate is not None:
        legend.append(f"R = {numbers['R']}, the interest for one step")
    if lattice.method == "lr":
        legend.append(
            "Leisen and Reimer choose u and d so that the strike lies midway between two last nodes"
        )
    formulas = _list_move_formulas(spec).items()
    steps = [step(key, key, text, numbers, getattr(lattice, key)) for key, text in formulas]
    steps.append(step("1-p", "1 - p", "1 - p", numbers, 1 - lattice.p))
    return Section("The moves", steps, legend)


def _list_move_formulas(spec: TreeSpec) -> dict[str, str]:
    """Return the formulas for h, u, d and p. That of a value which was given is empty."""
    lattice, payout = spec.lattice, payout_symbol(spec.problem.option)
    drift = {None: "r·h", "r": "0"}.get(payout, f"(r - {payout})·h")
    growth = "1" if payout == "r" else f"e^({drift})"
    if spec.shape.step_rate is not None and not payout:
        growth = "1 + R"
    formulas = {"h": "T/steps"} if spec.has_time else {}
    formulas |= {"u": "", "d": "", "p": f"({growth} - d)/(u - d)" if lattice.u != lattice.d else ""}
    if lattice.method == "crr":
        formulas |= {"u": "e^(σ·√h)", "d": "1/u"}
    elif lattice.method == "forward":
        formulas |= {"u": f"e^({drift} + σ·√h)", "d": f"e^({drift} - σ·√h)"}
    for key, move in zip("ud", spec.shape.moves or (), strict=False):
        if move and move.is_price and not spec.problem.due:
            formulas[key] = f"{echoed(move.size)}/S"
    return formulas


def _work_prices(spec: TreeSpec, levels: Levels) -> Section:
    lattice, option = spec.lattice, spec.problem.option
    start, steps = option.spot - compute_present_values(option).cash, []
    for level, nodes in enumerate(levels[1:], 1):
        for ups in range(level, -1, -1):
            path, price = name_path(level, ups), nodes[ups].price
            moves = (trimmed(getattr(lattice, move)) for move in path)
            numbers = "·".join([trimmed(start), *moves])
            cash = price - start * lattice.u**ups * lattice.d ** (level - ups)
            if spec.problem.due and cash > 1e-9 * price:
                numbers += f" + {trimmed(cash)}"
            steps.append(Step(f"price_{path}", f"S({path})", "", numbers, price))
    return Section(
        "The price at each node", steps, ["S(ud) is the price after one move up and one down"]
    )


def _work_values(spec: TreeSpec, side: Side, levels: Levels) -> Section:
    option, numbers = spec.problem.option, _list_numbers(spec)
    mean = "(p·up + (1 - p)·down)"
    holding = f"e^(-r·h)·{mean}" if spec.shape.step_rate is None else f"{mean}/(1 + R)"
    steps: list[Step] = []
    for level in reversed(range(len(levels))):
        for ups in reversed(range(level + 1)):
            hold = None
            if level + 1 < len(levels):
                down, up = (trimmed(each.value) for each in levels[level + 1][ups : ups + 2])
                hold = substituted(holding, numbers | {"up": up, "down": down})
            steps += _work_node(option, side, levels[level][ups], name_path(level, ups), hold)
    legend = [f"Holding is worth {holding}, where up and down are the next two values"]
    if isinstance(option, AmericanOption):
        legend.append("Each node takes the greater of holding and exercising")
    return Section(f"The {side}, from expiry back to today", steps, legend)


def _work_node(option: Option, side: Side, node: Node, path: str, hold: str | None) -> list[Step]:
    """`hold` is the sum for holding on, which a node at expiry does not have."""
    name, symbol = f"{side}_{path}", f"{side}({path})"
    price, strike = trimmed(node.price), echoed(option.strike)
    payoff = f"{price} - {strike}" if side == "call" else f"{strike} - {price}"
    american = isinstance(option, AmericanOption)
    if hold is None:
        waits_for_a_dividend = (
            american and side == "put" and node.value > max(option.strike - node.price, 0) + 1e-9
        )
        text = "" if waits_for_a_dividend else f"max({payoff}, 0)"
        return [Step(name, symbol, "", text, node.value)]
    if not american:
        return [Step(name, symbol, "", hold, node.value)]
    choice = f"{symbol}, exercised" if node.exercised else symbol
    return [
        Step(f"{name}_hold", f"hold({path})", "", hold, node.held),
        Step(name, choice, "", f"max({trimmed(node.held)}, {payoff})", node.value),
    ]


def _work_portfolio(spec: TreeSpec, side: Side, tree: Tree) -> Section:
    (root,), (down, up), *_ = tree.levels
    option = spec.problem.option
    values = {
        f"{side}(u)": up.value,
        f"{side}(d)": down.value,
        "S(u)": up.price,
        "S(d)": down.price,
    }
    values |= {"hold(today)": root.held, "shares": tree.values["shares"] or 0.0}
    numbers = _list_numbers(spec) | {name: trimmed(value) for name, value in values.items()}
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
