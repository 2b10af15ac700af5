"""Holds sowing's readers to the programs that write their files, on seeded random graphs.

It needs `sowing` on the path. `SOWING_SEED` picks other graphs.
"""

import json
import os
import random
import unittest
import xml.etree.ElementTree as ElementTree
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import networkx
import pandas
from consumers import GRAPHS, ODD_SHAPE, run, sowing

SEED = int(os.environ.get("SOWING_SEED", "2013"))
GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"
Arcs = set[tuple[str, str]]


@dataclass
class Read:
    arcs: Arcs
    pits: list[str]
    rumas: set[str]


def read(given: str, *flags: str) -> Read:
    drawn = ElementTree.fromstring(sowing("draw", "-", *flags, "--format", "graphml", given=given))
    names, pits, rumas = {}, [], set()
    for node in drawn.iter(GRAPHML + "node"):
        data = {item.get("key"): item.text or "" for item in node}
        name = names[node.get("id")] = unquote(data["sowing_name"])
        if data["ruma"] == "true":
            rumas.add(name)
        else:
            pits.append(name)
    arcs = {(names[edge.get("source")], names[edge.get("target")]) for edge in drawn.iter(GRAPHML + "edge")}
    if next(drawn.iter(GRAPHML + "graph")).get("edgedefault") == "undirected":
        arcs |= {(second, first) for first, second in arcs}
    return Read(arcs, pits, rumas)


def arcs_of(graph: Any) -> Arcs:
    return {(str(first), str(second)) for first, second in graph.to_directed().edges()}


class RandomDot:
    """Graphs with few names, so that vertices, subgraphs and edges are often met again."""

    def __init__(self, dice: random.Random) -> None:
        self.dice = dice
        self.is_strict = dice.random() < 0.5
        self.is_directed = dice.random() < 0.7

    def graph(self) -> str:
        kind = "strict " * self.is_strict + ("digraph" if self.is_directed else "graph")
        return f"{kind} {{ R [ruma=true]; {self.statements(0, 10)} }}"

    def statements(self, depth: int, most: int) -> str:
        return " ".join(self.statement(depth) + ";" for _ in range(self.dice.randint(1, most)))

    def statement(self, depth: int) -> str:
        kind = self.dice.choices(
            ["edges", "end", "vertex", "edge defaults", "node defaults"], [5, 3, 1, 2, 1]
        )[0]
        if kind == "edges":
            ends = [self.end(depth) for _ in range(self.dice.randint(2, 3))]
            key = (
                f"key={self.dice.choice('kl')}"
                if self.may_have_key(depth) and self.dice.random() < 0.4
                else ""
            )
            arrows = self.arrows() if self.dice.random() < 0.3 else ""
            return (" -> " if self.is_directed else " -- ").join(ends) + f" [{key} {arrows}]"
        if kind == "end":
            return self.end(depth)
        if kind == "edge defaults":
            return f"edge [{self.arrows()}]"
        mark = self.dice.choice(["true", "false", '""'])
        return f"{self.vertex() if kind == 'vertex' else 'node'} [ruma={mark}]"

    def may_have_key(self, depth: int) -> bool:
        """In a subgraph, or against an undirected edge, Graphviz lets a key break a graph's strictness."""
        return not self.is_strict or (depth == 0 and self.is_directed)

    def arrows(self) -> str:
        return "dir=" + self.dice.choice(["forward", "back", "back", "both", "none", '""'])

    def end(self, depth: int) -> str:
        if depth < 3 and self.dice.random() < 0.35:
            head = self.dice.choice(["", "subgraph", "subgraph s", "subgraph s", 'subgraph "t"'])
            return f"{head} {{ {self.statements(depth + 1, 3)} }}"
        return ", ".join(self.vertex() for _ in range(self.dice.choice([1, 1, 1, 2])))

    def vertex(self) -> str:
        name = self.dice.choice("abcdefghijklmnop")
        return self.dice.choice([name, name, f'"{name}"', f'"" + "{name}"'])


def read_by_graphviz(dot: str) -> Read:
    program = """
        N { printf("%s|%s\\n", $.name, aget($, "ruma")); }
        E { printf("%s|%s|%s\\n", $.tail.name, $.head.name, aget($, "dir")); }
    """
    found = Read(set(), [], set())
    for line in run("gvpr", "-q", program, given=dot).splitlines():
        match line.split("|"):
            case [vertex, "true"]:
                found.rumas.add(vertex)
            case [vertex, _]:
                found.pits.append(vertex)
            case [tail, head, arrows]:
                arrows = arrows or ("forward" if "digraph" in dot else "none")
                found.arcs.update([(tail, head)] * (arrows != "back"))
                found.arcs.update([(head, tail)] * (arrows != "forward"))
    return found


def random_graphs(count: int, names: list[Any]) -> Iterator[Any]:
    """Connected graphs of five vertices or more, which no table of two readings can hold."""
    dice = random.Random(SEED)
    for number in range(count):
        vertices = dice.sample(names, dice.randint(5, min(9, len(names))))
        graph = networkx.DiGraph() if number % 2 else networkx.Graph()
        graph.add_nodes_from(vertices)
        for place, vertex in enumerate(vertices[1:], 1):
            graph.add_edge(vertex, dice.choice(vertices[:place]), weight=dice.choice([0.5, 2.5]))
        for _ in range(dice.randint(0, 6)):
            graph.add_edge(dice.choice(vertices[1:]), dice.choice(vertices), weight=1.5)
        yield graph


