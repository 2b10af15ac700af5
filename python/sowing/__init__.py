"""Solitaire mancala on any directed graph.

The game is from Jones, Taalman and Tongen, "Solitaire Mancala Games and the Chinese Remainder Theorem",
American Mathematical Monthly 120 (2013). A board is a tuple of ints, in the order of its shape's `pits`.
Long calls take the keywords of `Limits`, release the GIL, and stop at Ctrl-C.

>>> count(Shape.family("wheel:5"))
5254
"""

from . import cycle, path, tchuka
from ._calls import Limits
from ._core import VERSION as _VERSION
from .counting import WinningBoards, count, count_by_stones, winning_boards
from .errors import (
    DisagreementError,
    InfiniteGameError,
    InputError,
    InputTypeError,
    LimitError,
    MemoryLimitError,
    TimeLimitError,
)
from .graph import GameGraph, game_graph
from .moves import Finiteness, Move, Solution, Verdict, finiteness, plays, solve, unplays, verdict
from .picture import Picture
from .shape import Shape

__version__ = _VERSION
__all__ = [
    "DisagreementError",
    "Finiteness",
    "GameGraph",
    "InfiniteGameError",
    "InputError",
    "InputTypeError",
    "LimitError",
    "Limits",
    "MemoryLimitError",
    "Move",
    "Picture",
    "Shape",
    "Solution",
    "TimeLimitError",
    "Verdict",
    "WinningBoards",
    "count",
    "count_by_stones",
    "cycle",
    "finiteness",
    "game_graph",
    "path",
    "plays",
    "solve",
    "tchuka",
    "unplays",
    "verdict",
    "winning_boards",
]
