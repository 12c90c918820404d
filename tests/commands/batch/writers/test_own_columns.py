"""No column of the user's is lost in silence, whatever its name."""

import pytest

from tests.support.layouts import lines
from tests.support.tables import batch, but, exact

FLAGS = but("strike")


@pytest.mark.parametrize("name", ["bs_price", "BS_Price", "bs_call_delta", "bs_iv", "bs_note"])
def test_a_bs_column_of_the_users_is_kept(name):
    table = lines(f"strike,{name}", "40,2.05")
    result = batch(table, f"{FLAGS} --only delta")
    assert (list(result.rows[0]), result.rows[0][name]) == (
        ["strike", name, "bs_delta", "bs_error"],
        "2.05",
    )
    assert batch(table, f"{FLAGS} --only delta --json").json[name] == "2.05"


@pytest.mark.parametrize("name", ["bs_price", "BS_Price"])
def test_one_that_a_result_replaces_is_named(name):
    result = batch(lines(f"strike,{name},bs_vega", "40,2.05,7"), f"{FLAGS} --only price")
    assert list(result.rows[0]) == ["strike", "bs_vega", "bs_price", "bs_error"]
    assert float(result.rows[0]["bs_price"]) == exact()
    assert f"replace your own '{name}'." in result.err


def test_errors_that_are_numbers_are_the_users_too():
    result = batch(lines("strike,bs_price,bs_error", "40,2.05,-0.02"), f"{FLAGS} --only delta")
    assert (result.rows[0]["bs_price"], "your own 'bs_error'" in result.err) == ("2.05", True)


def test_earlier_results_are_replaced_and_any_that_is_not_is_named():
    first = batch(lines("strike", "40"), f"{FLAGS} --only price,vega").out
    same, fewer = (batch(first, f"{FLAGS} --only {keys}") for keys in ("price,vega", "price"))
    assert (same.out, "bs_" in same.err) == (first, False)
    assert list(fewer.rows[0]) == ["strike", "bs_price", "bs_error"]
    assert "earlier run: 'bs_vega'." in fewer.err
