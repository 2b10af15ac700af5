"""Which winning boards of which shape are meant. Sets and game graphs pickle as this."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, SupportsIndex

from . import _core
from ._calls import checked, natural, optional
from ._text import shown
from .errors import InputError
from .shape import Shape

Where = Mapping[Any, SupportsIndex | range] | None


def _condition(stones: SupportsIndex | range) -> int | range:
    if not isinstance(stones, range):
        return natural(stones)
    if stones.step != 1 or not stones or stones.start < 0:
        raise InputError(
            f"a range of stones must rise in steps of 1 from 0 or more, unlike {shown(stones):.60}"
        )
    return stones


def _ends(stones: int | range) -> tuple[int, int]:
    return (stones[0], stones[-1]) if isinstance(stones, range) else (stones, stones)


@dataclass(frozen=True)
class Question:
    shape: Shape
    max_stones: int | None = None
    known: tuple[tuple[int, int | range], ...] = ()
    method: str = "auto"

    @staticmethod
    def of(shape: Shape, max_stones: SupportsIndex | None, where: Where, method: str = "auto") -> Question:
        whole = Question(checked(shape, Shape, "a Shape"), method=checked(method, str, "a method's name"))
        return whole.within(max_stones, where)

    def within(self, max_stones: SupportsIndex | None, where: Where) -> Question:
        bounds = [most for most in (self.max_stones, optional(natural, max_stones)) if most is not None]
        known = (
            [] if where is None else [(pit, _condition(stones)) for pit, stones in self.shape._known(where)]
        )
        return Question(self.shape, min(bounds, default=None), (*self.known, *known), self.method)

    def core(self) -> _core.Question:
        known = [(pit, *_ends(stones)) for pit, stones in self.known]
        return _core.Question(self.shape._native, self.max_stones, known, self.method)


class Answer:
    """What a set of boards and a game graph share. A pickle leaves out `_built`, which is then made again."""

    _question: Question
    _is_complete: bool

    @property
    def shape(self) -> Shape:
        """The shape that the boards are on."""
        return self._question.shape

    @property
    def complete(self) -> bool:
        """False if `max_stones` left a winning board out."""
        return self._is_complete

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_built"}
