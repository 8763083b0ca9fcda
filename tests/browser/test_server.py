"""Where the server listens, whom it lets in, and that searches end."""

import random
import sys
import time
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from ssgviz import formats
from tests.browser.driver import Server, Tab
from tests.brute import make

ROOT = Path(__file__).parents[2]


def addresses(server):
    """Every address that the server listens on or talks to."""
    sockets = psutil.Process(server.process.pid).net_connections()
    return {end.ip for connection in sockets for end in (connection.laddr, connection.raddr) if end}


def test_ssgviz_stays_on_loopback(app, server):
    assert addresses(server) == {"127.0.0.1"}


def test_so_does_streamlit_run_from_another_folder(tab, tmp_path):
    def command(port):
        flags = [f"--server.port={port}", "--server.headless=true"]
        return [sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py"), *flags]

    with Server(command=command, cwd=tmp_path) as server:
        expect(tab.open(server.url).caption).to_contain_text("Each box is a task")
        assert addresses(server) == {"127.0.0.1"}
        tab.page.goto("about:blank")


def test_both_ways_to_start_have_the_same_settings():
    assert (ROOT / ".streamlit/config.toml").read_bytes() == (
        ROOT / "ssgviz/ui/served/config.toml"
    ).read_bytes()


def test_another_browser_sees_nothing_of_ones_graph(app, browser, server, tmp_path):
    (path := tmp_path / "secret.json").write_bytes(formats.write(make({"secret": 1}, budget=1), ".json"))
    app.upload(path)
    other = Tab(browser).open(server.url)
    assert "secret" in app.states()
    assert "secret" not in other.page.content() + str(other.states())
    other.context.close()


def wait_until_idle(process):
    """Return whether the process comes to rest. A search takes its share even of a busy machine."""
    deadline = time.monotonic() + 20
    while time.monotonic() < deadline:
        if process.cpu_percent(2.0) < 5:
            return True
    return False


@pytest.mark.parametrize("ending", ["stop", "close"])
def test_a_long_search_asks_first_and_ends(tab, tmp_path, ending):
    rng = random.Random(0)
    instance = make({f"v{i}": rng.getrandbits(50) for i in range(80)}, budget="30%")
    (path := tmp_path / "hard.json").write_bytes(formats.write(instance, ".json"))
    with Server("first-tour") as server:
        expect(tab.open(server.url).caption).to_contain_text("budget of 28")
        page = tab.enter("k", 7).upload(path).page
        expect(page.locator(".st-key-status")).to_contain_text("3,502,923,597 guesses may take")
        page.get_by_role("button", name="Start", exact=True).first.click()
        expect(page.locator(".st-key-status")).to_contain_text("of 3,502,923,597 guesses; best")
        if ending == "stop":
            page.get_by_role("button", name="Stop", exact=True).click()
            expect(page.locator(".st-key-result-line")).to_contain_text("no guarantee: the run was stopped")
        else:
            page.goto("about:blank")
        process = psutil.Process(server.process.pid)
        assert wait_until_idle(process)
        page.goto("about:blank")
        assert not process.children()
