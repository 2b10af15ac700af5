"""Drives the pages in Chromium, and compares what they show with the command line.

Needs `sowing` on the path, and the file from `web/build` in SOWING_PAGE.
"""

import itertools
import json
import os
import random
import tempfile
import unittest
from pathlib import Path
from typing import Any

from browser import Browser, served
from consumers import NAMES, ODD_SHAPE, answer, sowing
from selenium.webdriver import ActionChains, Keys

ONE_FILE = Path(os.environ["SOWING_PAGE"]).resolve()


def written(board: list[str]) -> str:
    return f"({', '.join(board)})"


class PageTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.page = Browser(self.folder)
        self.addCleanup(self.page.driver.quit)

    def tearDown(self) -> None:
        self.assertEqual(self.page.errors(), [])


class GamePage(PageTest):
    """The page that `enumerate` writes."""

    def open(self, *arguments: str, given: str = "", fragment: str = "") -> None:
        file = self.folder / "game.html"
        sowing("enumerate", *arguments, "--output", str(file), given=given)
        self.page.open(file.as_uri() + fragment)

    def graph(self, expression: str) -> Any:
        return self.page.run(f'const {{ graph }} = await import("game/main.js"); return {expression}')

    def test_buttons_step_through_a_shortest_win(self) -> None:
        page = self.page
        self.open("path:3")
        for board in ["(0, 1, 3)", "(1, 2, 0)", "(0, 2, 0)", "(1, 0, 0)", "(0, 0, 0)", "(0, 0, 0)"]:
            page.click("#next")
            self.assertEqual([page.text("#board"), written(page.texts(".stones"))], [board, board])
        page.click("#unplays button")
        self.assertEqual(page.text("#plays"), "shortest\nb1 → R\nleaves (0, 0, 0)")
        page.click("#back")
        self.assertEqual(page.text("#board"), "(0, 0, 0)")

    def test_the_keyboard_does_everything(self) -> None:
        page = self.page
        self.open("star:2x1")
        page.press(Keys.HOME + Keys.UP + Keys.LEFT)
        left = page.text("#board")
        page.press(Keys.RIGHT)
        self.assertEqual({left, page.text("#board")}, {"(0, 1)", "(1, 0)"})
        page.press(Keys.END + "n" + Keys.DOWN)
        self.assertEqual(page.text("#board"), "(0, 0)")
        fitted = self.graph("graph.camera.view")
        page.press(Keys.LEFT, holding=Keys.SHIFT)
        self.assertGreater(self.graph("graph.camera.view.x"), fitted["x"])
        page.press("+")
        self.assertGreater(self.graph("graph.camera.view.scale"), fitted["scale"])
        page.press("0")
        self.assertEqual(self.graph("graph.camera.view"), fitted)

    def test_the_mouse_pans_zooms_and_picks_among_thousands_of_boards(self) -> None:
        page = self.page
        self.open("tournament:6")
        canvas, fitted = page.find("#graph"), self.graph("graph.camera.view")
        ActionChains(page.driver).drag_and_drop_by_offset(canvas, 30, -10).perform()
        self.assertAlmostEqual(self.graph("graph.camera.view.x"), fitted["x"] + 30)
        x, y = self.graph("graph.camera.onScreen(graph.graph.boards[1].at)")
        offset = (x - canvas.size["width"] / 2, y - canvas.size["height"] / 2)
        ActionChains(page.driver).move_to_element_with_offset(canvas, *offset).click().perform()
        self.assertEqual(page.text("#board"), "(0, 0, 0, 0, 0, 1)")
        page.run("arguments[0].dispatchEvent(new WheelEvent('wheel', {deltaY: -500}))", canvas)
        self.assertGreater(self.graph("graph.camera.view.scale"), 2 * fitted["scale"])

    def test_a_phone_refits_the_graph_and_two_fingers_zoom(self) -> None:
        self.open("grid:2x3")
        wide = self.graph("graph.camera.view.scale")
        self.page.become_a_phone()
        self.page.wait_until(lambda: self.graph("graph.camera.view.scale") < wide)
        narrow = self.graph("graph.camera.view.scale")
        self.page.touch([(170, 150), (210, 150)], [(150, 150), (230, 150)], [(110, 150), (270, 150)])
        self.assertGreater(self.graph("graph.camera.view.scale"), 2 * narrow)

    def test_a_board_is_typed_or_comes_from_the_address(self) -> None:
        page = self.page
        self.open("path:3", fragment="#board=0,2,0")
        self.assertEqual((page.text("#board"), page.text("#order")), ("(0, 2, 0)", "b1, b2, b3"))
        page.type("#typed", "1 1 1" + Keys.ENTER)
        self.assertIn("(1, 1, 1) is not among", page.text("#not-found"))
        page.type("#typed", "(0, 1, 3)" + Keys.ENTER)
        self.assertTrue(page.driver.current_url.endswith("#board=0,1,3"))

    def test_the_red_arrows_point_the_way_of_the_sowing(self) -> None:
        self.open("grid:2x3", "--undirected", "--rule", "paths", fragment="#board=0,0,3,1,0")
        steps = [arrow.get_attribute("data-step").split(",") for arrow in self.page.find_all(".walked")]
        self.assertGreater(len(steps), 1)
        for number, step in enumerate(steps):
            ends = self.page.run(
                """const arrow = document.querySelectorAll(".walked")[arguments[0]];
                const centre = document.querySelectorAll(".vertex")[arguments[1]].transform.baseVal[0].matrix;
                const points = [0, arrow.getTotalLength()].map((along) => arrow.getPointAtLength(along));
                return points.map(({ x, y }) => Math.hypot(x - centre.e, y - centre.f))""",
                number,
                int(step[1]),
            )
            self.assertLess(ends[1], ends[0])

    def test_what_is_left_out_is_said(self) -> None:
        self.open("path:3", "--where", "b3=3")
        self.assertIn("leaves the boards that are drawn", self.page.text("#facts"))
        self.open("cycle:4", "--max-stones", "10^4")
        totals = self.graph("graph.graph.rows.map(([total]) => total)")
        labels = self.graph("graph.axisLabels")
        self.assertIn("⋮", labels)
        for label, following in itertools.pairwise(labels):
            if "⋮" not in (label, following):
                self.assertEqual(totals.index(following), totals.index(label) + 1)

    def test_names_can_be_read_on_a_long_shape(self) -> None:
        self.open("path:12")
        self.assertGreater(self.page.find(".name").size["height"], 9)

    def test_names_stay_text(self) -> None:
        self.open("-", given=ODD_SHAPE)
        self.assertTrue(self.page.driver.title.startswith("<b>: 10 winning boards"))
        self.assertEqual(self.page.text("#order"), ", ".join(NAMES))
        self.page.press("nnn")
        self.assertIn(" → ".join(NAMES), self.page.text("#plays"))


