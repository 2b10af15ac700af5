"""Questions about one shape or one board."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _core
from ._calls import Board, Limits, checked, items, natural, optional, start
from ._text import Result
from .errors import InputError
from .picture import Picture
from .shape import BoardLike, Shape

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Finiteness:
    """Whether a game has finitely many winning boards. It is true if so.

    `witness` is a cycle that makes it infinite, and `bounds` is the most stones that each pit may hold.
    """

    finite: bool
    finite_under: dict[str, bool]
    witness: tuple[Hashable, ...] | None
    bounds: Board | None

    def __bool__(self) -> bool:
        return self.finite


@dataclass(frozen=True, repr=False)
class Move(Result):
    """A play or an unplay, and the board that it leaves.

    The stones go along `walk`, and on a long walk round a ring they then go `laps` times round `lap`.
    """

    pit: Hashable
    walk: tuple[Hashable, ...]
    board: Board
    laps: int = 0
    lap: tuple[Hashable, ...] = ()


@dataclass(frozen=True)
class Solution:
    """The moves of a win, and whether it is proved `shortest`. It is true if the board wins.

    A loss has a `reason`, with the `blamed` pits that prove it, unless only a search could show it.
    """

    winning: bool
    moves: list[Move]
    reason: str | None
    blamed: tuple[Hashable, ...] = ()
    shortest: bool = field(default=False, compare=False)

    def __bool__(self) -> bool:
        return self.winning


@dataclass(frozen=True)
class Verdict:
    """As `Solution`, with the number of the moves and not their list.

    `moves_found` is the length of the win that was found. `fewest_moves` is None unless it is proved least.
    """

    winning: bool
    fewest_moves: int | None
    reason: str | None
    blamed: tuple[Hashable, ...]
    moves_found: int | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.winning


@dataclass(frozen=True, repr=False)
class Best(Result):
    """The most stones that can be `banked`, `moves` that do it, and the board that is `left`."""

    banked: int
    moves: list[Move]
    left: Board

    @property
    def winning(self) -> bool:
        """Whether every stone can be banked."""
        return not any(self.left)

    def __bool__(self) -> bool:
        return self.winning


def finiteness(shape: Shape) -> Finiteness:
    """Decide whether the game is finite, by the paper's theorem on directed cycles."""
    by_rule, cycle, bounds = checked(shape, Shape, "a Shape")._native.finiteness(start())
    witness = None if cycle is None else tuple(shape._vertices[vertex] for vertex in cycle)
    return Finiteness(
        dict(by_rule)[shape.rule], dict(by_rule), witness, None if bounds is None else tuple(bounds)
    )


def plays(shape: Shape, board: BoardLike, **limits: Unpack[Limits]) -> list[Move]:
    """Every play from a board. Of the walks that leave the same board, one is given."""
    call = start(**limits)
    return _moves(shape, checked(shape, Shape, "a Shape")._native.plays(shape.board(board), call), call)


def unplays(
    shape: Shape, board: BoardLike, max_stones: SupportsIndex | None = None, **limits: Unpack[Limits]
) -> list[Move]:
    """Every unplay from a board that leaves at most `max_stones`."""
    core, call = checked(shape, Shape, "a Shape")._native, start(**limits)
    return _moves(shape, core.unplays(shape.board(board), optional(natural, max_stones), call), call)


def solve(shape: Shape, board: BoardLike, *, any: bool = False, **limits: Unpack[Limits]) -> Solution:
    """Win a board in the fewest moves, or show that it cannot be won. With `any`, stop at the first win.

    >>> [move.pit for move in solve(Shape.family("path:3"), (0, 1, 3)).moves]
    ['b3', 'b1', 'b2', 'b1']
    """
    call = start(**limits)
    core = checked(shape, Shape, "a Shape")._native
    feed, shortest, (reason, blamed) = core.solve(shape.board(board), bool(any), call)
    moves = [] if feed is None else _moves(shape, feed, call)
    return Solution(feed is not None, moves, reason, tuple(shape._vertices[pit] for pit in blamed), shortest)


def verdict(shape: Shape, board: BoardLike, *, any: bool = False, **limits: Unpack[Limits]) -> Verdict:
    """Say whether a board wins, and in how few moves, without listing them. `any` is as for `solve`.

    >>> verdict(Shape.family("grid:2x3"), (1, 2, 1, 1, 3)).fewest_moves
    8
    """
    core, call = checked(shape, Shape, "a Shape")._native, start(**limits)
    return _verdict(shape, *core.verdict(shape.board(board), bool(any), call))


def outcomes(
    shape: Shape, board: BoardLike, *, any: bool = False, **limits: Unpack[Limits]
) -> list[tuple[Move, Verdict]]:
    """Each play from a board, with the `verdict` on the board that it leaves.

    >>> [(move.pit, left.fewest_moves) for move, left in outcomes(Shape.family("path:2"), (1, 2))]
    [('b1', 2), ('b2', None)]
    """
    core, call = checked(shape, Shape, "a Shape")._native, start(**limits)
    found = core.outcomes(shape.board(board), bool(any), call)
    return [(_move(shape, play), _verdict(shape, *left)) for play, left in found]


def draw_win(
    shape: Shape, board: BoardLike, *, any: bool = False, format: str = "svg", **limits: Unpack[Limits]
) -> Picture:
    """The win that `solve` gives, as a row of small boards with their walks, in "svg" or "tikz"."""
    if format not in ("svg", "tikz"):
        raise InputError("a win is drawn as svg or tikz")
    core, call = checked(shape, Shape, "a Shape")._native, start(**limits)
    if (text := core.draw_win(shape.board(board), bool(any), format, call)) is None:
        raise InputError("the board is not winning, so there is no win to draw")
    return Picture(format, text)


def wins(shape: Shape, board: BoardLike, **limits: Unpack[Limits]) -> int:
    """The number of ways to win: the paths in the game graph from a board to the empty one.

    >>> wins(Shape.family("grid:2x2"), (1, 1, 2))
    8
    """
    return checked(shape, Shape, "a Shape")._native.wins(shape.board(board), start(**limits))


def best(shape: Shape, board: BoardLike, **limits: Unpack[Limits]) -> Best:
    """Bank as many stones as can be banked, whether or not the board wins.

    >>> best(Shape.family("path:3"), (1, 2, 2)).banked
    3
    """
    call = start(**limits)
    banked, feed, left = checked(shape, Shape, "a Shape")._native.best(shape.board(board), call)
    return Best(banked, _moves(shape, feed, call), left)


def _moves(shape: Shape, feed: _core.Feed, call: _core.Limits) -> list[Move]:
    return [_move(shape, parts) for parts in items(feed, call)]


def _move(shape: Shape, parts: Any) -> Move:
    walk, board, laps, lap = parts
    vertex = shape._vertices.__getitem__
    return Move(vertex(walk[0]), tuple(map(vertex, walk)), board, laps, tuple(map(vertex, lap)))


def _verdict(
    shape: Shape, found: int | None, fewest: int | None, loss: tuple[str | None, list[int]]
) -> Verdict:
    reason, blamed = loss
    return Verdict(found is not None, fewest, reason, tuple(shape._vertices[pit] for pit in blamed), found)
