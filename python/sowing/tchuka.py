"""Tchuka Ruma, the game that the paper's cycle simplifies. Boards start at the Ruma."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex

from ._calls import Board, Limits, as_board, items, start, word
from ._core import Tchuka as _Tchuka
from ._text import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Solution", "Turn", "iter_losers", "losers", "solve"]


@dataclass(frozen=True, repr=False)
class Turn(Result):
    """The pit that a turn starts at, from 1, and the board that it leaves."""

    pit: int
    board: Board


@dataclass(frozen=True)
class Solution:
    """The turns of a win, if there is one. It is true if the board wins."""

    winning: bool
    turns: list[Turn]

    def __bool__(self) -> bool:
        return self.winning


def solve(board: Iterable[SupportsIndex], **limits: Unpack[Limits]) -> Solution:
    """Win a board, or show that every choice loses.

    >>> [turn.pit for turn in solve((2, 2, 2, 2)).turns]
    [2, 1, 2, 1, 3, 1]
    """
    call = start(**limits)
    feed = _Tchuka.solve(as_board(board), call)
    return (
        Solution(False, []) if feed is None else Solution(True, [Turn(*turn) for turn in items(feed, call)])
    )


def iter_losers(pits: SupportsIndex, up_to: SupportsIndex, **limits: Unpack[Limits]) -> Iterator[int]:
    """Each k from 1 to `up_to` for which k stones in every pit lose, as it is found."""
    call = start(**limits)
    return items(_Tchuka.losers(word(pits), word(up_to), call), call, ahead=1)


def losers(pits: SupportsIndex, up_to: SupportsIndex, **limits: Unpack[Limits]) -> list[int]:
    """The same as a list. With two pits it is OEIS A007780."""
    return list(iter_losers(pits, up_to, **limits))
