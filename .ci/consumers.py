"""Gives sowing's files to the programs that people open them with. Needs `sowing` on the path."""

import csv
import io
import json
import subprocess
import tempfile
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from typing import Any

import networkx
import pandas

GRAPHS = sorted(str(path) for path in (Path(__file__).parent.parent / "graphs").glob("*.ron"))
NAMES = ["</script>", "=1+1", 'é "q" \\', "&amp; <!-- \\E\\T\\H"]
ODD_SHAPE = f'(name: "<b>", rumas: "R", edges: [{json.dumps([*NAMES, "R"], ensure_ascii=False)}])'


def run(*command: str, given: str = "") -> str:
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def sowing(*arguments: str, given: str = "") -> str:
    return run("sowing", "--quiet", *arguments, given=given)


def answer(*arguments: str, given: str = "") -> Any:
    return json.loads(sowing(*arguments, "--format", "json", given=given))


def texts(svg: str) -> set[str | None]:
    return {text.text for text in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")}


class Files(unittest.TestCase):
    def test_graphviz_and_networkx_find_the_same_counts(self) -> None:
        for shape in GRAPHS:
            game = ("enumerate", shape, "--max-stones", "8")
            summary = answer(*game, "--summary")
            counts = (int(summary["boards"]), int(summary["edges"]))

            laid_out = json.loads(run("dot", "-Tjson", given=sowing(*game, "--format", "dot")))
            self.assertEqual(
                (len(laid_out["objects"]) - laid_out["_subgraph_cnt"], len(laid_out["edges"])), counts
            )

            graph = networkx.parse_graphml(sowing(*game, "--format", "graphml"))
            self.assertEqual((graph.number_of_nodes(), graph.number_of_edges()), counts)
            self.assertEqual(graph.graph["complete"], summary["complete"])
            self.assertEqual(
                dict(graph.nodes(data="moves")), dict(networkx.shortest_path_length(graph, target="0"))
            )

            drawn = json.loads(
                run("dot", "-Tjson", given=sowing("draw", shape, "--witness", "--format", "dot"))
            )
            arcs = sum(2 if edge.get("dir") in ("both", "none") else 1 for edge in drawn["edges"])
            self.assertEqual(arcs, answer("check", shape)["edges"])

    def test_pandas_reads_a_survey_exactly_in_the_way_that_the_manual_shows(self) -> None:
        survey = ("survey", "tree:2x6", "cycle:3", "--format")
        for rows in [
            pandas.read_json(io.StringIO(sowing(*survey, "jsonl")), lines=True, dtype=False),
            pandas.read_csv(io.StringIO(sowing(*survey, "csv")), dtype=str),
        ]:
            self.assertEqual([int(count) for count in rows["boards"].dropna()], [245499427234870805159009344])

    def test_graphviz_reads_very_long_labels(self) -> None:
        game = sowing("enumerate", "path:9000", "--max-stones", "1", "--format", "dot")
        self.assertIn("1" + " 0" * 8999, texts(run("dot", "-Tsvg", given=game)))

    def test_names_arrive_as_typed(self) -> None:
        def written(command: str, form: str) -> str:
            return sowing(command, "-", "--format", form, given=ODD_SHAPE)

        self.assertLessEqual(set(NAMES), texts(written("draw", "svg")))
        self.assertLessEqual(set(NAMES), texts(written("enumerate", "svg")))
        self.assertLessEqual(set(NAMES), texts(run("dot", "-Tsvg", given=written("draw", "dot"))))
        self.assertIn(
            "pits: " + ", ".join(NAMES), texts(run("dot", "-Tsvg", given=written("enumerate", "dot")))
        )
        drawn = ElementTree.fromstring(run("dot", "-Tsvg", given=written("enumerate", "dot")))
        tooltips = {link.get("{http://www.w3.org/1999/xlink}title") for link in drawn.iter()}
        self.assertIn(" → ".join([*NAMES, "R"]), tooltips)
        graph = networkx.parse_graphml(written("enumerate", "graphml"))
        self.assertEqual({pit for _, _, pit in graph.edges(data="pit")}, set(NAMES))
        header = next(csv.reader(written("enumerate", "csv").splitlines()))
        self.assertEqual(header[3:7], [name.replace("=", "'=") for name in NAMES])


class Tikz(unittest.TestCase):
    def test_pdflatex_compiles_every_picture(self) -> None:
        names = json.dumps([*NAMES, "a_b^2 % # $ ~ {", "β₁ ß", "R"], ensure_ascii=False)
        shapes = [
            f'(name: "%}}", rumas: "R", edges: [{names}])',
            *(Path(path).read_text() for path in GRAPHS),
        ]
        bound = ["--max-stones", "4"]
        commands = [["draw"], ["draw", "--witness"], ["enumerate", *bound], ["count", "--by-pit", *bound]]
        pictures = [
            sowing(*command, "-", "-f", "tikz", given=shape) for shape in shapes for command in commands
        ]
        figure = run("cargo", "run", "--quiet", "--example", "figure_6")
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder) / "page.tex"
            page.write_text(
                figure.replace("\\end{document}", "\n".join([*pictures, "\\end{document}"])), "utf-8"
            )
            log = run(
                "pdflatex",
                "-halt-on-error",
                "-interaction=nonstopmode",
                "-output-directory",
                folder,
                str(page),
            )
        self.assertIn("Output written", log)


class Survey(unittest.TestCase):
    def test_nauty_feeds_a_survey_that_gnu_parallel_shards(self) -> None:
        digraphs = run("nauty-directg", "-q", "-a", given=run("nauty-geng", "-q", "-c", "5"))
        survey = "survey - --ruma sinks --format jsonl"
        whole = sowing(*survey.split(), given=digraphs).splitlines()
        self.assertEqual([json.loads(row)["shape"] for row in whole], digraphs.split())
        # The acyclic tournament on five vertices has 5! boards, and no other shape has as many.
        self.assertEqual(max(int(json.loads(row)["boards"]) for row in whole), 120)

        with tempfile.NamedTemporaryFile("w") as lines:
            print(digraphs, file=lines, flush=True)
            shards = run("parallel", f"sowing {survey} --shard {{}}/3 < {lines.name}", ":::", "0", "1", "2")
        self.assertEqual(sorted(shards.splitlines()), sorted(whole))

    def test_edges_point_the_way_that_nauty_means(self) -> None:
        # 2 → 1 → 0 is the path with two bins, and reversed no pit reaches vertex 0.
        line = run("nauty-amtog", "-q", "-z", given="n=3 m 000 100 010")
        self.assertEqual(
            json.loads(sowing("survey", "-", "--ruma", "0", "-f", "jsonl", given=line))["boards"], "4"
        )


if __name__ == "__main__":
    unittest.main()
