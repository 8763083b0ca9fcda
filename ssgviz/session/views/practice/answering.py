"""One exercise on screen: its graph, the answer so far, and the buttons that change and check it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ssgviz.model.errors import InputError
from ssgviz.model.text import shortened
from ssgviz.session.controls import Button, Control, Controls, Field, Text, badge, row
from ssgviz.session.jobs import Jobs
from ssgviz.session.practice import Practice, stored_name
from ssgviz.session.scenes import Scene
from ssgviz.session.views.stage import stage
from ssgviz.session.workspace import Message, Workspace
from ssgviz.story.story import LAST_STEP, Place, Story
from ssgviz.teaching import exercises
from ssgviz.teaching.exercises.bad_case import BadCase
from ssgviz.teaching.exercises.exercise import Exercise
from ssgviz.teaching.exercises.own_graph import OwnGraph

_BUTTON_ROW = 60  # pixels


def go(workspace: Workspace, exercise: str, seed: int = 0) -> None:
    workspace.set("practice", exercise=exercise, seed=seed, shared={})


def tell(scene: Scene, jobs: Jobs) -> Story:
    exercise = _made(jobs, scene.setting("exercise", ""), scene.setting("seed", 1), graph_of(scene))
    text, checked = scene.setting("answer", exercise.start), scene.setting("checked", False)
    return jobs.remembered("exercise", scene.key, partial(exercise.story, text, checked))


def graph_of(scene: Scene) -> OwnGraph | None:
    on_own = scene.setting("exercise", "") in exercises.ON_OWN_GRAPH
    return OwnGraph.from_document(scene.settings.get("own graph")) if on_own else None


def _made(jobs: Jobs, name: str, seed: int, own: OwnGraph | None) -> Exercise[Any]:
    return jobs.remembered("exercise instance", (name, seed, own), partial(exercises.make, name, seed, own))


class Answering:
    """Actions read the answer afresh: a click on a button may bring a typed answer along with it."""

    def __init__(self, workspace: Workspace, name: str, seed: int, own: OwnGraph | None = None) -> None:
        self.workspace, self.name, self.seed = workspace, name, seed
        self.own = own if name in exercises.ON_OWN_GRAPH else None
        self.practice, self.exercise = (
            Practice(workspace.records),
            _made(workspace.jobs, name, seed, self.own),
        )
        self.stored = stored_name(name, own)
        self.checked = self.practice.mark(self.stored, seed) is not None
        self.shared = workspace.setting("practice", "shared", {})

    @property
    def text(self) -> str:
        return self.practice.text(self.stored, self.seed, self.exercise.start)

    def body(self, subtitle: str, onward: Button) -> Controls:
        """`onward` leads to the next exercise, and can be pressed once this one is checked."""
        begun = self.checked or self.text != self.exercise.start
        own = {"answer": self.text, "checked": self.checked} if begun else {}
        asked = {"exercise": self.name, "seed": self.seed}
        asked |= {"own graph": self.own.to_document()} if self.own else {}
        scene = Scene("practice", settings=asked | (self.shared or own))
        story, locked = tell(scene, self.workspace.jobs), bool(self.checked or self.shared)
        player = stage(
            self.workspace,
            scene,
            replace(story, title=f"{story.title} · {subtitle}"),
            name=scene.key if locked else f"{self.stored} {self.seed}",  # a click keeps the zoom
            below=_BUTTON_ROW,
            on_pick=self._click if self.exercise.clickable and not locked else None,
        )
        return [player, row(*self._buttons(onward), key="answering")]

    def sidebar(self) -> Controls:
        """An answer of several lines is too tall for the row under the player."""
        exercise = self.exercise
        if self.checked or self.shared or exercise.lines == 1:
            return []
        return [self._field(lines=exercise.lines)]

    def _field(self, **more: Any) -> Field:
        heading, placeholder = self.exercise.heading, self.exercise.placeholder
        subject = f"{self.stored} {self.seed}"
        return Field("answer", heading, self.text, self._write, placeholder, subject=subject, **more)

    def _buttons(self, onward: Button) -> Controls:
        exercise = self.exercise
        if self.shared:
            own = partial(go, self.workspace, self.name, self.seed)
            return [Text("This answer came with the link."), Button("own-answer", "Answer it yourself", own)]
        check = Button("check", "Check", self._check, "primary", self.checked)
        if self.checked:
            right = self.practice.mark(self.stored, self.seed)
            verdict = badge("✓ Right", "green") if right else badge("✗ Not right", "red")
            given = "" if exercise.lines > 1 else f" You answered: {shortened(self.text, 60)}."
            more = "" if right else " Step on to see a right answer."
            return [Text(verdict, given, more), check, replace(onward, style="primary")]
        edits: list[Control] = [
            Button(f"edit-{number}", label, partial(self._edit, change))
            for number, (label, change) in enumerate(exercise.buttons.items())
        ]
        if isinstance(exercise, BadCase):
            edits += [
                Text("Its budget is always the exercise's.", small=True),
                Button("draw", "Draw it", partial(self._draw, exercise)),
                Button("use-graph", "Use the open graph", partial(self._use_graph, exercise)),
            ]
        elif exercise.lines == 1:
            edits.insert(0, self._field(labelled=False))
        again = Button("start-again", "Start again", partial(self._replace, exercise.start))
        return [*edits, again, check, replace(onward, disabled=True)]

    def _write(self, text: str) -> None:
        self.practice.set_draft(self.stored, self.seed, text)
        go(self.workspace, self.name, self.seed)

    def _edit(self, change: Callable[[str], str]) -> None:
        self._write(change(self.text))

    def _click(self, item: int) -> None:
        self.workspace.message = None
        self._write(self.exercise.click(self.text, item))

    def _replace(self, text: str) -> None:
        before = self.text
        self._write(text)
        if self.exercise.lines > 1 and before not in (text, self.exercise.start):
            self.workspace.message = Message(
                f"Replaced {self.exercise.heading.lower()}.", partial(self._write, before)
            )

    def _check(self) -> None:
        """What is no answer at all does not use up a try."""
        if self.text.strip() == self.exercise.start.strip():
            raise InputError("there is no answer to check yet")
        self.practice.set_checked(self.stored, self.seed, self.text, self.exercise.check(self.text))
        go(self.workspace, self.name, self.seed)

    def _draw(self, exercise: BadCase) -> None:
        self.workspace.open(exercise.read(self.text), exercise.title)
        go(self.workspace, self.name, self.seed)
        self.workspace.set("sections", Learn="practice")
        self.workspace.show("watch", Place(LAST_STEP))

    def _use_graph(self, exercise: BadCase) -> None:
        self._replace(exercise.text_of(self.workspace.instance))