class OneFile(PageTest):
    """A user's path through the page from `web/build`. `Served` takes the same path through `sowing play`."""

    def address(self) -> str:
        return ONE_FILE.as_uri()

    def open(self, fragment: str = "") -> None:
        self.page.open(self.address() + fragment)

    def shape_file(self) -> str:
        """Puts the page's text in a file, for the command line."""
        file = self.folder / "shown.txt"
        file.write_text(self.page.value("#text"), encoding="utf-8")
        return str(file)

    def board(self) -> str:
        return self.page.value("#board")

    def assert_facts_agree(self, *bound: str) -> None:
        page, shape = self.page, self.shape_file()
        count = answer("count", shape, "--by-stones", *bound)
        self.assertEqual(page.text("#count strong"), count["boards"])
        self.assertEqual("cut short" in page.text("#completeness"), not count["complete"])
        rows = page.find("#by-stones").get_property("textContent").splitlines()
        self.assertEqual([row.split() for row in rows], count["by_stones"])
        self.assertEqual(len(page.find_all("#plot circle")), len(rows))
        congruences = [line.split(".  ")[1] for line in sowing("congruences", shape).splitlines()[2:]]
        self.assertEqual(page.texts("#congruences button"), congruences)

    def test_a_shape_is_drawn_from_nothing_saved_and_exported(self) -> None:
        page = self.page
        self.open()
        page.click("#start")
        page.click("#start-empty")
        for across, down in [(120, -120), (120, 120), (240, 0)]:
            page.click_vertex("R", across, down)
        for start, end in [("a", "R"), ("b", "R"), ("c", "a")]:
            page.drag(start, end)
        page.click("#tool-edge")
        page.click_vertex("c")
        page.click_vertex("b")
        self.assertEqual(page.text("#count"), "8 winning boards")
        self.assert_facts_agree()

        page.drag("R", "c")
        self.assertEqual(page.text("#finiteness"), "The game is infinite.")
        self.assertEqual(len(page.find_all(".walked")), len(answer("check", self.shape_file())["witness"]))
        self.assertEqual(page.text("#count"), "")
        page.type("#bound", "9")
        self.assert_facts_agree("--max-stones", "9")
        page.type("#bound", "")
        page.find("#rule").send_keys("Paths")
        page.settle()
        self.assert_facts_agree()
        page.click("#undo-edit")
        page.click("#undo-edit")
        self.assertEqual(page.text("#count"), "8 winning boards")

        page.click("#tool-move")
        page.drag("c", "c", 120)
        page.click_vertex("c")
        page.type("#vertex-name", "<b>far" + Keys.ENTER)
        page.click("#tool-delete")
        page.click_vertex("b")
        page.click("#save")
        saved = page.downloaded("*.ron")
        self.assertIn('"<b>far": (3.0, 0.0)', saved.read_text())
        self.assertEqual(answer("count", str(saved))["pits"], ["a", "<b>far"])
        for format, extension in [("svg", "svg"), ("tikz", "tex")]:
            page.click(f"#export-{format}")
            picture = page.downloaded(f"*.{extension}").read_text()
            self.assertEqual(picture, sowing("draw", str(saved), "--format", format))

    def test_a_mistake_is_pointed_at_and_loses_nothing(self) -> None:
        page = self.page
        self.open()
        text = '(rumas: "R",\nedges: [("é", "R"), (b, "R")])'
        page.type("#text", text)
        self.assertIn("Line 2, column 22 A name needs double quotes", page.text("#mistake"))
        self.assertEqual(page.find("#backdrop mark").get_property("textContent"), "b")
        self.assertEqual(page.text("#count"), "")
        page.drag("r0c1", "r0c1", 0, -60)
        self.assertEqual(page.value("#text"), text)
        page.click("#mistake button")
        page.press('"b"')
        self.assertEqual((page.text("#mistake"), page.text("#count")), ("", "4 winning boards"))

    def test_files_open_and_their_names_stay_text(self) -> None:
        page = self.page
        self.open()
        (self.folder / "odd.ron").write_text(ODD_SHAPE, encoding="utf-16")
        (self.folder / "plain.dot").write_text("digraph { b -> a -> end }")
        page.click("#start")
        page.find("#file").send_keys(str(self.folder / "plain.dot"))
        page.wait_until(lambda: "marks no Ruma" in page.text("#start-status"))
        page.type("#rumas", "end" + Keys.ENTER)
        page.wait_until(lambda: page.text("#count") == "4 winning boards")
        page.click("#start")
        page.find("#file").send_keys(str(self.folder / "odd.ron"))
        page.wait_until(lambda: page.text("#count") == "10 winning boards")
        page.click("[value=play]")
        page.type("#board", "4,2,2,0" + Keys.ENTER)
        self.assertIn(" → ".join(NAMES), page.text("#plays"))

    def test_a_cycle_shows_its_totals(self) -> None:
        self.open("#shape=cycle:4")
        self.assertIn("Give a bound", self.page.text("#completeness"))
        totals = [
            total for total in sowing("cycle", "totals", "4", "--terms", "40").split() if int(total) < 100
        ]
        self.assertEqual(self.page.texts(".strip b"), totals)

    def test_a_game_is_lost_taken_back_won_and_replayed(self) -> None:
        page = self.page
        self.open("#shape=path:3&board=1,2,0")
        self.assertEqual(page.find_all(".badge") + page.find_all(".blamed"), [])
        page.click_vertex("b2")
        self.assertEqual((self.board(), page.texts(".stones")), ("2, 0, 0", ["2", "0", "0"]))
        self.assertIn("this game is lost", page.text("#instruction"))
        page.click("#hints")
        self.assertIn(answer("solve", "path:3", "2,0,0")["reason"], page.text("#hint"))
        page.click("#undo-move")
        self.assertEqual(page.texts(".badge"), ["shortest, 2 to go", "loses"])
        for pit in ["b1", "b2", "b1"]:
            page.click_vertex(pit)
        self.assertEqual(page.text("#standing"), "Won, in 3 moves!")
        page.find("#replay").click()
        page.wait_until(lambda: page.texts(".stones") == ["0", "2", "0"])
        page.settle()
        self.assertEqual(page.text("#standing"), "Won, in 3 moves!")
        page.click("#unplay-section summary")
        page.wait_until(lambda: page.find_all("#unplays button"))
        page.click("#unplays button")
        self.assertEqual(self.board(), "1, 0, 0")

    def test_hints_puzzles_and_wins_agree_with_the_command_line(self) -> None:
        page = self.page
        page.prefer("prefers-reduced-motion", "reduce")
        self.open("#shape=mancala:2&board=1,2,1,2")
        page.click("#hints")
        plays = answer("moves", "mancala:2", "1,2,1,2", "--outcomes")["plays"]
        expected = {f"leaves {written(play['board'])}": play["fewest_moves"] for play in plays}
        badges = [None if badge == "loses" else int(badge.split()[1]) for badge in page.texts(".badge")]
        self.assertEqual(dict(zip(page.texts("#plays .leaves"), badges, strict=True)), expected)
        page.type("#board", "1,2" + Keys.ENTER)
        self.assertIn("needs length 4", page.text("#board-status"))

        page.click("#puzzle")
        fewest = answer("solve", "mancala:2", self.board())["fewest_moves"]
        self.assertIn(f"wins, in {fewest} move", page.text("#hint"))
        page.click("#show-win")
        self.assertIn(f"Won, in {fewest} move", page.text("#standing"))

    def test_stones_are_set_a_walk_is_chosen_and_pits_are_filled_in(self) -> None:
        page = self.page
        self.open("#shape=grid:3x3&board=empty")
        page.click("#tool-add")
        for _ in range(4):
            page.click_vertex("r2c2")
        page.click("#tool-sow")
        for vertex in ["r2c2", "r1c2", "r1c1", "r1c0"]:
            page.click_vertex(vertex)
        self.assertEqual(self.board(), "0, 0, 1, 1, 1, 0, 0, 0")
        page.click("#undo-move")
        page.click("#pit-section summary")
        page.click("[aria-label='r2c2 is known']")
        page.click("#fill")
        least = answer("reconstruct", "grid:3x3", "--where", "r2c2=4")
        self.assertEqual(page.text("#standing"), f"{least['stones']} stones")
        self.assertTrue(self.board().endswith("4") and answer("solve", "grid:3x3", self.board())["winning"])
        page.type("[aria-label='Stones in r2c2']", "5" + Keys.ENTER)
        page.click("#fill")
        self.assertIn("No winning board fits", page.text("#fill-remark"))

    def test_the_graph_is_walked_and_a_small_one_is_seen_whole(self) -> None:
        page = self.page
        self.open("#shape=grid:9x9&board=r0c1=1")
        page.click("[value=graph]")
        unplays = answer("moves", "grid:9x9", "r0c1=1")["unplays"]
        self.assertEqual(page.text("#graph-caption"), f"This board has 1 play and {len(unplays)} unplays.")
        page.find("#graph").send_keys(Keys.UP)
        page.settle()
        self.assertIn(self.board().split(", "), [unplay["board"] for unplay in unplays])
        page.click("#whole")
        self.assertIn("size limit reached", page.text("#graph-status"))
        page.click("#graph-status button")
        self.assertIn("cut short by the bound", page.text("#graph-caption"))

        self.open("#shape=grid:2x3&board=empty")
        page.click("[value=graph]")
        page.click("#whole")
        summary = answer("enumerate", "grid:2x3", "--summary")
        self.assertIn(
            f"{summary['boards']} winning boards, {summary['edges']} edges", page.text("#graph-caption")
        )

    def test_hints_mark_every_losing_board_that_is_drawn(self) -> None:
        page = self.page
        self.open("#shape=path:4&board=1,2,0,0")
        page.click("[value=graph]")
        page.click("#hints")
        drawn = page.run(
            """const { graph } = await import("play/graph.js");
            return graph.graph.boards.map((board) => [board.stones.join(), !graph.lost.has(board)])"""
        )
        self.assertEqual(drawn, [[board, answer("solve", "path:4", board)["winning"]] for board, _ in drawn])
        self.assertIn(["2,0,0,0", False], drawn)

    def test_a_slow_answer_can_be_cancelled_and_never_comes_for_another_shape(self) -> None:
        page = self.page
        self.open()
        page.find("#start").click()
        page.find("#family").send_keys("hypercube:6" + Keys.ENTER)
        page.wait_until(lambda: "Working" in page.text("#count-status"))
        self.assertEqual(page.text("#count"), "")
        page.click("#count-status button")
        self.assertIn("Cancelled", page.text("#count-status"))
        page.find("#count-status button").click()
        page.wait_until(lambda: "Working" in page.text("#count-status"))
        page.click("#undo-edit")
        self.assert_facts_agree()

    def test_the_address_holds_the_shape_and_the_board(self) -> None:
        page = self.page
        self.open()
        text = '// é\n(rumas: "R", edges: [("b", "a", "R")])'
        page.type("#text", text)
        page.click("[value=play]")
        page.type("#board", "a=7" + Keys.ENTER)
        page.wait_until(lambda: "board=0,7" in page.driver.current_url)
        link = page.driver.current_url
        page.open(link)
        self.assertEqual((page.value("#text"), page.texts(".stones")), (text, ["0", "7"]))
        page.open(link[: link.index("&board") - 9])
        self.assertIn("damaged", page.text("#notice"))

    def test_the_keyboard_draws_and_plays(self) -> None:
        page = self.page
        self.open("#shape=path:1")
        page.find("#shape").send_keys("p")
        page.settle()
        page.press("e" + Keys.LEFT + "e")
        page.press(Keys.RIGHT + Keys.F2 + "b2" + Keys.ENTER)
        page.press(Keys.UP, holding=Keys.SHIFT)
        self.assertIn('"b2": (2.0, 0.25)', page.value("#text"))
        self.assertEqual(page.text("#count"), "4 winning boards")
        page.press(Keys.DELETE)
        page.press("z", holding=Keys.CONTROL)
        page.find("[value=play]").send_keys(Keys.ENTER)
        page.settle()
        page.type("#board", "0 2" + Keys.ENTER)
        page.find("#plays button").send_keys(Keys.ENTER)
        page.settle()
        page.press(Keys.ENTER)
        self.assertEqual(page.text("#standing"), "Won, in 2 moves!")

    def test_a_phone_in_the_dark_draws_and_plays_by_touch(self) -> None:
        page = self.page
        page.become_a_phone()
        page.prefer("prefers-color-scheme", "dark")
        self.open("#shape=path:2")
        self.assertEqual(page.find("body").value_of_css_property("background-color"), "rgba(27, 27, 32, 1)")
        page.click("#tool-edge")
        page.touch(*([page.centre(page.vertex(name))] for name in ["b2", "b1", "R"]))
        self.assertEqual(page.text("#count"), "6 winning boards")
        for tab in ["draw", "graph", "play"]:
            page.click(f"[value={tab}]")
            self.assertEqual(page.run("return document.documentElement.scrollWidth"), 375)
        page.type("#board", "1 0" + Keys.ENTER)
        page.run("scrollTo(0, 0)")
        page.touch([page.centre(page.vertex("b1"))])
        self.assertEqual(page.text("#standing"), "Won, in 1 move!")


