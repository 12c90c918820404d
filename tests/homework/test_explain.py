"""--explain and --z-table."""

import re

import mpmath as mp
import pytest

from tests.support.running import STOCK, run
from tests.support.working import evaluate

CARRIES = [
    "",
    "-q 3%",
    "-q -1%",
    "--foreign-rate 3%",
    "--futures",
    "--div 3@1m",
    "--div 1@2w --div 2@60d",
]


def steps(line):
    return {step["name"]: step for step in run(f"{line} --explain --json").json["steps"]}


@pytest.mark.parametrize("carry", CARRIES)
@pytest.mark.parametrize(
    "command",
    [
        f"greeks {STOCK} --all --z-table",
        "greeks 38 45 55% -r -1% -d 400 --all --raw",
        "iv --put -p 4.4 -S 41 -K 40 -r 8% -T 26w",
        "put -S 41 -K 40 --variance 0.1 -r 8% -T 1y2m3d --compounding quarterly",
        "call 41 40 30% 8% 60td --compounding simple",
        "put 41 40 30% 8% 6m --american",
        "tree 41 40 30% 8% 3m --steps 3 --american",
        "tree 41 40 30% 8% 3m --steps 2 --method forward",
        "tree 41 40 3m --steps 3 --step-rate 2% --up 1.2",
    ],
)
def test_each_line_works_out_to_its_value(command, carry):
    working = steps(f"{command} {carry}")
    assert len(working) > 10
    for step in working.values():
        assert list(step) == ["name", "formula", "substituted", "value"]
        assert evaluate(step["substituted"]) == pytest.approx(step["value"], rel=2e-4, abs=2e-6), (
            step
        )


@pytest.mark.parametrize("carry", CARRIES)
def test_the_values_are_the_ones_reported(carry):
    line = f"greeks {STOCK} {carry} --all"
    document, working = run(f"{line} --json").json, steps(line)
    for name in ("prepaid_forward", "pv_strike", "d1", "d2"):
        assert working[name]["value"] == document[name]
    for side in ("call", "put"):
        assert working[side]["value"] == document[side].pop("price")
        for key, value in document[side].items():
            names = (f"{side}_{key}_scaled", f"{side}_{key}", key)
            assert next(working[name] for name in names if name in working)["value"] == value
    left, right = working["parity_left"], working["parity_right"]
    assert left["value"] == pytest.approx(right["value"], abs=1e-12)


@pytest.mark.parametrize("width", [80, 50])
@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_it_fits_the_terminal(monkeypatch, width, encoding):
    monkeypatch.setenv("COLUMNS", str(width))
    text = run(f"greeks {STOCK} --div 3@1m --put --explain --check 2.9", encoding=encoding).out
    assert max(map(len, text.splitlines())) <= width
    assert ("sigma*sqrt(T)" if encoding == "ascii" else "σ√T") in text
    assert "\\" not in text


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ("41 40 30% 8% 0d", "because T = 0"),
        ("40 40 30% 8% 0d", "neither side"),
        ("38 40 0 8% 3m", "put is sure"),
        ("41 0 30% 8% 3m", "strike is 0"),
    ],
)
def test_edges_explain_the_limit(inputs, reason):
    line = f"greeks {inputs} --all --z-table"
    text = run(f"{line} --explain").words
    assert reason in text
    assert not re.search(r"\bnan\b|\binf\b", text)
    assert steps(line)["d1"]["formula"].startswith("limit of")


def test_the_dividends_term_in_rho_has_full_precision():
    exact = float(3 * mp.exp(mp.mpf(-0.08) / 12) / 12)
    assert steps(f"greeks {STOCK} --div 3@1m")["tPV"]["value"] == pytest.approx(exact, rel=1e-14)


