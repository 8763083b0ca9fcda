"""Our JavaScript as a Streamlit component, and the two libraries served from their installed packages."""

from __future__ import annotations

from functools import cache
from importlib.metadata import version
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from ssgviz.browser import assets
from ssgviz.payloads.player import to_json
from ssgviz.session.controls import Widget

_version = cache(version)


def receive_messages(quick: bool = False) -> list[dict[str, Any]]:
    """Return the messages that the browser program has just sent. The `quick` ones are edits."""
    data = {"part": "quick-inbox"} if quick else {"part": "inbox", "libraries": _libraries()}
    sent = _mount(str(data["part"]), data, on_messages_change=lambda: None)
    return list(sent.get("messages") or ())


def send_to_store(outgoing: dict[str, Any]) -> None:
    _mount("outbox", {"part": "outbox", "outgoing": to_json(outgoing)})


def answer_edits(outgoing: dict[str, Any] | None, widgets: list[Widget]) -> None:
    """Send what `send_to_store` does, and the widgets' new data, with no other part of the page."""
    reply = outgoing and {
        "outgoing": outgoing,
        "widgets": {shown.key: [shown.kind, dict(shown.data)] for shown in widgets},
    }
    _mount("quick-outbox", {"part": "quick-outbox", "reply": to_json(reply)})


def widget(shown: Widget) -> None:
    data = {"key": shown.key, "kind": shown.kind, "data": dict(shown.data), "below": shown.below}
    _mount(shown.key, {"part": "widget", "libraries": _libraries(), **data})


def _mount(key: str, data: dict[str, Any], **callbacks: Any) -> Any:
    # The program and its styles travel once, with the inbox, which is always on the page. Nothing
    # is in a shadow root, which plotly's own styles would not reach. Our classes all start with ssg-.
    if key == "inbox":
        program = f"export default window.ssgvizComponent ??= {assets.bundle('streamlit/component.js')};"
        component = st.components.v2.component(
            "ssgviz", js=program, css=assets.styles("app/widgets.css"), isolate_styles=False
        )
    else:
        component = st.components.v2.component("ssgviz-part", js=_PART, isolate_styles=False)
    return component(key=key, data=data, **callbacks)


# The inbox's script may still be loading when another part is first mounted.
_PART = """
while (!window.ssgvizComponent) await new Promise((resolve) => setTimeout(resolve, 5));
export default window.ssgvizComponent;
"""


def _libraries() -> dict[str, str]:
    """Return the paths of "vis" and "plotly". As files they are fetched once; inlined, at each change."""
    paths = {}
    for name, package, file in (
        ("vis", "pyvis", assets.vis_network()),
        ("plotly", "plotly", assets.plotly()),
    ):
        # Browsers cache these with no validator, hence the version.
        folder = declare_component(f"{name}-{_version(package)}", path=file.parent)
        paths[name] = f"component/{folder.name}/{file.name}"
    return paths