class Served(OneFile):
    def address(self) -> str:
        return self.enterContext(served())

    def test_the_named_file_is_saved_but_nothing_is_lost_unasked(self) -> None:
        page, file = self.page, self.folder / "mine.ron"
        file.write_text('// Mine.\n(rumas: "R", edges: [("b", /* far */ "a", "R")])')
        address = self.enterContext(served(str(file), "--board", "b=2"))
        page.open(address)
        self.assertEqual(self.board(), "2, 0")
        page.click("[value=draw]")
        page.click("#save")
        page.wait_until(lambda: "positions" in file.read_text())

        page.click("#tool-edge")
        page.drag("b", "R")
        page.click("#save")
        page.wait_until(lambda: page.text("#confirm-detail") == "/* far */")
        page.click("#confirm-no")
        self.assertIn("/* far */", file.read_text())

        # The edit must be known to be based on the older file even after a reload.
        page.wait_until(lambda: "ron=" in page.driver.current_url)
        file.write_text('(rumas: "R", edges: [("elsewhere", "R")])')
        page.open(page.driver.current_url)
        page.click("#save")
        page.wait_until(lambda: "has changed" in page.text("#confirm-question"))
        self.assertIn("elsewhere", file.read_text())
        page.click("#confirm-yes")
        page.wait_until(lambda: page.text("#notice") == "Saved mine.ron.")
        self.assertEqual(file.read_text(), page.value("#text"))

        page.click("[value=draw]")
        page.click("#start")
        page.click("#families button")
        page.click("#save")
        page.wait_until(lambda: "did not come from mine.ron" in page.text("#confirm-question"))


