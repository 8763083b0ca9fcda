"""One tab's session: it takes actions and messages, and says what is on screen.

A shell (the Streamlit app, or the static site) does three things with it, over and over:

1. `do` a control's action, or `receive` the messages of the browser program (browser/store/link.js);
2. draw `screen()`;
3. pass `outgoing()` to the browser program, which stores the changes.
"""

from __future__ import annotations

import time
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from ssgviz.model.errors import InputError
from ssgviz.model.selecting import plan_marks
from ssgviz.session import documents, migration, scenes, typed, views
from ssgviz.session.controls import (
    Alert,
    Button,
    Control,
    Controls,
    Copyable,
    Dialog,
    Field,
    Page,
    Screen,
    Text,
    Widget,
    flattened,
)
from ssgviz.session.graphs import example_id
from ssgviz.session.jobs import Jobs
from ssgviz.session.records import VERSION, NotLoaded
from ssgviz.session.views import figure, frame
from ssgviz.session.wording import reported, sentence
from ssgviz.session.workspace import Launch, Message, Workspace

T = TypeVar("T")

_DOUBLE_CLICK_SECONDS = 0.5
_REPLIES_KEPT = 3


class Session:
    """It has no screen until the browser has said hello, with all that it keeps.

    `jobs_of(ids)` returns the tab's jobs, which may have outlived a reload under one of these ids.
    `query` has the parameters of the link that was opened, if they are before its "#".
    `report` hears of our own faults.
    """

    def __init__(
        self,
        jobs_of: Callable[[list[str]], Jobs],
        launch: Launch,
        query: Mapping[str, str] | None = None,
        report: Callable[[Exception], str] = reported,
    ) -> None:
        self.workspace = Workspace(Jobs(), launch)
        self.id, self.ready = uuid.uuid4().hex, False
        self._jobs_of, self._query = jobs_of, dict(query or {})
        self._report = report
        self._screen: Screen | None = None
        self._replies: list[tuple[int, object]] = []
        self._store_trouble = ""
        self._last_removal = 0.0
        self._deferred: list[Callable[[], object]] = []  # actions that wait for a field to be loaded
        self._launch_mark = _mark_of(launch)

    def do(self, action: Callable[..., object], *arguments: object) -> None:
        """Do what a control stands for. Bad input changes nothing, and is reported above the view."""
        self.workspace.message = None
        self._guarded(action, *arguments)

    def press(self, button: Button) -> None:
        if button.removes and time.monotonic() - self._last_removal < _DOUBLE_CLICK_SECONDS:
            return
        if button.style == "primary" and button.key != "undo" and (unread := self._refused_field()):
            # It would act on the last text that could be read, and not on what the field shows.
            self.workspace.message = Message(f"First mend what is typed under “{unread.label}”.")
            return
        self.do(button.action)
        if button.removes:
            self._last_removal = time.monotonic()

    def receive(
        self, messages: Sequence[Mapping[str, Any]], typing: Callable[[], object] = lambda: None
    ) -> None:
        """Take the browser's messages. Each is sent until it is confirmed, so some may have come before.

        `typing` does what was typed in the meantime. It precedes any event, whose click may have ended it.
        """
        if not self.ready:
            hello = next((message for message in messages if message["kind"] == "hello"), None)
            if hello is None:
                return
            self._take_records(hello)
            self._begin(hello)
        for message in messages:
            if message["serial"] > self.workspace.received:
                self.workspace.received = message["serial"]
                self._take_records(message)
                if message["kind"] == "event":
                    typing()
                    self._pass_on(message)
                elif message["kind"] == "link":
                    self.do(self._open_link, scenes.parameters(message["link"]))
        while self._deferred and not self.workspace.records.wishes:
            self._guarded(self._deferred.pop(0))

    def screen(self) -> Screen:
        workspace = self.workspace
        if workspace.view not in views.OFFERED:
            workspace.message = Message(sentence(views.why_not_offered(workspace.view)))
            workspace.view = "watch"
        with workspace.jobs.making_screen():
            page = self._shown(
                lambda: views.show(workspace), lambda said: Page([said], frame.way_out(workspace))
            )
            page = page if workspace.figure is None else figure.reduced(page, workspace.figure)
            page = frame.with_progress(workspace, page)
        page = replace(
            page,
            body=typed.kept(workspace, page.body),
            sidebar=typed.kept(workspace, [views.section_choice(workspace), *page.sidebar]),
            status=typed.kept(workspace, [frame.history(workspace), *page.status]),
        )
        notices: Controls = self._shown(
            partial(frame.notices, workspace, self._store_trouble), lambda said: [said]
        )
        dialog = workspace.dialog and self._shown(
            workspace.dialog, lambda said: Dialog("", [said], workspace.close_dialog)
        )
        dialog = dialog and replace(dialog, body=typed.kept(workspace, dialog.body))
        self._screen = Screen(
            views.tab_choice(workspace),
            typed.kept(workspace, notices),
            page,
            dialog,
            workspace.figure is not None,
        )
        return self._screen

    def _shown(self, make: Callable[[], T], instead: Callable[[Control], T]) -> T:
        """Return a part of the screen, or else one that says why not. No fault may blank the page."""
        try:
            with _needing_the_full_app():
                return make()
        except NotLoaded:
            return instead(Text("Loading your work from this browser…"))
        except InputError as error:
            return instead(Alert(sentence(error)))
        except Exception as fault:
            return instead(Alert(self._report(fault)))

    def _refused_field(self) -> Field | None:
        screen = self._screen or self.screen()
        shown = flattened(screen.dialog.body) if screen.dialog else screen.controls()
        return next((control for control in shown if isinstance(control, Field) and control.error), None)

    def outgoing(self) -> dict[str, Any]:
        """Return what the browser must store, and the answers to its questions."""
        state = self.workspace.tab_state() | {"version": VERSION, "launch": self._launch_mark}
        return {
            "session": self.id,
            "received": self.workspace.received,
            "tab": state if self.ready else None,
            "writes": list(self.workspace.records.writes),
            "replies": self._replies,
            "wishes": self.workspace.records.wishes,
        }

    def _take_records(self, message: Mapping[str, Any]) -> None:
        if message["session"] == self.id:
            self.workspace.records.confirm(message["written"])
        for record, fields in message.get("records", {}).items():
            self.workspace.records.take(record, fields)
            self._screen = None
        for part in message.get("parts", ()):
            self.workspace.records.take_part(part)
            self._screen = None
        self._store_trouble = message["trouble"]

    def _guarded(self, action: Callable[..., object], *arguments: object) -> object:
        self._screen = None
        self.workspace.records.begin_action()
        try:
            with _needing_the_full_app():
                return action(*arguments)
        except NotLoaded:
            self._deferred.append(partial(action, *arguments))
        except InputError as error:
            self.workspace.message = Message(sentence(error))
        except Exception as fault:
            self.workspace.message = Message(self._report(fault))
        return None

    def _pass_on(self, message: Mapping[str, Any]) -> None:
        """Hand an event to its widget, on the screen as it is after all that came before."""
        widget = (self._screen or self.screen()).find(message["widget"])
        widget = widget.widget if isinstance(widget, Copyable) else widget
        answer = self._guarded(widget.on_event, message["event"]) if isinstance(widget, Widget) else None
        if message.get("asks"):
            self._replies = [*self._replies[1 - _REPLIES_KEPT :], (message["serial"], answer)]

    def _begin(self, hello: Mapping[str, Any]) -> None:
        """Open the link, or else what the command line named, or else what this tab had open before."""
        workspace, launch = self.workspace, self.workspace.launch
        self.ready, workspace.jobs, workspace.url = True, self._jobs_of(hello["tabIds"]), str(hello["url"])
        migrated = self._guarded(migration.take_released, workspace, hello.get("released", ()))
        state = hello.get("tab") or migrated
        if isinstance(state, dict) and state.get("version") in (2, VERSION):
            try:
                workspace.resume(state)
            except (KeyError, TypeError, ValueError, AttributeError):
                state = None  # only which view was open is lost, and no work
        if self._launch_mark and self._launch_mark != (isinstance(state, dict) and state.get("launch")):
            self._guarded(_open_launch, workspace, launch)
        if "run" in self._query or "v" in self._query:
            self._guarded(self._open_link, self._query)

    def _open_link(self, parameters: Mapping[str, str]) -> None:
        self.workspace.close_dialog()
        if parameters.get("embed") == "1":
            self.workspace.figure = []
            figure.begin(self.workspace, scenes.from_link(parameters), parameters)
        else:
            views.open_scene(self.workspace, scenes.from_link(parameters))


