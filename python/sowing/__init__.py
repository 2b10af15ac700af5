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
from .counting import (
    WinningBoards,
    count,
    count_by_pit,
    count_by_stones,
    count_edges,
    count_joint,
    count_up_to_symmetry,
    winning_boards,
)
from .details import ByPit, Classes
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
from .moves import (
    Best,
    Finiteness,
    Move,
    Solution,
    Verdict,
    best,
    draw_win,
    finiteness,
    outcomes,
    plays,
    solve,
    unplays,
    verdict,
    wins,
)
from .partial import Congruence, Congruences, Reconstruction, congruences, reconstruct
from .picture import Picture
from .shape import Shape

__version__ = _VERSION
__all__ = [
    "Best",
    "ByPit",
    "Classes",
    "Congruence",
    "Congruences",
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
    "Reconstruction",
    "Shape",
    "Solution",
    "TimeLimitError",
    "Verdict",
    "WinningBoards",
    "best",
    "congruences",
    "count",
    "count_by_pit",
    "count_by_stones",
    "count_edges",
    "count_joint",
    "count_up_to_symmetry",
    "cycle",
    "draw_win",
    "finiteness",
    "game_graph",
    "outcomes",
    "path",
    "plays",
    "reconstruct",
    "solve",
    "tchuka",
    "unplays",
    "verdict",
    "winning_boards",
    "wins",
]