def random_requests(dice: random.Random) -> list[dict[str, Any]]:
    """Every kind of question about one random shape."""
    names = [f"v{number}" for number in range(dice.randint(3, 9))]
    is_acyclic = dice.random() < 0.5
    edges = {(name, dice.choice(names[:number])) for number, name in enumerate(names) if number > 0}
    for _ in range(dice.randint(0, 5)):
        ends = dice.sample(names, 2)
        edges.add((max(ends), min(ends)) if is_acyclic else (ends[0], ends[1]))
    rumas = names[: dice.randint(1, 2)]
    pits = dice.sample(names[len(rumas) :], len(names) - len(rumas))
    lists = f"rumas: {json.dumps(rumas)}, pits: {json.dumps(pits)}, edges: {json.dumps(sorted(edges))}"
    shape = f"({lists}, rule: {dice.choice(['Laps', 'Walks', 'Paths'])})"
    bound = "" if is_acyclic else "11"
    winning = answer("count", "-", "--max-stones", "9", "--sample", "1", given=shape)["samples"][0]
    requests: list[dict[str, Any]] = [{"ask": ask} for ask in ["count", "byStones", "congruences"]]
    for board in [",".join(winning), ",".join(str(dice.randint(0, 3)) for _ in pits)]:
        requests += [{"ask": ask, "board": board, "start": []} for ask in ["plays", "unplays"]]
        requests += [{"ask": ask, "board": board, "shortest": True} for ask in ["verdict", "outcomes"]]
    requests.append({"ask": "fill", "board": ",".join(winning), "known": [0]})
    return [{"shape": shape, "bound": bound, **request} for request in requests]


