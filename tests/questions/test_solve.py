"""The search for an input, where the result is level."""

import pytest

from tests.support.running import run


@pytest.mark.parametrize(
    ("line", "stretches"),
    [
        ("strike --for delta=1 --call -S 100 -v 20% -r 5% -d 60 --div 1@5d --american", 1),
        ("strike --for delta=-1 --put -S 100 -v 20% -r 5% -d 60 --div 1@5d --american", 1),
        ("spot --for time_value=0 --put -K 100 -v 30% -r 5% -d 180 --american", 2),
    ],
)
def test_noise_on_a_level_stretch_is_no_solution(line, stretches):
    result = run(f"solve {line}")
    assert (result.code, "levels off" in result.err) == (1, True)
    assert result.err.count("from about") == stretches


@pytest.mark.parametrize("more", ["", "--div 20@5m"])
@pytest.mark.parametrize("price", [1500.001, 1500.01, 1500.1])
def test_a_value_just_off_a_level_stretch_is_found(price, more):
    option = f"--put --american -S 3500 -K 5000 -r 5% -T 6m {more}"
    (vol,) = run(f"solve vol --for price={price} {option} --only vol").numbers
    assert run(f"iv -p {price} {option} --only iv").numbers == [pytest.approx(vol, abs=5e-4)]
    if price == 1500.01 and not more:
        assert vol == pytest.approx(0.345198, abs=2e-6)  # from QuantLib