NUMBERS: list[Any] = list(range(12))
WORDS: list[Any] = [*"abcdeR", "é", "pit_1", "x-y"]
TUPLES: list[Any] = [(row, column) for row in range(3) for column in range(3)]
ODD_NAMES: list[Any] = [
    "New York",
    'the "end"',
    "a,b",
    "semi;colon",
    "é",
    "it's",
    "(open",
    "50%",
    "1.5",
    "=1+1",
]


class Producers(unittest.TestCase):
    def assert_read(self, text: str, graph: Any, *flags: str) -> None:
        """The flag for an undirected graph is given too, since a list of edges does not say."""
        undirected = [] if graph.is_directed() else ["--undirected"]
        with self.subTest(text):
            found = read(text, "--ruma", str(next(iter(graph))), *undirected, *flags)
            self.assertEqual(found.arcs, arcs_of(graph))

    def test_dot_is_read_as_graphviz_reads_it(self) -> None:
        dice = random.Random(SEED)
        for _ in range(400):
            dot = RandomDot(dice).graph()
            self.assertEqual(read(dot), read_by_graphviz(dot), dot)

    def test_what_graphviz_writes(self) -> None:
        for shape in [ODD_SHAPE, *(Path(path).read_text(encoding="utf-8") for path in GRAPHS)]:
            dot = sowing("draw", "-", "--format", "dot", given=shape)
            for form in ["canon", "xdot"]:
                self.assertEqual(read(run("dot", "-T" + form, given=dot)).arcs, read(shape).arcs)
        self.assertEqual(len(read(run("gvgen", "-g3,4"), "--ruma", "1").arcs), 34)

    def test_the_graphml_that_networkx_writes(self) -> None:
        dice = random.Random(SEED)
        for graph in random_graphs(20, [*ODD_NAMES, "<&>"]):
            rumas = set(dice.sample(list(graph), 2))
            is_usual = dice.random() < 0.5
            graph.graph.update(node_default={"ruma": is_usual}, edge_default={"ruma": not is_usual})
            networkx.set_edge_attributes(graph, True, "ruma")
            unusual = {vertex: not is_usual for vertex in graph if (vertex in rumas) != is_usual}
            networkx.set_node_attributes(graph, unusual, "ruma")
            text = "\n".join(networkx.generate_graphml(graph, named_key_ids=False))
            pits = [vertex for vertex in graph if vertex not in rumas]
            self.assertEqual(read(text), Read(arcs_of(graph), pits, rumas), text)

    def test_what_nauty_writes(self) -> None:
        for seed in range(8):
            graph = networkx.path_graph(9 * seed + 2)
            graph.add_edges_from(networkx.gnp_random_graph(len(graph), 0.2, seed=seed).edges)
            graph6 = networkx.to_graph6_bytes(graph).decode()
            self.assert_read(graph6, graph)
            self.assert_read(networkx.to_sparse6_bytes(graph).decode(), graph)
            for form in ["-s", "-z"]:
                self.assert_read(run("nauty-copyg", "-q", form, given=graph6), graph)

    def test_the_lists_that_networkx_writes(self) -> None:
        for names in [NUMBERS, WORDS, TUPLES]:
            for graph in random_graphs(8, names):
                for delimiter in " ,\t":
                    for data in [True, False, ["weight"]]:
                        self.assert_read("\n".join(networkx.generate_edgelist(graph, delimiter, data)), graph)
                    self.assert_read("\n".join(networkx.generate_adjlist(graph, delimiter)), graph)

    def test_what_python_prints(self) -> None:
        for names in [NUMBERS, TUPLES, [name for name in ODD_NAMES if "," not in name]]:
            for graph in random_graphs(8, names):
                edges, lists = graph.edges, networkx.to_dict_of_lists(graph)
                for value in [edges, repr(edges), set(edges), edges(data=True), lists, graph.adj]:
                    self.assert_read(str(value), graph)
                if names is not TUPLES:
                    self.assert_read(json.dumps(list(edges), indent=1), graph)

    def test_the_tables_that_pandas_writes(self) -> None:
        for names in [NUMBERS, ODD_NAMES]:
            for graph in random_graphs(8, names):
                table = networkx.to_pandas_edgelist(graph)
                table["note"] = 'one, "two"\n# three;'
                unknown = table.rename(columns={"source": "u", "target": "v"})
                for delimiter in ",;\t":
                    self.assert_read(table.to_csv(sep=delimiter), graph)
                    self.assert_read(table[table.columns[::-1]].to_csv(sep=delimiter, index=False), graph)
                    self.assert_read(unknown[["u", "v"]].to_csv(sep=delimiter), graph)
                self.assert_read(unknown.to_csv(index_label="id"), graph, "--columns", "u,v")
                self.assert_read(pandas.DataFrame(list(graph.edges)).to_csv(), graph)
                # This is how R's write.table lays a table out.
                self.assert_read(unknown[["u", "v"]].to_csv(sep=" ", index_label=False, quoting=2), graph)

    def test_the_matrices_that_pandas_and_numpy_write(self) -> None:
        for names in [NUMBERS, ODD_NAMES]:
            for graph in random_graphs(8, names):
                for weight in [None, "weight"]:
                    matrix = networkx.to_pandas_adjacency(graph, weight=weight)
                    self.assert_read(matrix.to_csv(), graph)
                    self.assert_read(matrix[matrix.columns[::-1]].to_csv(sep="\t"), graph)
                bits = networkx.to_pandas_adjacency(graph, weight=None, dtype=int)
                self.assert_read(bits.to_csv(index=False), graph)
                numbered = networkx.convert_node_labels_to_integers(graph)
                for text in [
                    bits.to_csv(header=False, index=False),
                    bits.values,
                    repr(bits.values),
                    bits.values.tolist(),
                ]:
                    self.assert_read(str(text), numbered)


if __name__ == "__main__":
    unittest.main()
