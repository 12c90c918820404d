"""batch among other processes: redirects, signals, limits and terminals."""

import multiprocessing
import os
import signal
import subprocess
import time
from pathlib import Path
from unittest import mock

import pytest

from bscalc.commands.batch.pricing import pool
from bscalc.commands.batch.source import records
from tests.support.running import BSCALC, on_terminal, refused, shell
from tests.support.tables import HEADER, ROW, batch

linux = pytest.mark.skipif(not os.path.exists("/proc/self/task"), reason="needs /proc")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "small.csv").write_text(HEADER + ROW)
    (tmp_path / "large.csv").write_text(HEADER + ROW * 30_000)
    return tmp_path


@pytest.mark.parametrize(
    "output", ["/dev/stdout >>log", "/dev/stderr 2>>log", "/dev/fd/3 3>>log", "link >>log"]
)
def test_an_open_descriptor_is_appended_to(folder, output):
    (folder / "link").symlink_to("/dev/stdout")
    assert shell(f"echo keep >log; bscalc batch small.csv -o {output}", folder).code == 0
    assert (folder / "log").read_text() == "keep\n" + batch(HEADER + ROW).out


@pytest.mark.parametrize("source", ["small.csv", "<small.csv"])
def test_output_redirected_into_the_input_is_refused(folder, source):
    result = shell(f"bscalc batch {source} >>small.csv", folder)
    assert (result.code, "use -o" in result.err) == (2, True)
    assert (folder / "small.csv").read_text() == HEADER + ROW


@pytest.mark.parametrize("name", ["newdir/", "newdir/.", ""])
def test_a_folder_is_not_an_output_file(tmp_path, name):
    assert "not a file's name" in refused(
        "batch -o", f"{tmp_path}/{name}", stdin=(HEADER + ROW).encode()
    )
    assert os.listdir(tmp_path) == []


def test_a_full_disk_is_named_as_the_cause(folder):
    result = shell("ulimit -f 8; bscalc batch large.csv -o out.csv", folder)
    assert result.code == 2
    assert "Free some space" in result.err
    assert sorted(os.listdir(folder)) == ["large.csv", "small.csv"]


