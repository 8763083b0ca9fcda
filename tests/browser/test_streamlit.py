"""The undocumented parts of Streamlit that the app leans on. A new Streamlit that moves one fails here."""

import re
import socket
from pathlib import Path

import pytest
from streamlit import net_util
from streamlit.web.server.starlette import starlette_server

import ssgviz
from ssgviz.ui import internals

PACKAGE = Path(ssgviz.__file__).parent
USERS = {
    PACKAGE / "ui" / "internals.py",
    PACKAGE / "ui" / "page.css",
    PACKAGE / "browser/streamlit/internals.js",
}


def close_sidebar(app):
    app.page.get_by_test_id("stSidebar").hover()
    app.page.get_by_test_id("stSidebarCollapseButton").locator("button").click()
    app.page.get_by_test_id("stExpandSidebarButton").wait_for()
    app.page.wait_for_function("() => !document.getAnimations().some((one) => one instanceof CSSTransition)")


def test_only_one_file_on_each_side_uses_them():
    pattern = re.compile(
        r"data-testid|dataset\.test|streamlit\.(web|runtime)|streamlit import (net_util|runtime)"
    )
    sources = [path for suffix in ("py", "js", "css") for path in PACKAGE.rglob(f"*.{suffix}")]
    assert {path for path in sources if pattern.search(path.read_text("utf-8"))} == USERS


def test_every_element_that_we_select_is_on_the_page(app):
    wanted = {name for path in USERS for name in re.findall(r'data-testid="(\w+)"', path.read_text("utf-8"))}
    close_sidebar(app.open(app.page.url + "?v=2&run=damaged"))  # so that there is an alert
    found = app.page.evaluate("[...document.querySelectorAll('[data-testid]')].map((e) => e.dataset.testid)")
    assert wanted - set(found) == {"stStatusWidget"} - set(found)  # it is there only while the script runs
    states = app.page.evaluate("({ ...document.querySelector('[data-testid=stApp]').dataset })")
    assert (states["testScriptState"], states["testConnectionState"]) == ("notRunning", "CONNECTED")


def test_with_the_sidebar_closed_nothing_lies_over_the_tabs(app):
    close_sidebar(app)
    opener = app.page.get_by_test_id("stExpandSidebarButton").bounding_box()
    assert opener["x"] + opener["width"] <= app.widget("view").bounding_box()["x"]
    assert not app.page.get_by_test_id("stHeaderLogo").is_visible()


def test_the_offline_patch_covers_every_lookup_or_fails_loudly(monkeypatch):
    lookups = {name for name in vars(net_util) if re.fullmatch(r"get_\w*ip", name)}
    for name in lookups:
        monkeypatch.setattr(net_util, name, lambda: "asked")
    internals.stay_offline()
    assert {getattr(net_util, name)() for name in lookups} == {None}
    monkeypatch.delattr(net_util, "get_external_ip")
    with pytest.raises(RuntimeError, match="cannot keep it offline"):
        internals.stay_offline()


def test_the_servers_connections_hold_no_message_back(monkeypatch):
    monkeypatch.setattr(starlette_server, "_bind_socket", starlette_server._bind_socket)  # to undo the patch
    internals.send_at_once()
    listening, _ = starlette_server._bind_server_socket("127.0.0.1", "127.0.0.1", 0, 1)
    with listening, socket.create_connection(listening.getsockname()):
        listening.settimeout(5)
        with listening.accept()[0] as connection:
            assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
