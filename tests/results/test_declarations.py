"""An input or a result that is only half added fails loudly, and a whole one moves no column."""

import pytest

import bscalc
from bscalc.cli.command import Command
from bscalc.homework.attempts import right_attempt
from bscalc.homework.formulas import find_formula
from bscalc.problem.assembly import make_problem
from bscalc.reading.fields import read_rate
from bscalc.reading.inputs import INPUTS, Input, flag
from bscalc.results import by_formula
from bscalc.results.quantities import QUANTITIES, Quantity
from tests.support.running import STOCK, refused, run

FIVE = {"spot": 41, "strike": 40, "vol": 0.3, "rate": 0.08}


@pytest.mark.parametrize("command", ["call", "batch --call"])
def test_an_input_that_nothing_uses(monkeypatch, command):
    declared = Input("borrow", read_rate, [flag("Test", "--borrow RATE", "The fee.")])
    monkeypatch.setitem(INPUTS, "borrow", declared)
    monkeypatch.setattr(Command, "vocabulary", property(Command.vocabulary.func))  # not cached
    with pytest.raises(NotImplementedError, match="borrow"):
        run(f"{command} -S 41 -K 40 -v 30% -r 8% -T 3m --borrow 1%", stdin=b"name\nAcme")


@pytest.mark.parametrize("group", ["main", "more", "term"])
def test_a_result_that_nothing_works_out(monkeypatch, group):
    monkeypatch.setitem(QUANTITIES, "ultima", Quantity("ultima", "Ultima", group))
    with pytest.raises(NotImplementedError, match="ultima"):
        run(f"call {STOCK} --only ultima")


@pytest.fixture
def doubled(monkeypatch):
    def declare(**more):
        monkeypatch.setitem(QUANTITIES, "doubled", Quantity("doubled", "Doubled", "more", **more))

    monkeypatch.setitem(by_formula._OTHER_RESULTS, "doubled", lambda _, terms: 2 * terms.price)
    return declare


def test_a_new_result_is_not_given_its_european_value(doubled):
    doubled()
    assert run(f"call {STOCK} --only doubled").numbers == [pytest.approx(2 * 3.399078)]
    assert "European formula" in refused(f"put {STOCK} --american --only doubled")
    doubled(source="any")
    with pytest.raises(NotImplementedError, match="doubled"):
        run(f"put {STOCK} --american --only doubled")


def test_a_new_result_adds_no_column(doubled):
    doubled()
    assert "doubled" in run(f"call {STOCK} --all --json").json["call"]
    for line in (f"call {STOCK}", "batch --call -K 40 -v 30% -r 8% -T 3m"):
        result = run(f"{line} --all --format csv", stdin=b"spot\n41")
        assert ("vanna" in result.out, "doubled" in result.out) == (True, False)


def test_every_greek_of_the_core_is_declared_and_has_its_textbook_line():
    option = bscalc.Option(41, 40, 0.3, 0.08, 0.25, bscalc.ForeignRate(0.03))
    keys = bscalc.greeks(option, "call", extended=True)
    assert set(keys) <= set(QUANTITIES)
    work = right_attempt(make_problem(FIVE), "call")
    assert [key for key in keys if not find_formula(key, work)] == []
