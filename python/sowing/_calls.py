"""What every call shares: checked numbers, limits, and iterators over the library's."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from typing import Any, SupportsIndex, TypedDict, TypeVar

from . import _core
from ._text import shown
from .errors import InputError, InputTypeError, LimitError

Board = tuple[int, ...]
T = TypeVar("T")

LARGEST_BATCH = 4096


class Limits(TypedDict, total=False):
    """The keywords that every long call takes.

    `timeout` is in seconds and `max_memory` in bytes. `progress` is a tqdm bar, or a function that is
    given the work done since it was last called, as a bar's `update` is.
    """

    timeout: float | None
    max_memory: int | None
    progress: Any


def natural(number: SupportsIndex) -> int:
    try:
        value = operator.index(number)
    except TypeError:
        raise InputTypeError(f"{shown(number):.60} is not an integer") from None
    if value < 0:
        raise InputError("a number here cannot be negative")
    return value


def word(number: SupportsIndex) -> int:
    if (value := natural(number)) >> 64:
        raise LimitError("size limit reached: a number here must be below 2^64")
    return value


def optional(convert: Callable[[SupportsIndex], int], number: SupportsIndex | None) -> int | None:
    return None if number is None else convert(number)


def checked(value: object, kind: type[T], wanted: str) -> T:
    if not isinstance(value, kind):
        raise InputTypeError(f"expected {wanted}, not {shown(value):.60}")
    return value


def as_board(pits: Iterable[SupportsIndex]) -> Board:
    if not isinstance(pits, Iterable) or isinstance(pits, Mapping | Set):
        raise InputTypeError(f"expected a board, with the stones of each pit in order, not {shown(pits):.60}")
    return tuple(map(natural, pits))


def start(timeout: float | None = None, max_memory: int | None = None, progress: Any = None) -> _core.Limits:
    """Starts the clock of one call."""
    if timeout is not None and not (isinstance(timeout, numbers.Real) and float(timeout) >= 0):
        raise InputError("timeout is a number of seconds, and not a negative one")
    return _core.Limits(timeout, optional(word, max_memory), None if progress is None else reporter(progress))


def reporter(progress: Any) -> Callable[[int | None, int | None, str], None]:
    is_bar = hasattr(progress, "set_postfix_str")
    if not is_bar and not callable(progress):
        raise InputTypeError("progress is a tqdm bar or a function")
    before = 0

    def report(done: int | None, total: int | None, text: str) -> None:
        nonlocal before
        # Each stage of the work counts from 0 again.
        now = before if done is None else done
        if is_bar:
            progress.total = total
            progress.set_postfix_str(text, refresh=False)
            progress.update(now - progress.n)
        else:
            progress(now - before if now >= before else now)
        before = now

    return report


def items(feed: _core.Feed, limits: _core.Limits, ahead: int = LARGEST_BATCH) -> Iterator[Any]:
    """A feed's items. Batches start small, so that little is made that is never asked for."""
    size = 1
    while batch := feed.take(size, limits):
        yield from batch
        size = min(2 * size, ahead)


def first(terms: SupportsIndex | None, every: Iterator[T]) -> list[T] | Iterator[T]:
    return every if terms is None else [item for _, item in zip(range(natural(terms)), every, strict=False)]
