"""The session as the site's worker runs it (browser/site/worker.js): JSON in, JSON out, and no threads."""

from __future__ import annotations

import base64
import json
import sys
import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from ssgviz.model.user_code import Code
from ssgviz.payloads.player import to_json
from ssgviz.session import controls as c
from ssgviz.session import scenes
from ssgviz.session.jobs import QueuedJobs
from ssgviz.session.session import Session
from ssgviz.session.workspace import Launch

_SECONDS_BETWEEN_POLLS, _SECONDS_BETWEEN_DRAWINGS = 0.1, 1


class Worker:
    """`lecture` is the text of a scene list that is built into the site, or empty.

    `code` is JSON, with the text of any algorithm and reduction of the site's author.
    """

    def __init__(self, query: str, lecture: str, code: str = "{}") -> None:
        built_in = tuple(scenes.read_list(lecture.encode(), "the site's scenes")) if lecture else ()
        self._jobs = QueuedJobs()
        own = {kind: Code(f"{kind}.py", text) for kind, text in json.loads(code).items()}
        launch = Launch(
            reduction=own.get("reduction"), scenes=built_in, static=True, algorithm=own.get("algorithm")
        )
        self._session = Session(lambda _: self._jobs, launch, json.loads(query))
        self._screen: c.Screen | None = None

    def turn(self, request: str) -> str:
        """Take the page's messages and actions, and return the next screen, with any files to download."""
        given, files = json.loads(request), list[list[str]]()
        actions = given["actions"]

        def act_on_typing() -> None:
            while actions and isinstance(actions[0].get("value"), str | int):
                self._act(actions.pop(0), files)

        self._session.receive(given["messages"], act_on_typing)
        for action in actions:
            self._act(action, files)
        self._jobs.resume_interrupted()
        self._screen = self._session.screen() if self._session.ready else None
        shown = self._screen and c.as_json(self._screen)
        return to_json(
            {
                "screen": shown,
                "outgoing": self._session.outgoing(),
                "files": files,
                "busy": bool(self._jobs.running),
            }
        )

    def work(self, poll: Callable[[str], bool]) -> None:
        """Run the next job. `poll` hears its progress now and then, and says whether to stop.

        It also gets a screen when the job has something new to show, such as a worse case.
        """
        job, due, drawing_due = self._jobs.running[0], 0.0, 0.0

        def interrupted() -> bool:
            nonlocal due, drawing_due
            if time.monotonic() < due:
                return False
            screen, is_new = None, self._jobs.on_screen.get(job, job.state) != job.state
            # While a user's code is being watched, none can be traced for the screen.
            if is_new and time.monotonic() > drawing_due and not sys.gettrace():
                screen = c.as_json(self._session.screen())
                drawing_due = time.monotonic() + _SECONDS_BETWEEN_DRAWINGS
            due = time.monotonic() + _SECONDS_BETWEEN_POLLS
            return poll(to_json({"progress": [f"stop-{job.slot}", *job.progress()], "screen": screen}))

        self._jobs.work(interrupted)

    def _act(self, action: Mapping[str, Any], files: list[list[str]]) -> None:
        """A control is found by its key, on the screen as the action before has left it."""
        session, key = self._session, action["key"]
        if key.startswith("stop-"):
            return self._jobs.keep_interrupted()
        screen = session.screen()
        match control := screen.find(key):
            case c.Button() if not control.disabled:
                session.press(control)
            case c.Choice() if action["value"] not in control.options:
                pass
            case c.Input():
                session.do(control.change, action["value"])
            case c.Upload():
                session.do(
                    control.receive, [(base64.b64decode(data), name) for name, data in action["value"]]
                )
            case c.Download():
                session.do(partial(_make, control, files))
            case None if key == "dialog" and screen.dialog:
                session.do(screen.dialog.close)


def _make(download: c.Download, files: list[list[str]]) -> None:
    files.append([download.file_name, base64.b64encode(download.make()).decode()])
