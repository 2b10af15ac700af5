"""Counts and sets of winning boards, which are never listed unless they are asked for."""

from __future__ import annotations

import secrets
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _core
from ._calls import Board, Limits, items, start, word
from ._question import Answer, Question, Where
from .details import ByPit, Classes
from .errors import InputError, LimitError
from .shape import BoardLike, Shape

if TYPE_CHECKING:
    from typing_extensions import Unpack


def count(
    shape: Shape,
    max_stones: SupportsIndex | None = None,
    *,
    where: Where = None,
    method: str = "auto",
    verify: bool = False,
    endless: bool = False,
    **limits: Unpack[Limits],
) -> int:
    """The number of winning boards with at most `max_stones`, and with the stones in `where` in those pits.

    Each value in `where` is a number or a `range`.
    With `verify`, a second method must agree, and it is a `LimitError` if none can.
    With `endless`, a graded shape is taken as the start of an endless one, and a formula counts what the
    winning boards of that one hold on these pits. It allows no other argument but the limits.

    >>> count(Shape.family("grid:4x4"))
    150424
    """
    question = Question.of(shape, max_stones, where, method)
    return _ask(question, "starts" if endless else "boards", verify, limits).boards()


def count_by_stones(
    shape: Shape,
    max_stones: SupportsIndex | None = None,
    *,
    where: Where = None,
    method: str = "auto",
    verify: bool = False,
    **limits: Unpack[Limits],
) -> dict[int, int]:
    """As `count`, for each total that has boards. It keeps no set, so it reaches as far as `count` does.

    >>> count_by_stones(Shape.family("grid:2x2"))
    {0: 1, 1: 2, 2: 2, 3: 2, 4: 1}
    """
    question = Question.of(shape, max_stones, where, method)
    return dict(_ask(question, "by_stones", verify, limits).by_stones())


def count_by_pit(
    shape: Shape,
    max_stones: SupportsIndex | None = None,
    *,
    where: Where = None,
    method: str = "auto",
    verify: bool = False,
    **limits: Unpack[Limits],
) -> ByPit:
    """As `count`, for each number of stones in each pit.

    >>> count_by_pit(Shape.family("path:3"))["b3"]
    {0: 4, 3: 2}
    """
    question = Question.of(shape, max_stones, where, method)
    return ByPit(shape, _ask(question, "by_pit", verify, limits))


def count_joint(
    shape: Shape,
    pits: Sequence[Any],
    max_stones: SupportsIndex | None = None,
    *,
    where: Where = None,
    method: str = "auto",
    verify: bool = False,
    **limits: Unpack[Limits],
) -> dict[tuple[int, ...], int]:
    """As `count`, for each combination of stones that occurs in these pits.

    >>> count_joint(Shape.family("path:3"), ["b2", "b3"])
    {(0, 0): 2, (1, 3): 2, (2, 0): 2}
    """
    question = Question.of(shape, max_stones, where, method).core()
    details = question.joint(shape._positions(pits), bool(verify), start(**limits))
    return dict(_confirmed(details).joint())


def count_edges(
    shape: Shape,
    max_stones: SupportsIndex | None = None,
    *,
    where: Where = None,
    method: str = "auto",
    verify: bool = False,
    **limits: Unpack[Limits],
) -> int:
    """The edges of the game graph between the boards that `count` counts, without listing them.

    >>> count_edges(Shape.family("grid:3x7"))
    55159816
    """
    question = Question.of(shape, max_stones, where, method)
    return _ask(question, "edges", verify, limits).edges()


def count_up_to_symmetry(
    shape: Shape,
    max_stones: SupportsIndex | None = None,
    *,
    where: Where = None,
    method: str = "auto",
    verify: bool = False,
    **limits: Unpack[Limits],
) -> Classes:
    """As `count`, up to the permutations of the vertices that keep the edges, the Rumas and `where`.

    Compute again any classes that the release f02f254 gave, without `verify`, for a shape with a tree in it.

    >>> count_up_to_symmetry(Shape.family("star:2x3"))
    Classes(count=21, symmetries=2)
    """
    question = Question.of(shape, max_stones, where, method)
    return Classes(*_ask(question, "up_to_symmetry", verify, limits).up_to_symmetry())


def _ask(question: Question, detail: str, verify: bool, limits: Limits) -> _core.Details:
    return _confirmed(question.core().count(detail, bool(verify), start(**limits)))


