"""The app in headless Chromium at 1366×768, with no graphics card, on sparse DAGs.

A step is the 95th percentile over a run, from the call to pixels in the overview and the close-up; its peer
recolours the same nodes in a stock vis-network.
An upload lasts until the graph is drawn; its peer is pyvis's own page until its
physics settle, cut off at 20 s. The peer of a start and of a change is a Streamlit app of one field.
"""

from __future__ import annotations

import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import ssgviz
from benchmarks._instances import sparse_dag
from benchmarks._table import Row, in_process
from ssgviz import formats
from ssgviz.model import numbered
from tests.browser.driver import PLAYER, Server, Tab, launch_browser

_STEPS = f"""async () => {{
  const player = {PLAYER};
  const {{ items, picture }} = player.graph.canvas;
  const time = async (draw, holder) => {{
    const times = [];
    for (let step = 1; step < Math.min(60, player.timeline.frames.length); step++) {{
      await new Promise((resolve) => setTimeout(resolve, 20));
      const start = performance.now();
      draw(step);
      document.body.offsetHeight;
      for (const canvas of holder.querySelectorAll("canvas"))
        if (canvas.offsetParent) (await createImageBitmap(canvas)).close();
      times.push(performance.now() - start);
    }}
    return times.sort((a, b) => a - b)[Math.floor(times.length * 0.95)];
  }};
  const ours = await time((step) => player.go(step), player.graph.root);
  const frames = player.timeline.frames;
  const holder = document.body.appendChild(document.createElement("div"));
  holder.style = "position:fixed;inset:0;width:1000px;height:550px";
  const nodes = new vis.DataSet(items.map(({{ id, x, y, label }}) => ({{ id, x, y, label, shape: "box" }})));
  const options = {{ physics: false, edges: {{ smooth: false }} }};
  const stock = new vis.Network(holder, {{ nodes, edges: picture.edges }}, options);
  stock.fit();
  const recolour = (step) => {{
    const changed = items.filter(({{ id }}) => frames[step].states[id] !== frames[step - 1].states[id]);
    nodes.update(changed.map(({{ id }}) => ({{ id, color: step % 2 ? "red" : "blue" }})));
    stock.redraw();
  }};
  return [ours, await time(recolour, holder)];
}}"""
_SETTLE = """([count, edges]) => new Promise((resolve) => {
  const holder = document.body.appendChild(document.createElement("div"));
  holder.style = "position:fixed;inset:0";
  const start = performance.now();
  const nodes = Array.from({ length: count }, (_, id) => ({ id, label: String(id), shape: "dot" }));
  const physics = { stabilization: { iterations: 1000, updateInterval: 5 } };
  const stock = new vis.Network(holder, { nodes, edges }, { physics, layout: { improvedLayout: false } });
  const end = () => { stock.destroy(); resolve((performance.now() - start) / 1000); };
  stock.on("stabilizationProgress", () => performance.now() - start > 20000 && end());
  stock.once("stabilizationIterationsDone", end);
})"""
_BARE_APP = 'import streamlit as st\nst.write("now", st.number_input("k", 0, 9, 2, key="k"))\n'


def measure() -> Iterator[Row]:
    yield from _solve()
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder, browser = Path(name), launch_browser(playwright)
        yield from _steps(browser, folder)
        yield from _start_and_change(browser, folder)
        yield from _uploads(browser, folder)


def _solve() -> Iterator[Row]:
    ours, peer = (
        statistics.median(in_process(*arguments)[0] for _ in range(7))
        for arguments in (("-m", "ssgviz", "solve", "first-tour"), ("-c", "import networkx"))
    )
    work = "`ssgviz solve` on a built-in example, whole process"
    yield Row(work, ours, "s", peer, "importing networkx", "0.7 s", ours <= 0.7)


def _steps(browser: Browser, folder: Path) -> Iterator[Row]:
    for n, target in ((200, 50), (2000, 100)):
        ssgviz.animate(sparse_dag(n), k=0).save(path := folder / "run.html")
        tab = Tab(browser).open(path.as_uri())
        tab.page.wait_for_function("window.Plotly")
        ours, peer = tab.page.evaluate(_STEPS)
        tab.context.close()
        yield Row(
            f"a step, {n:,} nodes", ours, "ms", peer, "stock vis-network", f"{target} ms", ours <= target
        )


def until(tab: Tab, act: Callable[[], object], condition: str) -> float:
    """Return the seconds from `act` until a JavaScript condition holds."""
    start = time.perf_counter()
    act()
    tab.page.wait_for_function(
        f"() => {{ try {{ return {condition}; }} catch {{ return false; }} }}", polling=5
    )
    return time.perf_counter() - start


