"""Whole game graphs, for networkx, NumPy and SciPy."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _core
from ._calls import Board, Limits, start
from ._question import Answer, Question, Where
from .errors import InputError, InputTypeError, LimitError
from .picture import Picture
from .shape import BoardLike, Shape

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray
    from typing_extensions import Unpack

MOST_BOARDS_SHOWN = 200
NUMBERS_AT_ONCE = 1 << 20


def game_graph(
    shape: Shape, max_stones: SupportsIndex | None = None, *, where: Where = None, **limits: Unpack[Limits]
) -> GameGraph:
    """The winning boards with at most `max_stones` and the stones in `where`, and the plays between them.

    >>> game_graph(Shape.family("grid:3x3"))
    <GameGraph: 336 boards, 940 edges>
    """
    question = Question.of(shape, max_stones, where)
    return GameGraph(question, question.core().game(start(**limits)))


class GameGraph(Answer):
    """A game graph, from `game_graph`. It is a sequence of its boards, by total and then in order.

    An edge points as a play does, to an earlier board. A pickle holds the question and the counts, and
    the graph is built again when more is asked of it.
    """

    def __init__(self, question: Question, built: _core.Game) -> None:
        self._question, self._built = question, built
        self._boards, self._edges, self._is_complete = built.facts()

    @cached_property
    def _built(self) -> _core.Game:
        return self._question.core().game(start())

    def number_of_nodes(self) -> int:
        """The number of boards."""
        return self._boards

    def number_of_edges(self) -> int:
        """The number of pairs of boards that a play joins."""
        return self._edges

    def index(self, board: BoardLike) -> int:
        """The number of a board, which is its row in the arrays."""
        if (number := self._built.number(self.shape.board(board))) is None:
            raise InputError("the board is not in the game graph")
        return number

    def to_networkx(self) -> Any:
        """A `DiGraph` whose nodes are boards, with their "stones" and their fewest "moves"."""
        import networkx

        graph, boards = networkx.DiGraph(complete=self.complete, pits=self.shape.pits), []
        for board, moves, targets in map(self._row, range(len(self))):
            boards.append(board)
            graph.add_node(board, stones=sum(board), moves=moves)
            graph.add_edges_from((board, boards[target]) for target in targets)
        return graph

    def to_numpy(self, dtype: DTypeLike = "int64") -> NDArray[Any]:
        """The boards, a row each. A smaller integer `dtype` saves memory, and must hold every total."""
        import numpy

        kind: numpy.dtype[Any] = numpy.dtype(dtype)
        if kind.kind not in "iu":
            raise InputTypeError(f"boards are integers, so dtype cannot be {kind}")
        if self and sum(self[-1]) > numpy.iinfo(kind).max:
            raise LimitError(f"size limit reached: these boards have too many stones for NumPy's {kind}")
        boards = self._array("boards", (len(self), len(self.shape.pits)), kind.itemsize)
        return boards.view(kind.newbyteorder("<")).astype(kind, copy=False)

    def fewest_moves(self) -> NDArray[Any]:
        """The fewest moves that win each board, as an array."""
        return self._array("moves", (len(self),), 8)

    def to_scipy_sparse_array(self, dtype: DTypeLike = "int64") -> Any:
        """The adjacency matrix as a `csr_array`, with 1 at (i, j) if board i plays to board j."""
        import numpy
        import scipy.sparse

        width = 4 if max(self._edges, len(self)) < 1 << 31 else 8
        targets = self._array("targets", (self._edges,), width)
        starts = self._array("starts", (len(self) + 1,), width)
        return scipy.sparse.csr_array(
            (numpy.ones(self._edges, dtype), targets, starts), shape=(len(self),) * 2
        )

    def draw(self, *, format: str = "svg") -> Picture:
        """A picture of a small game graph, as "svg", "tikz", "dot" or "html"."""
        return Picture(format, self._question.core().draw(str(format), start()))

    def _repr_svg_(self) -> str | None:
        try:
            return self.draw().text if len(self) <= MOST_BOARDS_SHOWN else None
        except LimitError:
            return None

    def _row(self, number: int) -> tuple[Board, int, list[int]]:
        row = self._built.row(number) if 0 <= number < len(self) else None
        if row is None:
            raise IndexError("the game graph has no board with this number")
        return row

    def _array(self, name: str, size: tuple[int, ...], width: int) -> NDArray[Any]:
        import numpy

        array, call = numpy.empty(size, f"<i{width}"), start()
        step = max(1, NUMBERS_AT_ONCE // max(1, array[:1].size))
        for first in range(0, len(array), step):
            rows = array[first : first + step]
            content = self._built.slice(name, first, first + len(rows), width, call)
            rows[...] = numpy.frombuffer(content, array.dtype).reshape(rows.shape)
        return array

    def __len__(self) -> int:
        return self._boards

    def __getitem__(self, number: SupportsIndex) -> Board:
        return self._row(range(len(self))[number])[0]

    def __iter__(self) -> Iterator[Board]:
        return map(self.__getitem__, range(len(self)))

    def __contains__(self, board: BoardLike) -> bool:
        return self._built.number(self.shape.board(board)) is not None

    def __repr__(self) -> str:
        cut = "" if self.complete else ", cut short by max_stones"
        return f"<GameGraph: {self._boards} boards, {self._edges} edges{cut}>"
