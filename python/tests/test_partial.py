import math
import pickle
from collections import Counter

import networkx
import pytest
import sowing
from sowing import Shape


def test_every_winning_board_obeys_the_congruences():
    shape = Shape.from_networkx(networkx.DiGraph([(2, 1), (3, 1), (4, 2), (4, 3), (5, 4), (1, 0)]), rumas=[0])
    found = sowing.congruences(shape, verify=True)
    assert (found.order, len(found)) == (24, len(list(found)))
    for board in sowing.winning_boards(shape):
        stones = dict(zip(shape.pits, board, strict=True))
        for congruence in found:
            total = sum(weight * stones[pit] for pit, weight in congruence.weights.items())
            assert total % congruence.modulus == 0
    assert list(pickle.loads(pickle.dumps(found))) == list(found)
    assert "a multiple of 2 stones" in found.draw(0).text
    with pytest.raises(sowing.InputError, match="only 4 congruences"):
        found.draw(4)


def test_an_endless_path_has_the_period_of_the_paper():
    path = Shape.family("path:500")
    assert sowing.count(path, endless=True) == math.lcm(*range(2, 502))
    assert sowing.congruences(path, endless=True).order * math.lcm(*range(2, 502)) == math.factorial(501)
    with pytest.raises(sowing.InputError, match="a bound on stones"):
        sowing.count(path, 10, endless=True)
    with pytest.raises(sowing.InputError, match="graded"):
        sowing.count(Shape.family("wheel:4"), endless=True)


def test_reconstruction_gives_the_least_board_or_a_reason():
    grid = Shape.family("grid:4x4")
    known = {"r2c2": 1, "r0c3": range(1, 3)}
    found = sowing.reconstruct(grid, known)
    assert found.least_proven
    assert found.board in sowing.winning_boards(grid, where=known)
    assert found.stones == found.lower_bound == sum(sowing.winning_boards(grid, where=known).least())

    impossible = sowing.reconstruct(grid, {"r3c3": 3})
    assert not impossible
    assert "r3c3 ≡ 0 (mod 2)" in impossible.reason
    assert sowing.reconstruct(grid, {"r3c3": 3}, endless=True)
    with pytest.raises(sowing.LimitError, match="effort"):
        sowing.reconstruct(Shape.family("cycle:4"), {"b1": 1, "b2": 100}, effort=10**5)


def test_joint_counts_equal_a_tally_of_the_boards():
    wheel = Shape.family("wheel:4")
    boards = sowing.winning_boards(wheel)
    expected = Counter((board[2], board[0]) for board in boards)
    assert sowing.count_joint(wheel, ["w3", "w1"], verify=True) == boards.joint(("w3", "w1")) == expected
    with pytest.raises(sowing.InputTypeError):
        boards.joint("w1")
    with pytest.raises(sowing.InputError, match="no pit"):
        boards.joint(["w1", "R"])
