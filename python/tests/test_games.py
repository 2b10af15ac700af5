import collections
import itertools
import math
import pickle

import networkx
import numpy
import pytest
import sowing
from sowing import Shape, cycle, path, tchuka

GRID = Shape.family("grid:3x3")
RING = Shape.family("cycle:4")


def test_the_set_and_the_graph_hold_the_same_boards():
    boards, game = sowing.winning_boards(GRID), sowing.game_graph(GRID)
    assert sorted(boards) == sorted(game) and len(boards) == len(game) == 336
    assert boards.sample(seed=1) == boards.sample(seed=1) and boards.sample() in game
    assert sum(boards.by_stones().values()) == 336 and boards.verify()
    some = {board for board in game if board[-1] == 4 and sum(board) <= 12}
    assert set(boards.where({"r2c2": 4}, max_stones=12)) == some
    assert sowing.count(GRID, 12, where={"r2c2": 4}, verify=True) == len(some)
    assert (9,) * 8 not in boards


@pytest.mark.parametrize(("shape", "most"), [(GRID, None), (RING, 10**6), (Shape.family("mancala:2"), 9)])
def test_arrays_equal_networkx_and_the_plays(shape, most):
    game = sowing.game_graph(shape, most)
    graph = game.to_networkx()
    assert game.complete == (most is None) and graph.number_of_edges() == game.number_of_edges()
    assert [tuple(row) for row in game.to_numpy().tolist()] == list(graph)
    assert (game.to_scipy_sparse_array() != networkx.to_scipy_sparse_array(graph)).nnz == 0
    distances = networkx.shortest_path_length(graph, target=game[0])
    assert game.fewest_moves().tolist() == [distances[board] for board in game]
    last = game[-1]
    assert set(graph[last]) == {move.board for move in sowing.plays(shape, last)} & set(graph)
    assert len(sowing.solve(shape, last).moves) == distances[last] and game.index(last) == len(game) - 1


def test_a_set_says_what_its_game_graph_shows():
    where = {"r2c2": range(1, 5), "r1c1": range(2)}
    game, boards = sowing.game_graph(GRID, 14, where=where), sowing.winning_boards(GRID, 14).where(where)
    assert set(game) == {board for board in sowing.game_graph(GRID, 14) if board[7] > 0 and board[3] < 2}
    assert boards.number_of_edges() == sowing.count_edges(GRID, 14, where=where) == game.number_of_edges()
    by_pit = pickle.loads(pickle.dumps(sowing.count_by_pit(GRID, 14, where=where, verify=True)))
    columns = dict(zip(GRID.pits, zip(*game, strict=True), strict=True))
    assert by_pit == boards.by_pit() == {pit: collections.Counter(held) for pit, held in columns.items()}
    assert by_pit.means() == pytest.approx({pit: numpy.mean(held) for pit, held in columns.items()})
    assert "mean stones" in by_pit._repr_svg_() and "sowing shade" in by_pit.draw(format="tikz").text
    classes = {min(board, tuple(board[pit] for pit in (2, 5, 0, 3, 6, 1, 4, 7))) for board in game}
    assert boards.up_to_symmetry() == sowing.count_up_to_symmetry(GRID, 14, where=where)
    assert boards.up_to_symmetry() == sowing.Classes(len(classes), 2)


@pytest.mark.parametrize("stones", [range(0), range(0, 4, 2), range(-1, 2), (1, 2)])
def test_only_a_plain_range_is_a_condition(stones):
    with pytest.raises(sowing.InputError):
        sowing.count(GRID, where={"r2c2": stones})
    with pytest.raises(sowing.InputError):
        GRID.board({"r2c2": stones})


def test_wins_are_paths_and_a_lost_board_banks_what_it_can():
    game = sowing.game_graph(GRID, 7)
    paths = networkx.all_simple_paths(game.to_networkx(), game[-1], game[0])
    assert sowing.wins(GRID, game[-1]) == sum(1 for _ in paths) > 1
    best = sowing.best(Shape.family("path:3"), (1, 2, 2))
    assert (best.banked, [move.pit for move in best.moves], best.left) == (3, ["b1", "b2", "b1"], (0, 0, 2))
    assert not best and sowing.best(GRID, game[-1]).winning


