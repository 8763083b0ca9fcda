"""The site's pane for typing an algorithm or a reduction. Its other half is browser/code/pane.js."""

from __future__ import annotations

import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ssgviz.model.user_code import Code, CodeFile
from ssgviz.payloads.player import theme_payload
from ssgviz.session.code import MOST_CHARACTERS, Kind, record_of
from ssgviz.session.controls import Control, Controls, Text, Widget, stack
from ssgviz.session.workspace import Workspace


def beside(workspace: Workspace, kind: Kind, body: Controls, trouble: str = "") -> Controls:
    """Return the body with the pane at its side, if code can be typed. A line in `trouble` is marked."""
    codes = workspace.codes
    if not codes.typed:
        return body
    running = None if codes.waiting(kind) else codes.source(kind)
    fault = re.search(rf"{kind}\.py, line (\d+): (.*)", trouble)

    def on_event(event: dict[str, Any]) -> None:
        codes.run(kind, str(event["text"]))

    data = {
        "record": record_of(kind),
        "name": f"{kind}.py",
        "example": codes.example(kind).text,
        "running": running.text if isinstance(running, Code) else None,
        "fault": fault and {"line": int(fault[1]), "message": fault[2]},
        "mostCharacters": MOST_CHARACTERS,
        "theme": theme_payload(),
    }
    return [stack(stack(*body), Widget(f"code-{kind}", "code", data, on_event), key="with-code")]


def saved_at(workspace: Workspace) -> Control | None:
    """Return which save of the algorithm's file is on screen."""
    if not (file := _file(workspace)) or not file.saved_at:
        return None
    return Text(
        f"{file.path.name}, as saved at {time.strftime('%H:%M:%S', time.localtime(file.saved_at))}.",
        small=True,
    )


def outdated(workspace: Workspace) -> Callable[[], bool] | None:
    """Return what says that the algorithm's file has been saved again. Call this before it is read."""
    if not (file := _file(workspace)):
        return None
    version = file.version
    return lambda: file.version != version


def _file(workspace: Workspace) -> CodeFile | None:
    source = workspace.codes.source("algorithm")
    return CodeFile(source) if isinstance(source, Path) else None
