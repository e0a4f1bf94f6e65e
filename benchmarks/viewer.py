"""The viewer's page in Chromium: how large it is, and how long it takes to open and to change the loads."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, NamedTuple

import scheibe as sb

if TYPE_CHECKING:
    from playwright.sync_api import Browser

_QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")  # what Chromium does not need here
_CHANGE = """(number) => {
    const state = document.getElementById("state");
    state.value = number;
    state.dispatchEvent(new Event("change"));
}"""


class Measured(NamedTuple):
    """The times are CPU seconds of the page's own thread."""

    bytes: int
    opening: float
    changing: float


@contextmanager
def chromium() -> Iterator[Browser]:
    program = shutil.which("chromium")
    if program is None or find_spec("playwright") is None:
        raise ChildProcessError('the viewer needs `chromium` on the PATH, and pip install ".[browser]"')
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=[f"--disable-{own}" for own in _QUIET])


def measure(problem: Path, repeats: int = 3) -> Measured:
    with TemporaryDirectory() as folder, chromium() as browser:
        path = Path(folder, "page.html")
        sb.read(problem).solve().view().save(path)
        openings, changes = zip(*(_times(browser, path) for _ in range(repeats)), strict=True)
        return Measured(path.stat().st_size, min(openings), min(changes))


def _times(browser: Browser, path: Path) -> tuple[float, float]:
    page = browser.new_page()
    page.set_default_timeout(120_000)
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def spent() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

    page.goto(path.as_uri())
    page.wait_for_selector("body[data-ready]")
    opening = spent()
    numbers = range(1, 6)
    for number in numbers:
        page.evaluate(_CHANGE, number)
    changing = (spent() - opening) / len(numbers)
    page.close()
    return opening, changing
