"""Shapes, with any hashable objects as their vertices."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, SupportsIndex

from . import _core, _files, _sources
from ._calls import Board, T, as_board, checked, natural, start
from ._sources import Rumas
from ._text import shown
from .errors import InputError, InputTypeError, LimitError
from .picture import Picture

BoardLike = Iterable[SupportsIndex] | Mapping[Any, SupportsIndex]

MOST_VERTICES_SHOWN = 400


class Shape:
    """A directed graph of pits and Rumas, with a rule. It never changes.

    `edges` are pairs or longer chains of vertices, and `rumas` is a list of vertices or "sinks".
    A view of a graph's edges from networkx or Sage is read as pairs, without its keys and labels.
    The pits come in the order of `vertices`, and then as the edges first name them. A board lists them so.
    `rule` is "laps", "walks" or "paths". `positions` gives each vertex an (x, y) for pictures.

    >>> Shape([("c", "a", "R"), ("c", "b", "R")], rumas=["R"]).pits
    ('c', 'a', 'b')
    """

    _native: _core.Shape
    _vertices: tuple[Hashable, ...]

    def __init__(
        self,
        edges: Iterable[Iterable[Hashable]],
        rumas: Rumas,
        *,
        vertices: Iterable[Hashable] = (),
        rule: str | None = None,
        undirected: bool = False,
        positions: Mapping[Any, Sequence[float]] | None = None,
        name: str | None = None,
    ) -> None:
        source, chains = _sources.from_chains(edges, vertices)
        _sources.check_not_a_matrix(edges, chains)
        source.name = None if name is None else str(name)
        source.place(positions)
        source.choose_rumas(rumas)
        self._native, self._vertices = source.build()
        self._native = self._changed(rule, undirected)
        _sources.warn_if_labelled(chains, None if source.takes_sinks else set(self.rumas))
        if not undirected:
            _sources.warn_if_undirected(edges)

    @classmethod
    def from_edges(cls, edges: Iterable[Iterable[Hashable]], rumas: Rumas, **options: Any) -> Shape:
        """The same as `Shape(edges, rumas)`."""
        return cls(edges, rumas, **options)

    @classmethod
    def family(cls, spec: str, *, rule: str | None = None, undirected: bool = False) -> Shape:
        """A member of a family, such as "grid:4x6", "cycle:5" or "wheel:8"."""
        return _wrap(
            _wrap(_core.Shape.family(checked(spec, str, "text"), start()))._changed(rule, undirected)
        )

    @classmethod
    def load(
        cls,
        path: str | os.PathLike[str],
        rumas: Rumas | None = None,
        *,
        rule: str | None = None,
        undirected: bool = False,
        format: str | None = None,
        columns: Sequence[str | int] | None = None,
        header: bool | None = None,
        delimiter: str | None = None,
        comments: bool | None = None,
    ) -> Shape:
        """Read RON, DOT, GraphML, graph6 and its kin, a list of edges, an adjacency list or a matrix.

        The vertices are strings. `reading` says what was made of the file, and what had to be assumed gives
        a warning. Messages name the command line's flags, which are the keywords here: `format` is --from,
        and is "ron", "dot", "graphml", "graph6", "edges", "adjacency" or "matrix". `columns` are those of an
        edge's two ends, by header or by number from 1.
        """
        if not isinstance(path, str | os.PathLike) or not isinstance(rumas, Iterable | None):
            raise InputTypeError("expected a path, and a list of Rumas")
        names = None if rumas is None else [rumas] if isinstance(rumas, str) else list(map(str, rumas))
        if names == []:
            raise InputError("the shape has no Ruma")
        takes_sinks = isinstance(rumas, str) and rumas == "sinks"
        loader = _core.Loader(
            None if format is None else checked(format, str, "a format's name"),
            None if columns is None else _two_columns(columns),
            header,
            None if delimiter is None else checked(delimiter, str, "a delimiter"),
            comments,
        )
        core = loader.load(os.fspath(path), [] if takes_sinks else names, bool(undirected), start())
        for text in core.warnings():
            warnings.warn(text, stacklevel=2)
        return _wrap(_wrap(core)._changed(rule, False))

    @classmethod
    def from_ron(cls, text: str) -> Shape:
        """Read the text of a shape file."""
        return _wrap(_core.Shape.from_ron(checked(text, str, "text"), start()))

    @classmethod
    def from_networkx(cls, graph: Any, rumas: Rumas | None = None, *, rule: str | None = None) -> Shape:
        """Take a networkx graph, whose undirected edges run both ways and whose parallel edges count once.

        Attributes mean what they do in a file: without `rumas`, "ruma" marks them, "pos" or "x" and "y" place
        a node, "dir" turns an edge, and the graph's "rule" is the rule.
        """
        core, vertices = _sources.from_networkx(graph, rumas).build()
        for text in core.doubts():
            warnings.warn(text, stacklevel=2)
        return cls._of(core, vertices, rule or None)

    @classmethod
    def from_sage(cls, graph: Any, rumas: Rumas, *, rule: str | None = None) -> Shape:
        """Take a Sage `Graph` or `DiGraph`, with its positions. The pits are sorted, if they can be."""
        return cls._of(*_sources.from_sage(graph, rumas).build(), rule)

    @classmethod
    def _of(cls, core: _core.Shape, vertices: tuple[Hashable, ...], rule: str | None) -> Shape:
        shape = cls.__new__(cls)
        shape._native, shape._vertices = core, vertices
        shape._native = shape._changed(rule, False)
        return shape

    @property
    def reading(self) -> str | None:
        """For a shape from a file that is not RON, a line on its format, its size and what was skipped."""
        return self._native.reading()

    @property
    def name(self) -> str | None:
        """Its name, if it has one."""
        return self._native.facts()[0]

    @property
    def rule(self) -> str:
        """Which walks are allowed: "Laps", "Walks" or "Paths"."""
        return self._native.facts()[1]

    @cached_property
    def pits(self) -> tuple[Hashable, ...]:
        """The pits, in a board's order."""
        return self._vertices[: self._native.facts()[2]]

    @property
    def rumas(self) -> tuple[Hashable, ...]:
        """The Rumas."""
        return self._vertices[len(self.pits) :]

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """The directed edges. One that runs both ways is here twice."""
        return [(self._vertices[a], self._vertices[b]) for a, b in self._native.edges()]

    @property
    def positions(self) -> dict[Hashable, tuple[float, float]]:
        """The positions that were given."""
        return {vertex: at for vertex, at in zip(self._vertices, self._native.positions(), strict=True) if at}

    def with_rule(self, rule: str) -> Shape:
        """The same graph under another rule."""
        return _wrap(self._changed(rule, False), self._vertices)

    def to_undirected(self) -> Shape:
        """The same with the reverse of every edge."""
        return _wrap(self._changed(None, True), self._vertices)

    def board(self, stones: BoardLike) -> Board:
        """A board from the stones of each pit in order, or from a dict of some pits, with the rest empty."""
        if isinstance(stones, Mapping):
            known = {pit: natural(count) for pit, count in self._known(stones)}
            return tuple(known.get(pit, 0) for pit in range(len(self.pits)))
        return as_board(stones)

    def to_networkx(self) -> Any:
        """A `DiGraph`, or a `Graph` if the shape is undirected, that `from_networkx` takes back."""
        import networkx

        graph = (networkx.Graph if self._native.facts()[3] else networkx.DiGraph)(
            name=self.name or "", rule=self.rule
        )
        graph.add_nodes_from(self.pits, ruma=False)
        graph.add_nodes_from(self.rumas, ruma=True)
        graph.add_edges_from(self.edges)
        networkx.set_node_attributes(graph, self.positions, "pos")
        return graph

    def to_sage(self) -> Any:
        """A Sage `DiGraph`, or a `Graph` if the shape is undirected. It does not mark the Rumas."""
        from sage.graphs.digraph import DiGraph
        from sage.graphs.graph import Graph

        edges, kind = self.edges, Graph if self._native.facts()[3] else DiGraph
        options = {"loops": any(a == b for a, b in edges), "multiedges": False, "pos": self.positions or None}
        return kind([list(self._vertices), edges], format="vertices_and_edges", name=self.name, **options)

    def to_ron(self) -> str:
        """The text of a shape file, in which each vertex is its `str`."""
        return self._native.write("ron", None, start())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a shape file in RON."""
        _files.save(self.to_ron(), "ron", path)

    def draw(self, board: BoardLike | None = None, *, format: str = "svg") -> Picture:
        """A picture of the shape, or of a board on it, as "svg", "tikz", "dot" or "graphml"."""
        if format not in ("svg", "tikz", "dot", "graphml"):
            raise InputError("a shape is drawn as svg, tikz, dot or graphml")
        return Picture(
            format, self._native.write(format, None if board is None else self.board(board), start())
        )

    def _repr_svg_(self) -> str | None:
        try:
            return self.draw().text if len(self._vertices) <= MOST_VERTICES_SHOWN else None
        except LimitError:
            return None

    def __repr__(self) -> str:
        name = f" {self.name}" if self.name else ""
        return f"<Shape{name}: pits={len(self.pits)}, rumas={len(self.rumas)}, rule={self.rule}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shape) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.to_ron(), self._vertices)

    def _identity(self) -> Hashable:
        return self.pits, frozenset(self.rumas), frozenset(self.edges), self.rule

    def _changed(self, rule: str | None, undirected: bool) -> _core.Shape:
        return self._native.changed(
            None if rule is None else checked(rule, str, "a rule's name"), bool(undirected), start()
        )

    @cached_property
    def _number(self) -> dict[Hashable, int]:
        return {vertex: number for number, vertex in enumerate(self._vertices)}

    def _known(self, stones: Mapping[Any, T]) -> list[tuple[int, T]]:
        if not isinstance(stones, Mapping):
            raise InputTypeError(f"expected a dict from pits to stones, not {shown(stones):.60}")
        return [(self._position(pit), count) for pit, count in stones.items()]

    def _positions(self, pits: Sequence[Any]) -> list[int]:
        if not isinstance(pits, Sequence) or isinstance(pits, str):
            raise InputTypeError(f"expected a list of pits, not {shown(pits):.60}")
        return [self._position(pit) for pit in pits]

    def _position(self, pit: Any) -> int:
        if not isinstance(pit, Hashable) or self._number.get(pit, len(self.pits)) >= len(self.pits):
            raise InputError(f"there is no pit {shown(pit):.60}; the pits are {shown(self.pits[:8]):.200}")
        return self._number[pit]


def _wrap(core: _core.Shape, vertices: tuple[Hashable, ...] | None = None) -> Shape:
    shape = Shape.__new__(Shape)
    shape._native, shape._vertices = core, vertices or tuple(core.names())
    return shape


def _unpickle(ron: str, vertices: tuple[Hashable, ...]) -> Shape:
    return _wrap(_core.Shape.from_ron(ron, start()), vertices)


def _two_columns(columns: Sequence[str | int]) -> tuple[str, str]:
    pair = columns.split(",") if isinstance(columns, str) else columns
    if not isinstance(pair, Sequence) or len(pair) != 2:
        raise InputError("columns are two headers, or two numbers from 1")
    return str(pair[0]), str(pair[1])
