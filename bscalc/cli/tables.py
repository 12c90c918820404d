"""--over on the commands that price one option."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial

from bscalc.cli.output import Output
from bscalc.cli.records import compute_records, note_empty_cases, print_records
from bscalc.core.errors import InputError
from bscalc.display.messages import say
from bscalc.problem.assembly import Inputs, make_problem
from bscalc.problem.model import Problem, Question
from bscalc.problem.notes import list_surprises
from bscalc.problem.unit_warnings import check_sizes
from bscalc.questions.cases import Evaluate, Record, Varied, apply_case, as_number, evaluate_cases
from bscalc.results.quantities import CSV_COLUMNS


def make_base_problem(inputs: Inputs, varied: Sequence[Varied]) -> Problem:
    """Return the problem that heads a table, and say what may surprise in its cases.

    A time that is left out stands at its longest, so that every dividend that counts is shown.
    """
    longest = {x.key: max(x.values, key=as_number) for x in varied if x.key == "days"}
    problem = make_problem(inputs)
    if longest and "time" not in inputs:
        problem = make_problem(apply_case(inputs, longest))._replace(unknown=problem.unknown)
    extremes = []
    for pick in (min, max):
        with suppress(InputError):  # the table's note will say why
            case = {each.key: pick(each.values, key=as_number) for each in varied}
            extremes.append(make_problem(apply_case(inputs, case)))
    say(*(list_surprises(*extremes) if extremes else ()))
    middle = apply_case(inputs, {x.key: x.values[len(x.values) // 2] for x in varied})
    if any(x.key in ("spot", "strike") for x in varied) and {"spot", "strike"} <= middle.keys():
        say(*filter(None, [check_sizes(middle["spot"], middle["strike"])]))
    return problem


def answer_cases(
    question: Question,
    inputs: Inputs,
    varied: Sequence[Varied],
    output: Output,
    evaluate: Evaluate,
    more: Mapping[str, object] | None = None,
) -> list[Record]:
    """Print the question's keys for every case and side. `more` has other keys for JSON."""
    sides, keys = question.sides, question.keys
    each_case = partial(evaluate_cases, inputs, sides=sides, evaluate=evaluate)
    records = compute_records(
        varied, sides, keys, each_case, output.raw, question.problem.option.spot
    )
    if output.format == "table":
        from bscalc.display.option_cases import draw_option_cases

        screen = output.screen()
        draw_option_cases(screen, question, inputs, varied, records, output.raw, output.digits)
    else:
        print_records(output, question.problem, records, more or {})
    note_empty_cases(records)
    return records


def choose_table_keys(keys: Sequence[str], varied: Sequence[Varied], output: Output) -> list[str]:
    """Leave out the inputs that vary. A grid has one result, and a table only the usual ones."""
    keys = [key for key in keys if key not in (each.key for each in varied)]
    if output.format != "table":
        return keys
    if not keys:
        raise InputError("--only names no result, so the table would be empty. Add one.")
    if len(varied) == 2:
        return keys[:1]
    if output.only or output.all:
        return keys
    return [key for key in keys if key in CSV_COLUMNS]
