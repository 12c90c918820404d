"""A table of cases, from working them out to printing them. Every command's --over comes here."""

from collections.abc import Callable, Mapping, Sequence

from bscalc.cli.output import Output
from bscalc.core.option import Side
from bscalc.display.machine import Row
from bscalc.display.messages import say
from bscalc.display.progress import progress
from bscalc.problem.model import Problem
from bscalc.questions.cases import Case, Record, Varied, as_number, in_batches, list_cases
from bscalc.results.outcome import Outcome, collect_warnings
from bscalc.results.quantities import scale_for_display
from bscalc.text.figures import echoed
from bscalc.text.messages import note
from bscalc.text.phrases import counted

# Given some cases, this returns an outcome for each case and side.
EvaluateCases = Callable[[Sequence[Case]], list[Outcome | ValueError]]


def compute_records(
    varied: Sequence[Varied],
    sides: Sequence[Side | None],
    keys: Sequence[str],
    evaluate: EvaluateCases,
    raw: bool,
    spot: float,
) -> list[Record]:
    """Work out every case, with a progress bar if that takes long. A case may change the `spot`."""
    cases = list_cases(varied)
    found: list[Outcome | ValueError] = []
    with progress() as report:
        for batch in in_batches(cases, lambda done: report(done, f"{len(cases):,} cases")):
            found += evaluate(batch)
    say(*collect_warnings(found))
    records, outcomes = [], iter(found)
    for case in cases:
        inputs = {key: as_number(value, case.get("spot", spot)) for key, value in case.items()}
        for side in sides:
            outcome = next(outcomes)
            if isinstance(outcome, ValueError):
                records.append(Record(inputs, side, dict.fromkeys(keys), str(outcome)))
            else:
                values = scale_for_display({key: outcome.values[key] for key in keys}, raw)
                records.append(Record(inputs, side, values))
    return records


def note_empty_cases(records: Sequence[Record]) -> bool:
    """Give one note for all the cases with no value, and say whether there are any."""
    empty = [each for each in records if each.is_empty]
    if empty:
        count = len({tuple(each.inputs.values()) for each in empty})
        where = ", ".join(f"{key} {echoed(x)}" for key, x in empty[0].inputs.items())
        reason = f": {empty[0].error}" if empty[0].error else "."
        first = "It" if count == 1 else "The first"
        say(note(f"there is no value for {counted(count, 'case')}. {first} is at {where}{reason}"))
    return bool(empty)


def print_records(
    output: Output, problem: Problem, records: Sequence[Record], more: Mapping[str, object]
) -> None:
    """Print for a program. --digits does not round the inputs. `more` has other keys for JSON."""
    points: list[dict[str, object]] = []
    rows: list[Row] = []
    bare: list[Row] = []
    for inputs, side, values, _ in records:
        labels = {"side": side} if side else {}
        if output.format == "json":
            points.append({**inputs, **labels, **output.rounded(values)})
        elif output.format == "csv":
            rows.append({**{key: repr(x) for key, x in inputs.items()}, **labels, **values})
        else:
            bare.append({key: values.get(key, inputs.get(key)) for key in output.only})
    output.print(problem, {**more, "points": points}, rows, bare)
