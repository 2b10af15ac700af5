"""Turns lists of edges and other programs' graphs into names and attributes, which the library interprets."""

from __future__ import annotations

import numbers
import unicodedata
import warnings
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Literal

from . import _core
from ._calls import start
from ._text import shown
from .errors import InputError, InputTypeError

Rumas = Iterable[Hashable] | Literal["sinks"]
Chain = tuple[Hashable, ...]


@dataclass
class Source:
    """A graph whose vertices are Python's objects, and whose attributes are text."""

    is_directed: bool = True
    name: str | None = None
    numbers: dict[Hashable, int] = field(default_factory=dict)
    edges: list[tuple[int, int, str]] = field(default_factory=list)
    attributes: list[tuple[str, str]] = field(default_factory=list)
    vertex_attributes: list[tuple[int, str, str]] = field(default_factory=list)
    takes_sinks: bool = False

    def add_vertex(self, vertex: Hashable) -> int:
        return self.numbers.setdefault(vertex, len(self.numbers))

    def add_edge(self, first: Hashable, second: Hashable, arrows: str = "") -> None:
        self.edges.append((self.add_vertex(first), self.add_vertex(second), arrows))

    def choose_rumas(self, rumas: Rumas) -> None:
        self.takes_sinks = isinstance(rumas, str) and rumas == "sinks"
        if self.takes_sinks:
            return
        try:
            chosen: set[Hashable] = {rumas} if isinstance(rumas, str) else set(rumas)
        except TypeError as error:
            raise InputTypeError(f"rumas is a list of vertices: {error}") from None
        for ruma in chosen:
            if ruma not in self.numbers:
                raise InputError(f"the Ruma {shown(ruma):.60} is not a vertex; rumas is a list of vertices")
            self.vertex_attributes.append((self.numbers[ruma], "ruma", "true"))

    def place(self, positions: Mapping[Any, Sequence[float]] | None) -> None:
        try:
            for vertex, (x, y) in (positions or {}).items():
                self.vertex_attributes.append((self.numbers[vertex], "pos", f"{float(x)},{float(y)}"))
        except (KeyError, TypeError, ValueError):
            raise InputError("positions gives vertices of the shape two numbers each") from None

    def build(self) -> tuple[_core.Shape, tuple[Hashable, ...]]:
        """The shape, and the object that each of its vertices stands for."""
        names = _names(self.numbers)
        graph = _core.Graph(
            names, self.edges, self.is_directed, self.name, self.attributes, self.vertex_attributes
        )
        core = graph.shape(self.takes_sinks, start())
        objects = dict(zip(names, self.numbers, strict=True))
        return core, tuple(objects[name] for name in core.names())


def from_chains(
    edges: Iterable[Iterable[Hashable]], vertices: Iterable[Hashable]
) -> tuple[Source, list[Chain]]:
    if hasattr(edges, "nbunch_iter") or hasattr(edges, "edge_iterator"):
        raise InputTypeError("this is a graph, and not its edges; use Shape.from_networkx or Shape.from_sage")
    if isinstance(edges, dict) and any(isinstance(value, list | set) for value in edges.values()):
        raise InputTypeError(
            "this is an adjacency list, and not a list of edges; make a networkx graph of it"
        )
    source = Source()
    try:
        chains = [tuple(chain) for chain in edges]
        if _viewed_graph(edges) is not None:
            # The third item in a view is a key or a label.
            chains = [chain[:2] for chain in chains]
        for vertex in vertices:
            source.add_vertex(vertex)
        for chain in chains:
            for first, second in pairwise(chain):
                source.add_edge(first, second)
    except TypeError as error:
        raise InputTypeError(f"edges are pairs of hashable vertices: {error}") from None
    if any(len(chain) < 2 for chain in chains):
        raise InputError("an edge needs two vertices")
    return source, chains


def check_not_a_matrix(edges: object, chains: Sequence[Chain]) -> None:
    """Refuses rows that make sense only as an adjacency matrix, and warns of those that may be one."""
    size = len(chains)
    if size < 2 or any(len(chain) != size for chain in chains):
        return
    entries = [entry for chain in chains for entry in chain]
    if not all(isinstance(entry, numbers.Number) or type(entry).__module__ == "numpy" for entry in entries):
        return
    advice = (
        "for a matrix, use Shape.from_networkx(networkx.from_numpy_array(…, create_using=networkx.DiGraph))"
    )
    zeros = entries.count(0)
    is_all_bits = zeros + entries.count(1) == len(entries)
    if size > 2 and (is_all_bits or 2 * zeros > len(entries)):
        raise InputError(f"this seems to be an adjacency matrix, and not a list of edges; {advice}")
    is_array = hasattr(edges, "ndim")
    has_lists = isinstance(edges, Sequence) and isinstance(edges[0], list)
    has_zero_diagonal = all(chain[position] == 0 for position, chain in enumerate(chains))
    are_pairs = size == 2 and not is_array and not has_lists
    if (is_array and size > 2) or (not are_pairs and (is_all_bits or has_zero_diagonal)):
        warnings.warn(f"these rows are read as chains of vertices; {advice}", stacklevel=3)