def test_finiteness_and_single_moves():
    assert sowing.finiteness(GRID).bounds == (1, 2, 1, 2, 3, 2, 3, 4)
    assert not sowing.finiteness(RING) and set(sowing.finiteness(RING).witness) == {"b1", "b2", "b3", "R"}
    assert sowing.unplays(RING, (5, 0, 2)) == [sowing.Move("b2", ("b2", "b1", "R"), (4, 2, 2))]
    assert sowing.plays(RING, (10**30 + 1, 0, 0))[0].laps == 10**30 // 4
    assert sowing.solve(RING, (0, 0, 0)) and "too full" in sowing.solve(GRID, {"r0c1": 2}).reason


@pytest.mark.parametrize("shape", [GRID, RING, Shape.family("wheel:3"), Shape.family("hypercube:3")])
def test_a_board_is_solved_exactly_when_it_is_in_the_game(shape):
    game = sowing.game_graph(shape, 6)
    for board in itertools.product(range(3), repeat=len(game[0])):
        if sum(board) <= 6:
            solution, verdict = sowing.solve(shape, board), sowing.verdict(shape, board)
            assert solution.winning == verdict.winning == bool(verdict) == (board in game)
            assert verdict.fewest_moves == (len(solution.moves) if solution else None)
            assert (solution.reason is None) == (not solution.blamed) and solution.blamed == verdict.blamed


def test_flows_count_by_stones():
    totals = sowing.count_by_stones(GRID, method="flows", verify=True)
    assert totals == sowing.winning_boards(GRID).by_stones()


def test_numbers_are_ints_of_any_size():
    assert sowing.count(Shape.family("tournament:25")) == math.factorial(26)
    assert cycle.board(numpy.int8(2), numpy.uint64(20000)) == (2**20000 - 1,)
    assert cycle.step_of(2, 2**20000 - 1) == 20000 and not cycle.contains(4, 6)
    assert sowing.solve(Shape.family("path:3"), numpy.array([0, 1, 3]))
    with pytest.raises(sowing.LimitError, match="NumPy"):
        sowing.game_graph(RING, 10**30).to_numpy()


def test_an_array_of_boards_is_wide_unless_less_is_asked_for():
    game = sowing.game_graph(Shape.family("path:12"))
    assert (game.to_numpy() ** 2).max() == 144 and game.to_numpy().dtype == numpy.int64
    for dtype in ["int8", "uint16", ">i4"]:
        assert game.to_numpy(dtype).dtype == dtype and (game.to_numpy(dtype) == game.to_numpy()).all()
    with pytest.raises(sowing.LimitError, match="int8"):
        sowing.game_graph(Shape.family("path:30")).to_numpy("int8")


def test_sequences_are_lazy():
    assert list(itertools.islice(cycle.totals(4), 3000)) == [sum(board) for board in cycle.boards(4, 3000)]
    assert cycle.missing(4, 3) == [6, 9, 10] and cycle.common([3, 4], 10**9)[-1] == 18
    assert path.bins(10**100, 4) == [0, 1, 3, 1] and path.moves(4, 9) == [3, 1, 2, 1]
    assert next(path.sieve(4)) == path.min_stones(4) == path.array(0, 3) == 6
    assert path.is_winning(path.board(99)) and path.length(15) == 6
    assert path.reconstruct({2: 1, 6: 2, 8: 3}).stones == [202]
    assert next(tchuka.iter_losers(2, 10**12)) == 1 and tchuka.losers(4, 24) == [1, 3, 4, 5, 20]
    assert str(cycle.growth(3).growth) == "1.23663569178746"


def test_results_pickle():
    solution = sowing.solve(RING, (1, 1, 3))
    for result in [solution, sowing.finiteness(RING), cycle.stats(4), cycle.growth(3), tchuka.solve((4, 4))]:
        assert pickle.loads(pickle.dumps(result)) == result
    for boards in [sowing.winning_boards(GRID).where({"r1c1": 1}), sowing.game_graph(RING, 30)]:
        assert sorted(pickle.loads(pickle.dumps(boards))) == sorted(boards)
    assert type(pickle.loads(pickle.dumps(sowing.TimeLimitError("late")))) is sowing.TimeLimitError