def under_way(folder):
    """A run that has started its workers and waits for more input."""
    process = subprocess.Popen(
        [BSCALC, "batch", "-o", folder / "out.csv"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    process.stdin.write((HEADER + ROW * 40_000).encode())
    process.stdin.flush()
    return process


@pytest.mark.parametrize("pause", [0.002, 0.2])
def test_two_interrupts(tmp_path, pause):
    with under_way(tmp_path) as process:
        os.killpg(process.pid, signal.SIGINT)
        time.sleep(pause)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) in (130, -signal.SIGINT)  # a shell reports both as 130
        assert process.stderr.read() == b""
    assert os.listdir(tmp_path) == []


def list_workers(pid):
    """From Python 3.14 they are the children of a fork server, and have a tracker beside it."""
    path = Path(f"/proc/{pid}/task/{pid}/children")
    for child in (path.read_text() if path.exists() else shell(f"pgrep -P {pid}").out).split():
        if b"resource_tracker" not in Path(f"/proc/{child}/cmdline").read_bytes():
            yield from list(list_workers(child)) or [int(child)]


@linux
@pytest.mark.skipif(pool._count_cores() < 2, reason="one core has no workers")
def test_a_killed_worker_is_named_as_the_cause(tmp_path):
    with under_way(tmp_path) as process:
        for worker in list_workers(process.pid):
            os.kill(worker, signal.SIGKILL)
        _, message = process.communicate((ROW * 5000).encode(), 60)
    assert (process.returncode, os.listdir(tmp_path)) == (2, [])
    assert b"worker process was killed" in message


@linux
def test_little_address_space(folder):
    if shell("ulimit -v 40000; bscalc batch small.csv", folder).code:
        pytest.skip("this Python needs more than 40 MB to start")
    result = shell("ulimit -v 40000; bscalc batch large.csv --only price", folder)
    assert (result.code, result.out.count("3.394677")) == (0, 30_000)


def square_in_one_process(item):
    parent, number = item
    if os.getpid() != parent:
        raise MemoryError
    return number * number


def test_workers_that_fail_or_cannot_start_leave_the_work_to_one_process():
    items, squares = [(os.getpid(), n) for n in range(30)], [n * n for n in range(30)]
    assert list(pool.map_in_order(square_in_one_process, iter(items))) == squares
    with mock.patch("multiprocessing.Process.start", side_effect=BlockingIOError):
        assert list(pool.map_in_order(square_in_one_process, iter(items))) == squares


def test_escape_sequences_reach_files_but_not_terminals(tmp_path):
    table = HEADER + "\x1b]0;title\x07\x9b2J" + ROW
    (tmp_path / "in.csv").write_text(table, "utf-8")
    for flags in ("", "--json"):
        code, screen = on_terminal(f"batch {tmp_path}/in.csv {flags}")
        assert code == 0
        assert "\\u001b]0;title\\u0007\\u009b2J" in screen
    assert "\x1b]0;title\x07\x9b2J" in batch(table).out


@pytest.mark.parametrize("cell", ["＝1+1", "＋a", "－a", "＠a", "\n=1"])
def test_every_start_of_a_formula_is_guarded(cell):
    assert batch(f'{HEADER}"{cell}"{ROW[1:]}').rows[0]["name"] == f"'{cell}"


def test_a_formula_after_another_separator_is_quoted():
    assert '\n"x;=1+1",call' in batch(f"{HEADER}x;=1+1{ROW[1:]}").out


def test_open_quotes_cost_a_few_matches_a_line():
    pattern = mock.Mock(wraps=records._ends_in_quotes(","))
    with mock.patch.object(records, "_ends_in_quotes", return_value=pattern):
        chunks = list(records.read_chunks(iter(['a","b,41,40'] * 5000), 1, ","))
    assert sum(len(chunk.records) for chunk in chunks) == 5000
    assert pattern.fullmatch.call_count <= 3 * 5000


def test_a_spawned_worker_starts_with_ctrl_c_held(tmp_path):
    (tmp_path / "spawning.py").write_text(
        "import multiprocessing, signal\n"
        "from bscalc.commands.batch.pricing import pool\n"
        "def is_held(_):\n"
        "    return signal.SIGINT in signal.pthread_sigmask(signal.SIG_BLOCK, [])\n"
        "if __name__ == '__main__':\n"
        "    multiprocessing.set_start_method('spawn')\n"
        "    pool._count_cores = lambda: 2\n"
        "    print(list(pool.map_in_order(is_held, iter(range(2)), is_slow=True)))\n"
    )
    assert shell("python spawning.py", tmp_path).out == "[True, True]\n"


@pytest.mark.parametrize("python", ["python", "python -E"])
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_nothing_in_the_current_folder_is_run(folder, method, python):
    (folder / "host").mkdir()
    (folder / "host/host.py").write_text(
        "import multiprocessing, os\n"
        "from bscalc.__main__ import main\n"
        "if __name__ == '__main__':\n"
        f"    multiprocessing.set_start_method('{method}')\n"
        "    os.sched_getaffinity = lambda _: {0, 1}\n"
        "    main()\n"
    )
    for name in ("signal", "select", "multiprocessing", "threading", "csv", "bscalc"):
        (folder / f"{name}.py").write_text(f"open('{folder}/was run', 'w')")
    result = shell(f"{python} host/host.py batch large.csv --only price -o out.csv", folder)
    assert (result, (folder / "was run").exists()) == ((0, "", ""), False)
    assert (folder / "out.csv").read_text().count("3.394677") == 30_000


def test_a_nul_is_no_unclosed_quote():
    named, bad = batch(
        f'{HEADER}"a\0b"{ROW[1:]}"c",call,4\0001,40,91,0.08,0.3\n', "--json"
    ).out.splitlines()
    assert ("3.394677" in named, "is not a number" in bad) == (True, True)
