"""The totals of the winning boards on a directed cycle with one Ruma: the paper's open Example 5.4.

`vertices` counts the Ruma too, and step 0 is the empty board. Without `terms`, a sequence is a lazy iterator.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, SupportsIndex, overload

from ._calls import Board, Limits, as_board, first, items, natural, optional, start, word
from ._core import Cycle as _Cycle
from .picture import Picture

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "Growth",
    "Stats",
    "board",
    "boards",
    "common",
    "contains",
    "growth",
    "missing",
    "stats",
    "step_of",
    "totals",
]


@dataclass(frozen=True)
class Growth:
    """The growth constant, with its trusted digits only, and the bound (1 + 1/m)^(1/m) for m pits."""

    growth: Decimal
    lower_bound: float

    def __float__(self) -> float:
        return float(self.growth)


@dataclass(frozen=True)
class Stats:
    """Measurements of the first totals. `plays` is by pit, and `plot` draws the growth and the gaps."""

    growth: float
    growth_deviation: float
    below_powers_of_ten: list[int]
    residues: list[int] | None
    plays: list[int]
    plot: Picture


@overload
def totals(vertices: SupportsIndex, terms: None = None, **limits: Unpack[Limits]) -> Iterator[int]: ...
@overload
def totals(vertices: SupportsIndex, terms: SupportsIndex, **limits: Unpack[Limits]) -> list[int]: ...
def totals(
    vertices: SupportsIndex, terms: SupportsIndex | None = None, **limits: Unpack[Limits]
) -> Iterable[int]:
    """The totals, in increasing order.

    >>> totals(4, terms=9)
    [0, 1, 2, 3, 4, 5, 7, 8, 11]
    """
    return first(terms, items(_Cycle(word(vertices)).totals(), start(**limits)))


@overload
def missing(vertices: SupportsIndex, terms: None = None, **limits: Unpack[Limits]) -> Iterator[int]: ...
@overload
def missing(vertices: SupportsIndex, terms: SupportsIndex, **limits: Unpack[Limits]) -> list[int]: ...
def missing(
    vertices: SupportsIndex, terms: SupportsIndex | None = None, **limits: Unpack[Limits]
) -> Iterable[int]:
    """The numbers that are not totals."""
    return first(terms, items(_Cycle(word(vertices)).missing(), start(**limits)))


@overload
def boards(vertices: SupportsIndex, terms: None = None, **limits: Unpack[Limits]) -> Iterator[Board]: ...
@overload
def boards(vertices: SupportsIndex, terms: SupportsIndex, **limits: Unpack[Limits]) -> list[Board]: ...
def boards(
    vertices: SupportsIndex, terms: SupportsIndex | None = None, **limits: Unpack[Limits]
) -> Iterable[Board]:
    """The winning boards, in order."""
    return first(terms, items(_Cycle(word(vertices)).boards(), start(**limits)))


def board(vertices: SupportsIndex, step: SupportsIndex, **limits: Unpack[Limits]) -> Board:
    """The board at a step, at much less than the cost of walking there."""
    return _Cycle(word(vertices)).board(word(step), start(**limits))


def step_of(vertices: SupportsIndex, stones: SupportsIndex, **limits: Unpack[Limits]) -> int | None:
    """The step with this total, if there is one."""
    return _Cycle(word(vertices)).step_of(natural(stones), start(**limits))


def contains(vertices: SupportsIndex, stones: SupportsIndex, **limits: Unpack[Limits]) -> bool:
    """Whether a number is a total."""
    return step_of(vertices, stones, **limits) is not None


def common(vertices: Iterable[SupportsIndex], up_to: SupportsIndex, **limits: Unpack[Limits]) -> list[int]:
    """The totals up to a number that all these cycles reach."""
    call = start(**limits)
    return list(items(_Cycle.common(list(map(word, as_board(vertices))), natural(up_to), call), call))


def growth(vertices: SupportsIndex, **limits: Unpack[Limits]) -> Growth:
    """The factor by which a step multiplies the total of a typical board. The digits are not proved."""
    digits, lower_bound = _Cycle(word(vertices)).growth(start(**limits))
    return Growth(Decimal(digits), lower_bound)


def stats(
    vertices: SupportsIndex,
    terms: SupportsIndex = 10_000,
    *,
    modulus: SupportsIndex | None = None,
    **limits: Unpack[Limits],
) -> Stats:
    """Measure the first `terms` totals, and count them in each class of `modulus`."""
    found = _Cycle(word(vertices)).stats(word(terms), optional(word, modulus), start(**limits))
    return Stats(*found[:5], Picture("svg", found[5]))