def large_requests() -> list[dict[str, Any]]:
    """Questions whose numbers pass 32 and 64 bits, and which reach each method of counting."""
    bounds = dict.fromkeys(
        ["grid:6x6", "hypercube:4", "tournament:14", "tree:2x6", "star:9x9", "path:300"], ""
    )
    bounds |= {"wheel:7": "", "mancala:2": "150", "mancala:3": "30", "cycle:5": "10^30", "grid:12x12": "12"}
    requests: list[dict[str, Any]] = []
    for family, bound in bounds.items():
        shape = sowing("new", family)
        requests += [
            {"ask": ask, "shape": shape, "bound": bound} for ask in ["count", "byStones", "congruences"]
        ]
    two_way = sowing("new", "grid:2x4", "--undirected", "--rule", "paths")
    requests.append({"ask": "count", "shape": two_way})
    for family, board in [("mancala:2", "2^32+1,10^30,2^64,7"), ("cycle:4", "2^32+1,2^33+2,2^64+3")]:
        details = {"shape": sowing("new", family), "board": board, "shortest": False, "start": []}
        requests += [{"ask": ask, **details} for ask in ["plays", "unplays", "verdict"]]
    return requests


class WebAssembly(PageTest):
    def replies(self, address: str, requests: list[dict[str, Any]]) -> list[Any]:
        self.page.open(address)
        replies: list[Any] = self.page.run(
            """const { ask, failureOf } = await import("play/engine.js");
            const replies = [];
            for (const request of arguments[0]) {
              replies.push(await ask(request.ask, request).catch(failureOf));
            }
            return replies""",
            requests,
        )
        return replies

    def test_its_answers_are_the_native_ones(self) -> None:
        dice = random.Random(os.environ.get("SOWING_SEED", "1"))
        requests = large_requests() + [request for _ in range(60) for request in random_requests(dice)]
        native = self.replies(self.enterContext(served()), requests)
        self.assertEqual([reply for reply in native if "message" in reply], [])
        for request, expected, found in zip(
            requests, native, self.replies(ONE_FILE.as_uri(), requests), strict=True
        ):
            self.assertEqual(found, expected, request)


if __name__ == "__main__":
    unittest.main()
