"""Follows the advice in sowing's refusals, on files that networkx and igraph wrote.

Advice must keep the names, the numbers and the directions of the vertices. It needs `sowing` on the path.
"""

import json
import re
import subprocess
import tempfile
import unittest
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import igraph
import networkx
from consumers import run
from producers import NUMBERS, WORDS, arcs_of, random_graphs, read

Writer = Callable[[Any, str], object]


def graphs() -> Iterator[Any]:
    """Directed and undirected, with vertices that are out of order and one that is on no edge."""
    for names in [NUMBERS, [word for word in WORDS if word.isascii()]]:
        for graph in random_graphs(4, names):
            graph.add_node(99 if names is NUMBERS else "alone")
            yield graph


def in_igraph(graph: Any) -> Any:
    copy = igraph.Graph(directed=graph.is_directed())
    copy.add_vertices([str(vertex) for vertex in graph])
    copy.add_edges([(str(first), str(second)) for first, second in graph.edges])
    return copy


def write_node_link(graph: Any, path: str) -> None:
    Path(path).write_text(json.dumps(networkx.node_link_data(graph)))


FORMATS_NOT_READ: list[tuple[str, Writer]] = [
    ("GML", networkx.write_gml),
    ("GEXF", networkx.write_gexf),
    ("Pajek", networkx.write_pajek),
    ("multiline", networkx.write_multiline_adjlist),
    ("node-link", write_node_link),
    ("GML", lambda graph, path: in_igraph(graph).write_gml(path)),
    ("Pajek", lambda graph, path: in_igraph(graph).write_pajek(path)),
    ("LGL", lambda graph, path: in_igraph(graph).write_lgl(path, weights=None)),
    ("DIMACS", lambda graph, path: in_igraph(graph).write_dimacs(path, 0, 1, [1] * len(graph.edges))),
]
GRAPHML_WRITERS: list[Writer] = [
    networkx.write_graphml,
    lambda graph, path: in_igraph(graph).write_graphml(path),
]


class Advice(unittest.TestCase):
    def setUp(self) -> None:
        self.path = self.enterContext(tempfile.TemporaryDirectory()) + "/graph"

    def refusal(self, path: str) -> str:
        ran = subprocess.run(["sowing", "new", path, "--ruma", "0"], capture_output=True, encoding="utf-8")
        self.assertEqual(ran.returncode, 2, ran.stdout)
        return ran.stderr

    def output_of_suggested_pipe(self, path: str) -> str:
        refusal = self.refusal(path)
        (command,) = re.findall(r"pipe it in: (.*) \| sowing COMMAND -", refusal)
        return run(*(path if word == "FILE" else word for word in command.split()))

    def assert_is_the_graph(self, text: str, graph: Any) -> None:
        found = read(text, "--ruma", str(next(iter(graph))))
        self.assertEqual(found.arcs, arcs_of(graph))
        self.assertEqual({*found.pits, *found.rumas}, {str(vertex) for vertex in graph})

    def test_a_format_that_is_not_read_is_named_and_graphml_is_suggested(self) -> None:
        for graph in graphs():
            for name, write in FORMATS_NOT_READ:
                write(graph, self.path)
                self.assertRegex(self.refusal(self.path), f"{name}.*save the graph as GraphML[^|`]*$")

    def test_graphml_keeps_the_graph(self) -> None:
        for graph in graphs():
            for write in GRAPHML_WRITERS:
                write(graph, self.path)
                self.assert_is_the_graph(Path(self.path).read_text(encoding="utf-8"), graph)

    def test_the_pipe_for_a_compressed_file_keeps_the_graph(self) -> None:
        for graph in graphs():
            for write in GRAPHML_WRITERS:
                for program, ending in [("gzip", ".gz"), ("bzip2", ".bz2"), ("xz", ".xz")]:
                    write(graph, self.path)
                    run(program, "--force", self.path)
                    self.assert_is_the_graph(self.output_of_suggested_pipe(self.path + ending), graph)

    def test_the_pipe_for_incremental_sparse6_keeps_the_graphs(self) -> None:
        first = networkx.path_graph(12)
        second = networkx.cycle_graph(12)
        graph6 = "".join(networkx.to_graph6_bytes(graph, header=False).decode() for graph in [first, second])
        Path(self.path).write_text(run("nauty-copyg", "-q", "-i", given=graph6))
        lines = self.output_of_suggested_pipe(self.path).splitlines()
        for line, graph in zip(lines, [first, second], strict=True):
            self.assert_is_the_graph(line, graph)


if __name__ == "__main__":
    unittest.main()