def change(tab: Tab, key: str, value: object, condition: str) -> float:
    """Return the seconds from Enter in a field until a JavaScript condition holds."""
    tab.widget(key).locator("input").fill(str(value))
    return until(tab, lambda: tab.page.keyboard.press("Enter"), condition)


def reweigh(tab: Tab) -> float:
    """Return the median seconds from a key that changes a weight until the new run is drawn, in mid-run.

    Each change follows the frame before it at once, as in a drag.
    """
    tab.settle().press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowLeft", "n").settle()
    times = []
    for _ in range(15):  # each weight is new, so no run is found in a cache
        tab.page.evaluate(f"void (window.told = {PLAYER}.story)")
        times.append(
            until(tab, lambda: tab.page.keyboard.press("ArrowUp"), f"{PLAYER}.story !== window.told")
        )
    return statistics.median(times)


def _start_and_change(browser: Browser, folder: Path) -> Iterator[Row]:
    (bare := folder / "bare.py").write_text(_BARE_APP, encoding="utf-8")
    flags = [
        "--server.headless=true",
        "--server.address=127.0.0.1",
        "--browser.gatherUsageStats=false",
        "--logger.level=warning",
    ]
    tab, start = Tab(browser), time.perf_counter()
    with Server(
        command=lambda port: [
            sys.executable,
            "-m",
            "streamlit",
            "run",
            str(bare),
            f"--server.port={port}",
            *flags,
        ]
    ) as server:
        tab.page.goto(server.url)
        tab.page.get_by_text("now").wait_for()
        bare_start = time.perf_counter() - start
        shown = "document.querySelector('code').textContent === '{}'"
        bare_change = statistics.median(change(tab.settle(), "k", k, shown.format(k)) for k in (0, 1, 2) * 3)
        tab.context.close()

    tab, start = Tab(browser), time.perf_counter()
    with Server() as server:
        until(tab, lambda: tab.page.goto(server.url), f"{PLAYER}.timeline.frames.length > 10")
        ours = time.perf_counter() - start
        yield Row(
            "from `ssgviz` to a playable first screen",
            ours,
            "s",
            bare_start,
            "bare Streamlit",
            "5 s",
            ours <= 5,
        )
        (path := folder / "thirty.json").write_bytes(formats.write(sparse_dag(30), ".json"))
        tab.settle().upload(path).problem("Maximal SSG")
        for key, values, condition in (
            ("k", (0, 1, 2) * 3, PLAYER + ".title.textContent.endsWith('k = {}')"),
            (
                "budget",
                range(400, 409),
                PLAYER
                + ".timeline.frames.length > 5 && "
                + PLAYER
                + ".caption.root.textContent.includes('{}')",
            ),
        ):
            ours = statistics.median(
                change(tab.settle(), key, value, condition.format(value)) for value in values
            )
            work = f"from a changed {key} to the new run, 30 nodes"
            yield Row(work, ours, "s", bare_change, "bare Streamlit", "0.5 s", ours <= 0.5)
        for nodes, k, target in ((30, 2, min(0.1, 3 * bare_change)), (300, 1, 0.3)):
            (path := folder / f"live-{nodes}.json").write_bytes(formats.write(sparse_dag(nodes), ".json"))
            ours = reweigh(tab.settle().upload(path).problem("SSG").enter("k", k))
            work = f"from a changed weight to the new frame, {nodes} nodes, k = {k}"
            yield Row(work, ours, "s", bare_change, "bare Streamlit", f"{target:.2g} s", ours <= target)
        tab.context.close()


def _uploads(browser: Browser, folder: Path) -> Iterator[Row]:
    with Server() as server:
        for n, target in ((300, 2), (2000, 8)):
            instance = sparse_dag(n)
            (path := folder / f"{n}.json").write_bytes(formats.write(instance, ".json"))
            tab = Tab(browser).open(server.url)
            tab.page.wait_for_function("window.Plotly")  # the first screen has loaded whole
            field = tab.page.locator("input[type=file]")
            seconds = until(
                tab, partial(field.set_input_files, path), f"{PLAYER}.graph.canvas.items.length === {n}"
            )
            edges = [{"from": tail, "to": head} for tail, head in numbered(instance).graph.arcs()]
            peer = tab.settle().page.evaluate(_SETTLE, [n, edges])
            tab.context.close()
            work = f"from upload to first frame, {n:,} nodes"
            yield Row(
                work,
                seconds,
                "s",
                peer,
                "pyvis's physics",
                f"{target} s",
                seconds <= target,
                "peer cut off" * (peer > 20),
            )
