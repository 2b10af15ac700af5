import pytest
import sowing
from sowing import Shape

MANCALA = Shape.family("mancala:2")


def test_any_win_is_quick_and_says_that_it_may_not_be_shortest():
    board = (8225, 4394, 588, 449)
    solution = sowing.solve(MANCALA, board, any=True)
    verdict = sowing.verdict(MANCALA, board, any=True)
    assert solution and not solution.shortest and not any(solution.moves[-1].board)
    assert verdict and verdict.fewest_moves is None and verdict.moves_found == len(solution.moves)
    with pytest.raises(sowing.MemoryLimitError, match="any=True"):
        sowing.solve(MANCALA, board, max_memory=10**7)


def test_a_shortest_win_starts_with_a_best_play():
    board = (1, 2, 1, 2)
    left = [verdict.fewest_moves for _, verdict in sowing.outcomes(MANCALA, board) if verdict]
    assert 1 + min(left) == sowing.verdict(MANCALA, board).fewest_moves


def test_only_a_win_is_drawn():
    assert "1. a1 → A" in sowing.draw_win(MANCALA, {"a1": 1}).text
    with pytest.raises(sowing.InputError, match="not winning"):
        sowing.draw_win(MANCALA, {"a2": 1})