def _viewed_graph(edges: object) -> Any:
    """The graph of networkx or Sage that these edges are a view of, if they are."""
    if not type(edges).__module__.startswith(("networkx.", "sage.")):
        return None
    return getattr(getattr(edges, "_viewer", edges), "_graph", None)


def warn_if_undirected(edges: object) -> None:
    graph = _viewed_graph(edges)
    if graph is not None and not graph.is_directed():
        text = "these are the edges of an undirected graph, but each is read as running one way"
        warnings.warn(f"{text}; undirected=True makes them run both ways", stacklevel=3)


def warn_if_labelled(chains: Sequence[Chain], named_rumas: Collection[Hashable] | None) -> None:
    """Warns of triples that look like `(u, v, label)`. `named_rumas` is None if they are the sinks."""
    triples = [chain for chain in chains if len(chain) == 3]
    suspects: list[Chain] = [chain for chain in triples if _ends_unlike_a_vertex(chain, named_rumas or ())]
    if triples and len(triples) == len(chains):
        suspects += _triples_like_edges(triples, named_rumas)
    if suspects:
        text = f"{shown(suspects[0]):.80} is read as a chain of three vertices"
        warnings.warn(f"{text}; if the third is a label, give only the first two", stacklevel=3)


def _ends_unlike_a_vertex(triple: Chain, rumas: Collection[Hashable]) -> bool:
    _, middle, last = triple
    return last not in rumas and (last is None or isinstance(last, float)) and type(last) is not type(middle)


def _triples_like_edges(triples: Sequence[Chain], named_rumas: Collection[Hashable] | None) -> list[Chain]:
    """Those that lead nowhere as chains, or that join up with each other without their third items."""
    firsts = {first for first, _, _ in triples}
    if named_rumas is None:
        return [triple for triple in triples if triple[1] in firsts or triple[1] == triple[2]]
    if all(last not in named_rumas for _, _, last in triples):
        return list(triples)
    known = {*firsts, *named_rumas, *(middle for _, middle, _ in triples)}
    return [triple for triple in triples if triple[2] not in known or triple[1] == triple[2]]


def from_networkx(graph: Any, rumas: Rumas | None) -> Source:
    if not hasattr(graph, "nbunch_iter"):
        raise InputTypeError(f"expected a networkx graph, not {shown(graph):.60}")
    source = Source(graph.is_directed(), str(graph.name) if graph.name else None)
    # The readers of DOT keep a graph's attributes apart, and that of GraphML keeps the defaults apart.
    for key, value in {**_inner(graph.graph, "graph"), **graph.graph}.items():
        if isinstance(key, str) and isinstance(value, str):
            source.attributes.append((key, _text(value)))
    keys = ["pos", "x", "y"] + (["ruma"] if rumas is None else [])
    defaults = _inner(graph.graph, "node_default")
    for node, attributes in graph.nodes(data=True):
        number = source.add_vertex(node)
        given = {key: attributes.get(key, defaults.get(key)) for key in keys}
        if given["pos"] is not None:
            del given["x"], given["y"]
        source.vertex_attributes += [
            (number, key, _text(value)) for key, value in given.items() if value is not None
        ]
    for first, second, arrows in graph.edges(data="dir", default=""):
        if not source.is_directed and _text(arrows) in ("forward", "back"):
            raise InputError("an undirected graph forgets which way an edge's `dir` points; use Shape.load")
        source.add_edge(first, second, _text(arrows))
    if rumas is not None:
        source.choose_rumas(rumas)
    return source


def _inner(attributes: Mapping[Any, Any], key: str) -> Mapping[Any, Any]:
    inner = attributes.get(key)
    return inner if isinstance(inner, Mapping) else {}


def _text(value: Any) -> str:
    """An attribute as a file would have it. pydot leaves the quotes on."""
    if isinstance(value, str):
        return value.removeprefix('"').removesuffix('"')
    try:
        return ",".join(str(float(number)) for number in value)
    except (TypeError, ValueError):
        return str(value)


def from_sage(graph: Any, rumas: Rumas) -> Source:
    if not hasattr(graph, "edge_iterator"):
        raise InputTypeError(f"expected a Sage graph, not {shown(graph):.60}")
    source = Source(graph.is_directed(), graph.name() or None)
    try:
        vertices = sorted(graph)
    except TypeError:
        vertices = list(graph)
    for vertex in vertices:
        source.add_vertex(vertex)
    for first, second in graph.edge_iterator(labels=False):
        source.add_edge(first, second)
    source.place(graph.get_pos())
    source.choose_rumas(rumas)
    return source


def _names(vertices: Iterable[Hashable]) -> list[str]:
    """A name of its own for each vertex, even for 1 and "1"."""
    texts = (str(vertex).encode(errors="backslashreplace").decode() for vertex in vertices)
    names = [unicodedata.normalize("NFC", text).strip() for text in texts]
    if all(names) and len(set(names)) == len(names):
        return names
    return [f"{name}#{number}" for number, name in enumerate(names)]