def _confirmed(details: _core.Details) -> _core.Details:
    if (doubt := details.doubt()) is not None:
        raise LimitError(f"the count is not confirmed: {doubt}")
    return details


def winning_boards(
    shape: Shape,
    max_stones: SupportsIndex | None = None,
    *,
    where: Where = None,
    method: str = "auto",
    **limits: Unpack[Limits],
) -> WinningBoards:
    """The set of the boards that `count` counts.

    >>> boards = winning_boards(Shape.family("path:3"))
    >>> boards.count(), (0, 1, 3) in boards, boards.where({"b3": 3}).least()
    (6, True, (0, 1, 3))
    """
    question = Question.of(shape, max_stones, where, method)
    return WinningBoards(question, question.core().set(start(**limits)))


class WinningBoards(Answer):
    """A set of winning boards, from `winning_boards`.

    A pickle holds the question and the count. The set is built again when more is asked of it.
    """

    def __init__(self, question: Question, built: _core.Set) -> None:
        self._question, self._built = question, built
        self._count, self._is_complete, self._methods = built.facts()

    @cached_property
    def _built(self) -> _core.Set:
        return self._question.core().set(start())

    @property
    def methods(self) -> list[str]:
        """The methods that built the set."""
        return list(self._methods)

    def count(self) -> int:
        """The number of boards. `len` gives it too, but only below 2^63."""
        return self._count

    def by_stones(self, **limits: Unpack[Limits]) -> dict[int, int]:
        """The number of boards with each total."""
        call = start(**limits)
        return dict(items(self._built.by_stones(call), call))

    def by_pit(self, **limits: Unpack[Limits]) -> ByPit:
        """For each pit, the number of boards with each number of stones there."""
        return ByPit(self.shape, self._built.details("by_pit", start(**limits)))

    def joint(self, pits: Sequence[Any], **limits: Unpack[Limits]) -> dict[tuple[int, ...], int]:
        """The number of boards with each combination of stones that occurs in these pits."""
        return dict(self._built.joint(self.shape._positions(pits), start(**limits)).joint())

    def number_of_edges(self, **limits: Unpack[Limits]) -> int:
        """The number of pairs of these boards that a play joins."""
        return self._built.details("edges", start(**limits)).edges()

    def up_to_symmetry(self, **limits: Unpack[Limits]) -> Classes:
        """The number of boards up to the symmetries that keep the shape and the known pits."""
        return Classes(*self._built.details("up_to_symmetry", start(**limits)).up_to_symmetry())

    def least(self, **limits: Unpack[Limits]) -> Board | None:
        """A board with the fewest stones, unless the set is empty."""
        return self._built.least(start(**limits))

    def where(
        self, stones: Where = None, *, max_stones: SupportsIndex | None = None, **limits: Unpack[Limits]
    ) -> WinningBoards:
        """The boards that have these stones in these pits, and at most `max_stones` in all."""
        question = self._question.within(max_stones, stones)
        return WinningBoards(question, question.core().narrow(self._built, start(**limits)))

    def samples(self, seed: SupportsIndex | None = None, **limits: Unpack[Limits]) -> Iterator[Board]:
        """Boards drawn uniformly and independently, without end."""
        if not self:
            raise InputError("there is no winning board to sample")
        call = start(**limits)
        return items(self._built.samples(secrets.randbits(64) if seed is None else word(seed), call), call)

    def sample(self, seed: SupportsIndex | None = None, **limits: Unpack[Limits]) -> Board:
        """One board, drawn uniformly."""
        return next(self.samples(seed, **limits))

    def verify(self, **limits: Unpack[Limits]) -> list[str]:
        """Count again by other methods, and name those that agree. One that differs raises an exception."""
        return self._built.verify(start(**limits))

    def __contains__(self, board: BoardLike) -> bool:
        return self._built.contains(self.shape.board(board), start())

    def __iter__(self) -> Iterator[Board]:
        call = start()
        return items(self._built.boards(call), call)

    def __len__(self) -> int:
        return self._count

    def __bool__(self) -> bool:
        return self._count > 0

    def __repr__(self) -> str:
        count = self._count if self._count < 10**1000 else "over 10^1000"
        return f"<WinningBoards: {count} boards{'' if self.complete else ', cut short by max_stones'}>"
