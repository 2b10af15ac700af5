"""What a count can say of the winning boards besides their number."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass

from . import _core
from ._calls import start
from ._text import Result
from .errors import InputError, LimitError
from .picture import Picture
from .shape import MOST_VERTICES_SHOWN, Shape


@dataclass(frozen=True, repr=False)
class Classes(Result):
    """The `count` of the boards up to symmetry, and the number of `symmetries`."""

    count: int
    symmetries: int


class ByPit(Mapping[Hashable, dict[int, int]]):
    """For each pit, a dict from a number of stones to the boards that hold it there.

    `complete` is false if `max_stones` left a board out. A notebook shows the picture from `draw`.
    """

    def __init__(self, shape: Shape, details: _core.Details) -> None:
        counts, self._means = details.by_pit()
        self._counts = dict(zip(shape.pits, map(dict, counts), strict=True))
        self.shape = shape
        self.complete = details.is_complete()

    def means(self) -> dict[Hashable, float]:
        """The mean stones in each pit."""
        if not all(self._counts.values()):
            raise InputError("there is no winning board to take a mean over")
        if self._means is None:
            raise LimitError("size limit reached: a mean is too large for a float")
        return dict(zip(self.shape.pits, self._means, strict=True))

    def draw(self, *, format: str = "svg") -> Picture:
        """The shape with each pit shaded by its mean, and a legend, as "svg" or "tikz"."""
        if format not in ("svg", "tikz"):
            raise InputError("the means are drawn as svg or tikz")
        return Picture(format, self.shape._native.shade(format, list(self.means().values()), start()))

    def _repr_svg_(self) -> str | None:
        try:
            return self.draw().text if len(self) <= MOST_VERTICES_SHOWN else None
        except (InputError, LimitError):
            return None

    def __getitem__(self, pit: Hashable) -> dict[int, int]:
        return self._counts[pit]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._counts)

    def __len__(self) -> int:
        return len(self._counts)

    def __repr__(self) -> str:
        return f"<ByPit: {len(self)} pits{'' if self.complete else ', cut short by max_stones'}>"
