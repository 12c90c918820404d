"""What batch writes, and what it does with bad rows, big files and interruptions."""

import json
import os
import random
import signal
import subprocess
import time

import pytest

from tests.support.running import BSCALC, on_terminal, refused, run, shell
from tests.support.tables import HEADER, ROW, batch

ADDED = ["bs_price", "bs_delta", "bs_gamma", "bs_vega", "bs_theta", "bs_rho", "bs_error"]


def test_columns():
    def added(flags, table=HEADER + ROW):
        return batch(table, flags).out.split("\n")[0].split(",")[7:]

    assert added("") == added("", HEADER) == ADDED
    assert added("--only delta,d1") == ["bs_delta", "bs_d1", "bs_error"]
    assert added("--iv -p 3.4") == ["bs_iv", *ADDED]
    assert len(added("--all")) == 19
    assert added("--all --foreign-rate 1%")[-2:] == ["bs_price_pct", "bs_error"]
    assert added("--only price", batch(HEADER + ROW, "--all").out) == ["bs_price", "bs_error"]


@pytest.mark.parametrize("flags", ["--all", "--all --raw --digits 3"])
@pytest.mark.parametrize("unit", ["", "%"])
def test_a_row_gives_the_same_numbers_as_the_single_command(flags, unit):
    rng, scale = random.Random(6), 100 if unit else 1
    rows = [
        [rng.choice(["call", "put"]), *(f"{rng.uniform(30, 50):.2f}" for _ in range(2))]
        + [f"{rng.uniform(0, top) * scale:.4f}{unit}" for top in (0.9, 0.1)]
        + [f"{rng.randint(0, 400)}", f"{0.02 * scale}{unit}"]
        for _ in range(25)
    ]
    table = "type,spot,strike,vol,rate,days,yield\n" + "\n".join(map(",".join, rows))
    for row, got in zip(rows, batch(table, flags).rows, strict=True):
        line = "{} {} {} {} {} {}d {} --format csv ".format(*row) + flags
        (single,) = run(line).rows
        assert {key: got[f"bs_{key}"] for key in single if key != "side"} | {
            "side": row[0]
        } == single


def test_bad_rows_keep_their_place():
    bad = [
        "b,call,abc,40,91,0.08,0.3",
        "c,call,41,5,40,91,0.08,0.3",
        "d,call,41",
        '"e,call,41,40,91,0.08,0.3',
    ]
    result = batch("Title\n" + HEADER + ROW + "\n" + "\n".join(bad) + "\n" + ROW + '"f",' + ROW[2:])
    assert result.code == 1
    assert [bool(row["bs_price"]) for row in result.rows] == [True, *[False] * 4, True, True]
    reasons = [row["bs_error"] for row in result.rows]
    assert "spot 'abc' is not a number" in reasons[1]
    assert "8 cells" in reasons[2]
    assert reasons[2].endswith("Left over: 0.3")
    assert "not closed" in reasons[4]
    assert "4 of 7 rows failed, on lines 5, 6, 7 and 8" in result.err


def test_formulas_are_kept_as_text():
    names = ["=1+1", "@SUM(A1)", "+cmd", "-1+1", " =x", "-0.12", "+3", "-5%", "-", "a=b"]
    result = batch("=h" + HEADER + "".join(name + ROW[1:] for name in names))
    assert [row["'=hname"] for row in result.rows] == [f"'{name}" for name in names[:5]] + names[5:]


def test_json_lines():
    table = "n,n,,=f,spot\n1,2,3,=4,41\n1,2,3,=4,0"
    good, bad = map(
        json.loads, batch(table, "--put -K 40 -v 30% -r 8% -T 3m --json").out.splitlines()
    )
    assert list(good) == ["n", "n_2", "column_3", "=f", "spot", *ADDED]
    assert (good["=f"], good["bs_price"], good["bs_error"]) == (
        "=4",
        pytest.approx(1.6070251),
        None,
    )
    assert bad["bs_price"] is None
    assert "above 0" in bad["bs_error"]


def test_table():
    text = batch(HEADER + "[/b]\x1b" + ROW + "b,call,0,40,91,0.08,0.3", "--format table").out
    assert all(
        part in text for part in ("[/b]\\x1ba", "3.3947", "Theta per day", "Line 3: spot '0'")
    )
    assert max(map(len, text.splitlines())) <= 80


def test_output_is_utf8_whatever_the_terminal():
    assert "é" in run("batch", stdin=(HEADER + "é" + ROW).encode(), encoding="ascii").out


def test_output_file_may_be_the_input(tmp_path):
    path, link = tmp_path / "book.csv", tmp_path / "link.csv"
    path.write_text(HEADER + ROW * 3000)
    path.chmod(0o640)
    link.symlink_to(path)
    assert run("batch", link, "-o", link) == (0, "", "")
    assert path.read_text().count("3.394677") == 3000
    assert (path.stat().st_mode & 0o777, link.is_symlink()) == (0o640, True)
    assert sorted(tmp_path.iterdir()) == [path, link]


def test_a_refused_run_leaves_the_output_file_alone(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")
    refused("batch -o", path, stdin=(HEADER + ROW * 3000 + "x" * 1_100_000).encode())
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_files_that_cannot_be_opened(tmp_path):
    assert "no such file" in refused("batch", tmp_path / "none.csv")
    assert "directory" in refused("batch", tmp_path)
    assert "cannot write" in refused(
        "batch -o", tmp_path / "no/out.csv", stdin=(HEADER + ROW).encode()
    )
    assert "use -o" in refused("batch a.csv b.csv")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_run_leaves_no_half_file_and_no_workers(tmp_path, stop):
    path = tmp_path / "out.csv"
    path.write_text("old")
    with subprocess.Popen(
        [BSCALC, "batch", "-o", path],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write((HEADER + ROW * 40_000).encode())
        process.stdin.flush()
        while not any(each.stat().st_size > 1e6 for each in tmp_path.iterdir()):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(stop)
        assert process.wait(60) != 0
        assert b"Traceback" not in process.stderr.read()  # ends only once the workers have gone
    assert path.read_text() == "old"
    assert stop == signal.SIGKILL or os.listdir(tmp_path) == ["out.csv"]


def test_a_large_file_keeps_its_order(tmp_path):
    rows = (f"{n},call,{n},0,91,0.08,0.3\n" for n in range(30_000))  # worth its spot
    (tmp_path / "in.csv").write_text(HEADER + "".join(rows))
    result = shell("bscalc batch in.csv --only price", cwd=tmp_path)
    assert [row["bs_price"] for row in result.rows] == ["", *(f"{n}.0" for n in range(1, 30_000))]
    assert "1 of 30000 rows failed, on line 2" in result.err


def test_it_streams_and_ends_quietly_when_its_reader_does():
    result = shell(f"(echo {HEADER.strip()}; yes {ROW.strip()}) | bscalc batch | head -n 20000")
    assert (len(result.rows), result.err) == (19_999, "")


def test_on_a_terminal(tmp_path):
    code, screen = on_terminal("batch")
    assert code == 2
    assert "Name a file" in screen
    (tmp_path / "in.csv").write_text(HEADER + ROW * 100_000)
    code, screen = on_terminal(f"batch {tmp_path}/in.csv --all -o /dev/null")
    assert code == 0
    assert "000 rows" in screen
    assert "%" in screen
