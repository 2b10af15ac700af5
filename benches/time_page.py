"""Times the page in Chromium, from a user's action to the frame that shows its result.

Its argument is the file from `web/build`. It needs `sowing` on the path, and Selenium.
"""

import statistics
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / ".ci"))

from browser import Browser, served

SHAPE = "grid:6x6"
TIMES = 20

# Each action is JavaScript, with the condition under which its result is shown. They follow one another
# at a person's pace, so some edits meet the count that the one before started.
TIMER = """
const $ = (selector) => document.querySelector(selector);
const frame = () => new Promise(requestAnimationFrame);
const key = (key) => $("#shape").dispatchEvent(new KeyboardEvent("keydown", { key, shiftKey: true }));
const times = [];
for (let round = 0; round < TIMES; round++) {
  const [vertex, board] = [$(".vertex"), $("#board").value];
  const started = performance.now();
  ACTION;
  do await frame(); while (!(CONDITION));
  times.push(performance.now() - started);
  await new Promise((resolve) => setTimeout(resolve, 200 + 300 * (round % 4)));
}
return times;
"""
IS_REDRAWN = '$(".vertex") !== vertex'
TYPE_AN_EDGE = """
$("#text").value = $("#text").value.replace(/edges: \\[(\\("r5c5", "r4c4"\\),)?/, (_, added) =>
  added ? "edges: [" : 'edges: [("r5c5", "r4c4"),');
$("#text").dispatchEvent(new Event("input"))
"""
PLAY = '$("#plays button").click()'
PLAYS_ARE_LISTED = '$("#board").value !== board && $("#plays button")'


def timed(page: Browser, action: str, condition: str) -> str:
    script = TIMER.replace("TIMES", str(TIMES)).replace("ACTION", action).replace("CONDITION", condition)
    milliseconds = page.run(script)
    return f"{statistics.median(milliseconds):.0f} ms, {max(milliseconds):.0f} ms"


def measure(page: Browser, address: str) -> list[str]:
    page.open(f"{address}#shape={SHAPE}")
    cells = [timed(page, 'key(round % 2 ? "ArrowUp" : "ArrowDown")', IS_REDRAWN)]
    cells.append(timed(page, TYPE_AN_EDGE, IS_REDRAWN))
    page.settle()
    page.click("[value=play]")
    page.type("#puzzle-stones", "")
    page.click("#puzzle")
    page.click("#hints")
    cells.append(timed(page, PLAY, PLAYS_ARE_LISTED))
    return cells


def main() -> None:
    print("| Form | Moving a vertex | Typing an edge | A play, with the next plays listed |")
    print("| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder, served() as address:
        page = Browser(Path(folder))
        try:
            for form, at in [("`sowing play`", address), ("one file", Path(sys.argv[1]).resolve().as_uri())]:
                print(f"| {form} | {' | '.join(measure(page, at))} |")
        finally:
            page.driver.quit()


if __name__ == "__main__":
    main()
