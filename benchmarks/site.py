"""The static site in headless Chromium, from `python -m http.server`, which compresses nothing.

Each start is in a new browser profile, and the figure is the median of three. The peer of a start is Pyodide
starting alone, and the peer of a change is the same change in the Streamlit app.
"""

from __future__ import annotations

import gzip
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks._instances import sparse_dag
from benchmarks._table import Row
from benchmarks.browser import change, reweigh, until
from ssgviz import formats
from tests.browser.driver import PLAYER, Server, Tab, launch_browser
from tests.browser.site_driver import SiteTab, build_site

_LOADED = """(moment) => performance.getEntries().filter((entry) => entry.responseEnd < moment)
  .reduce((bytes, entry) => bytes + entry.encodedBodySize, 0)"""
_PYODIDE = """async (files) => {
  const start = performance.now();
  await (await import(`${files}/pyodide.js`)).loadPyodide();
  return (performance.now() - start) / 1000;
}"""


def measure() -> Iterator[Row]:
    with (
        tempfile.TemporaryDirectory() as name,
        sync_playwright() as playwright,
        build_site(Path(name)) as site,
    ):
        browser, folder = launch_browser(playwright), Path(name) / "course"
        size = (
            sum(len(gzip.compress(path.read_bytes())) for path in folder.rglob("*") if path.is_file()) / 1e6
        )
        yield Row("the whole site, gzipped", size, "MB", target="12 MB", met=size < 12)
        (graph := Path(name) / "thirty.json").write_bytes(formats.write(sparse_dag(30), ".json"))
        files = site.url + next(path.name for path in folder.iterdir() if path.is_dir())
        starts = [(*_cold_start(browser, site.url, graph), _pyodide_alone(browser, files)) for _ in range(3)]
        first, megabytes, solved, alone = map(statistics.median, zip(*starts, strict=True))
        yield Row("the first example plays", first, target="1 s", met=first <= 1)
        yield Row("loaded by then", megabytes, "MB", target="2 MB", met=megabytes < 2)
        yield Row(
            "an uploaded graph is solved, from a cold start",
            solved,
            "s",
            alone,
            "Pyodide",
            "6 s",
            solved <= 6,
        )
        with Server() as server:
            tabs = SiteTab(browser).open(site.url).upload(graph), Tab(browser).open(server.url).upload(graph)
            for key, values in (("k", (0, 1, 2)), ("budget", range(400, 409))):
                ours, peer = (_changes(tab, key, list(values)) for tab in tabs)
                yield Row(
                    f"from a changed {key} to the new run, 30 nodes",
                    ours,
                    "s",
                    peer,
                    "the app",
                    "0.3 s",
                    ours <= 0.3,
                )
            for tab in tabs:
                change(tab.settle(), "k", 2, "true")
            ours, peer = map(reweigh, tabs)
            work = "from a changed weight to the new frame, 30 nodes, k = 2"
            yield Row(work, ours, "s", peer, "the app", "0.05 s", ours <= 0.05)


def _cold_start(browser: Browser, url: str, graph: Path) -> tuple[float, float, float]:
    tab, start = SiteTab(browser), time.perf_counter()
    first = until(
        tab, lambda: tab.page.goto(url, wait_until="commit"), f"{PLAYER}.timeline.frames.length > 10"
    )
    megabytes = tab.page.evaluate(_LOADED, first * 1000) / 1e6
    tab.widget("upload").locator("input").set_input_files(graph)
    tab.page.wait_for_function(
        f"() => {PLAYER}.story.picture.nodes.length === 30 && {PLAYER}.story.guesses", polling=20
    )
    solved = time.perf_counter() - start
    tab.context.close()
    return first, megabytes, solved


def _pyodide_alone(browser: Browser, files: str) -> float:
    tab = Tab(browser)
    tab.page.goto(f"{files}/")
    seconds: float = tab.page.evaluate(_PYODIDE, files)
    tab.context.close()
    return seconds


def _changes(tab: Tab, key: str, values: list[int]) -> float:
    shown = f"{PLAYER}.story.guesses && ({PLAYER}.story.title + ' ' + {PLAYER}.timeline.run[0].caption)"
    said = ".includes('k = {}')" if key == "k" else ".includes('{}')"
    return statistics.median(change(tab.settle(), key, value, shown + said.format(value)) for value in values)
