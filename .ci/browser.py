"""Drives sowing's pages in headless Chromium, as a person would."""

import os
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

LONGEST_WAIT = 60.0


@contextmanager
def served(*arguments: str) -> Iterator[str]:
    """Runs `sowing play`, and gives the page's address."""
    command = ["sowing", "play", "--no-open", "--quiet", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            assert server.stdout
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


class Browser:
    def __init__(self, downloads: Path) -> None:
        options = webdriver.ChromeOptions()
        flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking"]
        flags += ["disable-component-update", "disable-sync", "window-size=1300,900"]
        for flag in flags + ["no-sandbox"] * (os.geteuid() == 0):
            options.add_argument("--" + flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver") or ""), options=options)
        self.driver.set_script_timeout(LONGEST_WAIT * 10)
        self.downloads = downloads
        self.command("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(downloads))

    def command(self, name: str, **parameters: Any) -> Any:
        """Sends a command of the DevTools protocol."""
        return self.driver.execute_cdp_cmd(name, parameters)

    def run(self, body: str, *arguments: Any) -> Any:
        """Runs the body of an async function, which sees its `arguments`."""
        return self.driver.execute_script(f"return (async () => {{ {body} }})()", *arguments)

    def open(self, address: str) -> None:
        self.driver.get("about:blank")
        self.driver.get(address)
        self.settle()

    def wait_until(self, condition: Callable[[], Any]) -> None:
        deadline = time.monotonic() + LONGEST_WAIT
        while not condition():
            assert time.monotonic() < deadline, f"the page still shows:\n{self.text('body')}"
            time.sleep(0.02)

    def settle(self) -> None:
        """Waits until the page is working on nothing, and no stone is on its way."""
        self.wait_until(lambda: not self.find_all("[aria-busy=true], .stone"))

    def find(self, selector: str) -> Any:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def find_all(self, selector: str) -> list[Any]:
        return list(self.driver.find_elements(By.CSS_SELECTOR, selector))

    def text(self, selector: str) -> str:
        """The text that can be seen."""
        return str(self.find(selector).text)

    def texts(self, selector: str) -> list[str]:
        return [str(found.text) for found in self.find_all(selector)]

    def value(self, selector: str) -> str:
        return str(self.find(selector).get_property("value"))

    def click(self, selector: str) -> None:
        self.find(selector).click()
        self.settle()

    def press(self, keys: str, holding: str = "") -> None:
        actions = ActionChains(self.driver)
        if holding:
            actions.key_down(holding).send_keys(keys).key_up(holding).perform()
        else:
            actions.send_keys(keys).perform()
        self.settle()

    def type(self, selector: str, keys: str) -> None:
        """Replaces what a field holds."""
        self.find(selector).send_keys(Keys.CONTROL, "a")
        self.press(keys or Keys.DELETE)

    def vertex(self, name: str) -> Any:
        titled = "return [...document.querySelectorAll('.vertex title')]"
        return self.run(f"{titled}.find(t => t.textContent === arguments[0]).nextSibling", name)

    def click_vertex(self, name: str, across: int = 0, down: int = 0) -> None:
        """Clicks a vertex, or a spot that is so many pixels from it."""
        actions = ActionChains(self.driver, duration=0)
        actions.move_to_element(self.vertex(name)).move_by_offset(across, down).click().perform()
        self.settle()

    def drag(self, start: str, end: str, across: int = 0, down: int = 0) -> None:
        actions = ActionChains(self.driver, duration=0).click_and_hold(self.vertex(start))
        actions.move_to_element(self.vertex(end)).move_by_offset(across, down).release().perform()
        self.settle()

    def centre(self, element: Any) -> tuple[float, float]:
        box = self.run("return arguments[0].getBoundingClientRect().toJSON()", element)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def touch(self, *moments: list[tuple[float, float]]) -> None:
        """Puts fingers on the first points, moves them through the others, and lifts them."""
        for number, points in enumerate([*moments, []]):
            kind = "touchStart" if number == 0 else "touchMove" if points else "touchEnd"
            fingers = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(points)]
            self.command("Input.dispatchTouchEvent", type=kind, touchPoints=fingers)
            self.run("await new Promise(requestAnimationFrame)")
        self.settle()

    def become_a_phone(self) -> None:
        screen = {"width": 375, "height": 740, "deviceScaleFactor": 2, "mobile": True}
        self.command("Emulation.setDeviceMetricsOverride", **screen)
        self.command("Emulation.setTouchEmulationEnabled", enabled=True)

    def prefer(self, feature: str, value: str) -> None:
        self.command("Emulation.setEmulatedMedia", features=[{"name": feature, "value": value}])

    def downloaded(self, pattern: str) -> Path:
        self.wait_until(lambda: list(self.downloads.glob(pattern)))
        return next(self.downloads.glob(pattern))

    def errors(self) -> list[Any]:
        return list(self.driver.get_log("browser"))