def test_it_is_in_the_books_notation():
    text = run(f"put {STOCK} --explain --only price").err
    assert "put = K·e^(-rT)·N(-d2) - S·N(-d1)" in text
    assert re.search(r"ln\(S/K\) = .* = 0.0246926\n.* = 0.03125\n.*σ√T = .* = 0.15\n", text)
    assert text.index("put =") < text.index("call =")
    assert not re.search(r"\b[PDq]\b|yield|Prepaid", text)
    assert "Prepaid forward" in run(f"put {STOCK} 3% --explain").out


def test_fx_works_every_row_that_it_shows():
    line = "fx 1.25 1.2 10% 1% 1y 3% --call"
    shown = set(run(f"{line} --json").json["call"]) - {"price"}
    assert {f"call_{key}" for key in shown} <= set(steps(line))


def test_an_american_price_is_the_european_one_and_a_premium():
    text = run("put 41 40 30% 8% 1y --american --explain").words
    assert re.search(r"bscalc tree.* = 2.885653 \+ 0.30246 = 3.18811\b", text)


def test_iv_shows_bounds_and_iterations():
    line = "iv --call -p 3.399 -S 41 -K 40 -r 8% -T 3m --explain"
    assert re.search(r"floor.*1\.792053.*ceiling.*0\.500000.*4\.9487.*converges", run(line).words)
    first = run(f"{line} --json").json["newton"]["iterations"][0]
    assert first == pytest.approx(
        {"vol": 0.5, "price": 4.9487, "vega": 7.8096, "error": 1.5497}, abs=1e-4
    )


def test_iv_says_when_newton_diverges():
    line = "iv --call -p 0.0100 -S 41 -K 80 -r 8% -d 7 --explain"
    for flags, code in (("", 0), ("--method newton", 1)):
        result = run(f"{line} {flags}")
        assert result.code == code
        assert "It diverges" in result.words


def test_iv_shows_the_bounds_that_a_price_breaks():
    result = run("iv --call -p 1 -S 41 -K 40 -r 8% -T 3m --explain")
    assert result.code == 1
    assert "floor = max(S - K·e^(-rT), 0)" in result.out


def test_with_only_the_working_goes_to_stderr():
    result = run(f"call {STOCK} --explain --only price --digits 4")
    assert result.out == "3.3991\n"
    assert "Put-call parity" in result.err


def test_z_table():
    expected = pytest.approx(41 * 0.6443 - 39.2079469 * 0.5871)  # N(0.37) and N(0.22)
    line = f"call {STOCK} --z-table"
    assert run(f"{line} --only price").numbers == [expected]
    assert float(run(f"{line} --format csv").rows[0]["price"]) == expected
    values = run(f"{line} --json").json["call"]
    assert (values["price"], values["price_exact"]) == (expected, pytest.approx(3.3990782))
    assert re.search(r"3\.3973.*exact.*3\.3991", run(line).words)


def test_z_table_rounds_a_half_as_on_paper():
    # d1 = 0.125 and d2 = -0.125 are looked up at 0.13 and -0.13.
    result = run("call 100 100 25% 0 1y --z-table --only price")
    assert result.numbers == [pytest.approx(100 * (0.5517 - 0.4483))]


def test_fx_gives_the_price_first_and_names_each_greek():
    words = run("fx 1.25 1.2 10% 1% 1y 3% --explain").words
    assert words.index("Put-call parity") < words.index(
        "delta: how the price changes with the spot"
    )
    assert "delta_pa: the premium-adjusted delta" in words


def test_leaving_the_table_is_announced():
    assert "exact again" in run(f"call {STOCK} --z-table --explain").words
    assert "exact again" not in run(f"call {STOCK} --explain").words


@pytest.mark.parametrize(
    ("compounding", "discounted"),
    [("annual", "40/1.1^1"), ("semiannual", "40/1.05^(2*1)"), ("simple", "40/(1 + 0.1*1)")],
)
def test_the_strike_is_discounted_as_the_book_does_it(compounding, discounted):
    working = steps(f"call 41 40 30% 10% 1y --compounding {compounding}")
    assert working["pv_strike"]["substituted"] == discounted
