"""Tchoukaillon, the game on an endless path, which has one winning board for each total.

Bins are numbered from 1, nearest the Ruma first. Without `terms`, a sequence is a lazy iterator.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex, overload

from ._calls import Board, Limits, as_board, checked, first, items, natural, start, word
from ._core import Path as _Path
from ._text import Result, shown
from .errors import InputTypeError

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "Reconstruction",
    "array",
    "bins",
    "board",
    "is_winning",
    "length",
    "locate",
    "min_stones",
    "moves",
    "reconstruct",
    "sequence",
    "sieve",
]


@dataclass(frozen=True, repr=False)
class Reconstruction(Result):
    """The totals found, whether they are `proven` to be the least, or the `reason` there is none."""

    stones: list[int]
    proven: bool
    reason: str | None


def board(stones: SupportsIndex, **limits: Unpack[Limits]) -> Board:
    """The winning board with this many stones. It has about sqrt(pi * stones) bins.

    >>> board(15)
    (1, 2, 0, 2, 4, 6)
    """
    return tuple(bins(stones, **limits))


@overload
def bins(stones: SupportsIndex, terms: None = None, **limits: Unpack[Limits]) -> Iterator[int]: ...
@overload
def bins(stones: SupportsIndex, terms: SupportsIndex, **limits: Unpack[Limits]) -> list[int]: ...
def bins(
    stones: SupportsIndex, terms: SupportsIndex | None = None, **limits: Unpack[Limits]
) -> Iterable[int]:
    """The bins of that board, from the Ruma on."""
    return first(terms, items(_Path.bins(natural(stones)), start(**limits)))


@overload
def moves(stones: SupportsIndex, terms: None = None, **limits: Unpack[Limits]) -> Iterator[int]: ...
@overload
def moves(stones: SupportsIndex, terms: SupportsIndex, **limits: Unpack[Limits]) -> list[int]: ...
def moves(
    stones: SupportsIndex, terms: SupportsIndex | None = None, **limits: Unpack[Limits]
) -> Iterable[int]:
    """The bins to play, in order, to win that board."""
    return first(terms, items(_Path.moves(natural(stones)), start(**limits)))


def is_winning(board: Iterable[SupportsIndex]) -> bool:
    """Whether these bins are a winning board."""
    return _Path.is_winning([min(stones, 2**64 - 1) for stones in as_board(board)])


def length(stones: SupportsIndex, **limits: Unpack[Limits]) -> int:
    """The last occupied bin of the board with this many stones."""
    return _Path.length(natural(stones), start(**limits))


def min_stones(length: SupportsIndex, **limits: Unpack[Limits]) -> int:
    """The fewest stones on a winning board of this length: OEIS A002491."""
    return _Path.min_stones(word(length), start(**limits))


def array(row: SupportsIndex, column: SupportsIndex, **limits: Unpack[Limits]) -> int:
    """An entry of Knuth's Tchoukaillon array, with rows and columns from 0."""
    return _Path.array(word(row), word(column), start(**limits))


def locate(number: SupportsIndex, **limits: Unpack[Limits]) -> tuple[int, int]:
    """The row and the column of a positive integer in that array.

    >>> locate(8)
    (1, 2)
    """
    return _Path.locate(word(number), start(**limits))


@overload
def sieve(stage: SupportsIndex, terms: None = None, **limits: Unpack[Limits]) -> Iterator[int]: ...
@overload
def sieve(stage: SupportsIndex, terms: SupportsIndex, **limits: Unpack[Limits]) -> list[int]: ...
def sieve(
    stage: SupportsIndex, terms: SupportsIndex | None = None, **limits: Unpack[Limits]
) -> Iterable[int]:
    """The totals whose first play is in bin `stage` or beyond."""
    call = start(**limits)
    return first(terms, items(_Path.sieve(word(stage), call), call))


@overload
def sequence(name: str, terms: None = None, **limits: Unpack[Limits]) -> Iterator[int]: ...
@overload
def sequence(name: str, terms: SupportsIndex, **limits: Unpack[Limits]) -> list[int]: ...
def sequence(name: str, terms: SupportsIndex | None = None, **limits: Unpack[Limits]) -> Iterable[int]:
    """One of the path's OEIS sequences, by its A-number, from its first term.

    >>> sequence("A002491", 7)
    [1, 2, 4, 6, 10, 12, 18]
    """
    call = start(**limits)
    return first(terms, items(_Path.sequence(checked(name, str, "an A-number"), call), call))


def reconstruct(
    bins: Mapping[int, int], count: SupportsIndex = 1, **limits: Unpack[Limits]
) -> Reconstruction:
    """The least `count` totals whose boards have these stones in these bins."""
    if not isinstance(bins, Mapping):
        raise InputTypeError(f"expected a dict from bins to stones, not {shown(bins):.60}")
    known = [(word(number), word(stones)) for number, stones in bins.items()]
    return Reconstruction(*_Path.reconstruct(known, word(count), start(**limits)))
