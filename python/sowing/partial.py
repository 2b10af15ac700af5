"""The congruences that every winning board obeys, and boards of which only some pits are known."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _core
from ._calls import Board, Limits, checked, items, optional, start, word
from ._question import Question, Where
from ._text import Result, shown
from .errors import InputError
from .picture import Picture
from .shape import Shape

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Congruence:
    """On every winning board, these `pits` together hold a multiple of `modulus`."""

    modulus: int
    pits: tuple[Hashable, ...]
    _text: str = field(repr=False, compare=False)

    @property
    def weights(self) -> dict[Hashable, int]:
        """The weight of each pit in the sum, as in the command line's JSON."""
        return dict.fromkeys(self.pits, 1)

    def __str__(self) -> str:
        return self._text


class Congruences:
    """The `order` of a shape's group, from `congruences`. Iterate over it for the congruences themselves.

    They generate all that the plays obey. `exhaustive` is false if the shape has cycles, since its winning
    boards may then obey more.
    """

    def __init__(self, shape: Shape, endless: bool, verify: bool, call: _core.Limits) -> None:
        self.shape = shape
        self.endless = endless
        self._found = _core.Congruences(shape._native, endless, verify, call)
        self.order, self._count, self.exhaustive = self._found.facts()

    def draw(self, index: SupportsIndex, *, format: str = "svg") -> Picture:
        """The shape with the pits of one congruence shaded, as "svg", "tikz" or "dot". The first is 0."""
        if format not in ("svg", "tikz", "dot"):
            raise InputError("a congruence is drawn as svg, tikz or dot")
        return Picture(format, self._found.draw(word(index), format, start()))

    def __iter__(self) -> Iterator[Congruence]:
        pits = self.shape.pits
        for modulus, positions, text in items(self._found.each(), start()):
            yield Congruence(modulus, tuple(pits[position] for position in positions), text)

    def __len__(self) -> int:
        return self._count

    def __reduce__(self) -> tuple[Any, ...]:
        return _find_again, (self.shape, self.endless)

    def __repr__(self) -> str:
        return f"<Congruences: {self._count} that generate a group of order {shown(self.order)}>"


def _find_again(shape: Shape, endless: bool) -> Congruences:
    return congruences(shape, endless=endless)


@dataclass(frozen=True, repr=False)
class Reconstruction(Result):
    """A winning `board` with its `stones`, or the `reason` that there is none. It is true if there is one.

    No board that fits has fewer stones than `lower_bound`. On an endless shape, `stones` includes those
    outside the shape.
    """

    feasible: bool
    board: Board | None
    stones: int | None
    lower_bound: int | None
    least_proven: bool
    reason: str | None

    def __bool__(self) -> bool:
        return self.feasible


def congruences(
    shape: Shape, *, endless: bool = False, verify: bool = False, **limits: Unpack[Limits]
) -> Congruences:
    """Congruences that generate all that the shape's plays obey, with the order of their group.

    With `endless`, a graded shape is taken as the start of an endless one. With `verify`, exact integer
    elimination must agree, which takes up to 500 pits.

    >>> found = congruences(Shape.family("path:3"))
    >>> found.order, [str(congruence) for congruence in found]
    (6, ['b2 + b3 ≡ 0 (mod 2)', 'b3 ≡ 0 (mod 3)'])
    """
    return Congruences(checked(shape, Shape, "a Shape"), bool(endless), bool(verify), start(**limits))


def reconstruct(
    shape: Shape,
    where: Where,
    *,
    max_stones: SupportsIndex | None = None,
    endless: bool = False,
    effort: SupportsIndex | None = None,
    **limits: Unpack[Limits],
) -> Reconstruction:
    """A winning board with the fewest stones that has the stones in `where`, each a number or a `range`.

    A search that runs out of `effort` or time gives the best board that it has, or else a `LimitError`.

    >>> reconstruct(Shape.family("grid:10x10"), {"r9c9": 18}).stones
    108
    """
    question = Question.of(shape, max_stones, where).core()
    board, stones, lower_bound, is_proven, reason = question.reconstruct(
        bool(endless), optional(word, effort), start(**limits)
    )
    return Reconstruction(board is not None, board, stones, lower_bound, is_proven, reason)
