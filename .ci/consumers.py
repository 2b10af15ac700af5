"""Gives sowing's files to the programs that people open them with. Needs `sowing` on the path."""

import csv
import io
import json
import os
import shutil
import subprocess
import tempfile
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from typing import Any

import networkx
import pandas
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

GRAPHS = sorted(str(path) for path in (Path(__file__).parent.parent / "graphs").glob("*.ron"))
NAMES = ["</script>", "=1+1", 'é "q" \\', "&amp; <!-- \\E\\T\\H"]
ODD_SHAPE = f'(name: "<b>", rumas: "R", edges: [{json.dumps([*NAMES, "R"], ensure_ascii=False)}])'


def run(*command: str, given: str = "") -> str:
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def sowing(*arguments: str, given: str = "") -> str:
    return run("sowing", "--quiet", *arguments, given=given)


def answer(*arguments: str) -> Any:
    return json.loads(sowing(*arguments, "--format", "json"))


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


class Page(unittest.TestCase):
    def setUp(self) -> None:
        options = webdriver.ChromeOptions()
        flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking"]
        flags += ["disable-component-update", "disable-sync", "window-size=1300,900"]
        for flag in flags + ["no-sandbox"] * (os.geteuid() == 0):
            options.add_argument("--" + flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver") or ""), options=options)
        self.addCleanup(self.browser.quit)
        self.folder = self.enterContext(tempfile.TemporaryDirectory())

    def tearDown(self) -> None:
        self.assertEqual(self.browser.get_log("browser"), [])

    def open(self, *arguments: str, given: str = "") -> None:
        page = Path(self.folder) / "game.html"
        sowing("enumerate", *arguments, "--output", str(page), given=given)
        self.browser.get(page.as_uri())

    def text(self, name: str) -> str:
        return str(self.browser.find_element(By.ID, name).text)

    def press(self, keys: str) -> None:
        ActionChains(self.browser).send_keys(keys).perform()

    def view(self) -> Any:
        return self.browser.execute_script("return graph.view")

    def test_buttons_step_through_a_shortest_win(self) -> None:
        self.open("path:3")
        for board in ["(0, 1, 3)", "(1, 2, 0)", "(0, 2, 0)", "(1, 0, 0)", "(0, 0, 0)", "(0, 0, 0)"]:
            self.browser.find_element(By.ID, "next").click()
            on_shape = [label.text for label in self.browser.find_elements(By.CLASS_NAME, "stones")]
            self.assertEqual([self.text("board"), f"({', '.join(on_shape)})"], [board, board])
        self.browser.find_element(By.CSS_SELECTOR, "#unplays button").click()
        self.assertEqual((self.text("board"), self.text("plays")), ("(1, 0, 0)", "b1 → R\nleaves (0, 0, 0)"))
        self.browser.find_element(By.ID, "back").click()
        self.assertEqual(self.text("board"), "(0, 0, 0)")

    def test_the_keyboard_does_everything(self) -> None:
        self.open("star:2x1")
        self.press(Keys.HOME + Keys.UP + Keys.LEFT)
        left = self.text("board")
        self.press(Keys.RIGHT)
        self.assertEqual({left, self.text("board")}, {"(0, 1)", "(1, 0)"})
        self.press(Keys.END + "n" + Keys.DOWN)
        self.assertEqual(self.text("board"), "(0, 0)")
        fitted = self.view()
        ActionChains(self.browser).key_down(Keys.SHIFT).send_keys(Keys.LEFT).key_up(Keys.SHIFT).perform()
        self.assertGreater(self.view()["x"], fitted["x"])
        self.press("+")
        self.assertGreater(self.view()["scale"], fitted["scale"])
        self.press("0")
        self.assertEqual(self.view(), fitted)

    def test_the_mouse_pans_zooms_and_picks_among_thousands_of_boards(self) -> None:
        self.open("tournament:6")
        canvas, fitted = self.browser.find_element(By.ID, "graph"), self.view()
        ActionChains(self.browser).drag_and_drop_by_offset(canvas, 30, -10).perform()
        self.assertAlmostEqual(self.view()["x"], fitted["x"] + 30)
        x, y = self.browser.execute_script("return graph.onScreen(game.boards[1].at)")
        centre = (canvas.size["width"] / 2, canvas.size["height"] / 2)
        ActionChains(self.browser).move_to_element_with_offset(
            canvas, x - centre[0], y - centre[1]
        ).click().perform()
        self.assertEqual(self.text("board"), "(0, 0, 0, 0, 0, 1)")
        self.browser.execute_script(
            "arguments[0].dispatchEvent(new WheelEvent('wheel', {deltaY: -500}))", canvas
        )
        self.assertGreater(self.view()["scale"], 2 * fitted["scale"])

    def test_names_stay_text(self) -> None:
        self.open("-", given=ODD_SHAPE)
        self.assertTrue(self.browser.title.startswith("<b>: 10 winning boards"))
        labels = {label.text for label in self.browser.find_elements(By.CSS_SELECTOR, "#shape text")}
        self.assertLessEqual(set(NAMES), labels)
        self.press("nnn")
        self.assertIn(" → ".join(NAMES), self.text("plays"))


if __name__ == "__main__":
    unittest.main()