@contextmanager
def _needing_the_full_app() -> Iterator[None]:
    """The static site has none of the compiled libraries."""
    try:
        yield
    except ModuleNotFoundError as error:
        raise InputError(f"this needs {error.name}, which only the full app has") from None


def _mark_of(launch: Launch) -> str:
    """Return what differs with the command line's request, which a reload must not carry out again."""
    if not (launch.instance or launch.reduction or launch.algorithm or launch.scenes):
        return ""
    instance = launch.instance and (documents.graph_digest(launch.instance), launch.instance.budget)
    return documents.digest(
        instance,
        str(launch.reduction) + str(launch.algorithm or ""),
        list(map(scenes.to_document, launch.scenes)),
    )


def _open_launch(workspace: Workspace, launch: Launch) -> None:
    if launch.instance and launch.example:
        workspace.select(example_id(launch.source))
        workspace.open(launch.instance, launch.instance.title)  # a copy, if its budget is another
    elif launch.instance:
        workspace.open(launch.instance, launch.source, plan_marks(launch.instance))
    if launch.algorithm:
        workspace.set_options(method="own")
    workspace.show("reductions" if launch.reduction and not launch.algorithm else "watch")
    if launch.scenes:
        workspace.set("lecture", scene=workspace.lecture.take_built_in(launch.scenes))
        workspace.show("lecture")
