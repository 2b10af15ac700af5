import io
import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import pytest
import sowing
import tqdm
from sowing import Shape

GRID = Shape.family("grid:3x3")
ENDLESS = Shape.family("grid:12x12")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Shape.family("grid:0"), "grid"),
        (lambda: Shape.family("grid:2x2", rule="hops"), "rule"),
        (lambda: Shape([(1, 2)], rumas=[3]), "not a vertex"),
        (lambda: Shape([(1, 2)], rumas=[]), "no Ruma"),
        (lambda: Shape([([], 2)], rumas=[2]), "hashable"),
        (lambda: Shape.from_networkx("graph", [0]), "networkx"),
        (lambda: Shape.from_ron("(rumas: "), "text:1"),
        (lambda: sowing.count("grid:2x2"), "a Shape"),
        (lambda: sowing.count(Shape.family("cycle:4")), "max_stones"),
        (lambda: sowing.count(GRID, -1), "negative"),
        (lambda: sowing.count(GRID, 2.0), "not an integer"),
        (lambda: sowing.count(GRID, where={"R": 1}), "no pit"),
        (lambda: sowing.count(GRID, method="guess"), "no method"),
        (lambda: sowing.count(GRID, timeout=-1), "timeout"),
        (lambda: sowing.solve(GRID, (1, 2)), "length"),
        (lambda: GRID.draw((1, 2)), "length"),
        (lambda: sowing.winning_boards(GRID, where={"r0c1": 5}).sample(), "no winning board"),
        (lambda: sowing.cycle.totals(1), "at least 2"),
        (lambda: sowing.tchuka.losers(0, 5), "one pit"),
    ],
)
def test_bad_input_is_a_value_error_that_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_each_limit_has_its_exception():
    with pytest.raises(sowing.TimeLimitError):
        sowing.count(ENDLESS, timeout=0.1)
    with pytest.raises(sowing.MemoryLimitError):
        sowing.count(ENDLESS, max_memory=10**7)
    with pytest.raises(sowing.TimeLimitError):
        sowing.path.board(10**40, timeout=0.1)
    with pytest.raises(sowing.LimitError):
        sowing.cycle.board(4, 10**30)


@pytest.mark.parametrize(
    "call",
    [
        lambda: sowing.count(ENDLESS),
        lambda: sowing.game_graph(ENDLESS),
        lambda: sowing.cycle.board(4, 10**9),
        lambda: sowing.tchuka.losers(2, 10**13),
    ],
)
def test_ctrl_c_stops_a_call_which_has_let_other_threads_run(call):
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        call()
    assert sowing.count(GRID) == 336


def test_progress_moves_a_bar_and_an_exception_in_it_stops_the_call():
    bar = tqdm.tqdm(file=io.StringIO())

    def advance(done):
        bar.update(done)
        if bar.n:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        sowing.cycle.board(4, 10**9, progress=advance)
    with pytest.raises(sowing.TimeLimitError):
        sowing.cycle.board(4, 10**9, progress=bar, timeout=0.3)
    assert 0 < bar.n < bar.total == 10**9


@pytest.mark.skipif(sys.platform != "linux", reason="it forks, and limits the address space")
class TestProcesses:
    def test_a_fork_gets_threads_of_its_own(self):
        assert sowing.count(GRID) == 336
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.apply_async(sowing.count, [GRID]).get(60) == 336

    def test_max_memory_may_be_above_the_default(self):
        program = """
import sowing
grid = sowing.Shape.family("grid:6x6")
print(sowing.count(grid, max_memory=10**9))
sowing.count(grid)
"""
        small_job = {**os.environ, "SLURM_MEM_PER_NODE": "8"}
        ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, env=small_job)
        assert ran.stdout == "894451823347608\n" and "MemoryLimitError" in ran.stderr

    @pytest.mark.parametrize("megabytes", [30, 150, 350])
    def test_the_interpreter_outlives_a_shortage_of_memory(self, megabytes):
        program = f"""
import resource, sowing
from sowing import Shape
grid, wheel = Shape.family("grid:12x12"), Shape.family("wheel:14")
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + {megabytes} * 10**6, -1))
for call in [
    lambda: sowing.count(grid),
    lambda: sowing.count(wheel),
    lambda: sowing.game_graph(grid),
    lambda: Shape.family("grid:4000x4000"),
    lambda: sowing.cycle.board(2, 10**11),
    lambda: sowing.cycle.totals(2, 10**6),
]:
    try:
        call()
    except MemoryError:
        print("caught")
"""
        ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
        assert (ran.returncode, ran.stdout.split()) == (0, ["caught"] * 6), ran.stderr


def test_a_result_with_a_very_long_number_can_be_printed():
    cycle = Shape.family("cycle:2")
    vast = 2**20001 - 1
    assert "board=(<about 10^6020.60>,)" in str(sowing.plays(cycle, (vast,)))
    assert "left=(<about 10^6020.90>,)" in str(sowing.best(cycle, (vast + 1,)))
    assert "about 10^" in str(sowing.Classes(vast, 1))
    assert str(sowing.plays(cycle, (1,))) == "[Move(pit='b1', walk=('b1', 'R'), board=(0,), laps=0, lap=())]"
    with pytest.raises(sowing.InputError, match="no pit"):
        sowing.count(GRID, where={vast: 1})


def test_a_file_is_never_given_the_name_of_another_format(tmp_path):
    for thing, name in [(GRID.draw(), "x.tex"), (GRID.draw(format="tikz"), "x.SVG"), (GRID, "x.dot")]:
        with pytest.raises(sowing.InputError, match="promises"):
            thing.save(tmp_path / name)
    assert not list(tmp_path.iterdir())
    GRID.draw(format="tikz").save(tmp_path / "x.tex")
    GRID.draw().save(tmp_path / "x.txt")
    assert "tikzpicture" in (tmp_path / "x.tex").read_text()
