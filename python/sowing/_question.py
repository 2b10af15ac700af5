"""Which winning boards of which shape are meant. Sets and game graphs pickle as this."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, SupportsIndex

from . import _core
from ._calls import checked, natural, optional
from .shape import Shape

Where = Mapping[Any, SupportsIndex] | None


@dataclass(frozen=True)
class Question:
    shape: Shape
    max_stones: int | None = None
    known: tuple[tuple[int, int], ...] = ()
    method: str = "auto"

    @staticmethod
    def of(shape: Shape, max_stones: SupportsIndex | None, where: Where, method: str = "auto") -> Question:
        whole = Question(checked(shape, Shape, "a Shape"), method=checked(method, str, "a method's name"))
        return whole.within(max_stones, where)

    def within(self, max_stones: SupportsIndex | None, where: Where) -> Question:
        bounds = [most for most in (self.max_stones, optional(natural, max_stones)) if most is not None]
        known = () if where is None else self.shape._known(where)
        return Question(self.shape, min(bounds, default=None), (*self.known, *known), self.method)

    def core(self) -> _core.Question:
        return _core.Question(self.shape._native, self.max_stones, self.known, self.method)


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
