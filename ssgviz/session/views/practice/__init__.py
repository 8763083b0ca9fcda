"""Practice: exercises to do at will, or as a homework.

A scene has the settings "exercise" and "seed", and perhaps "own graph", "answer" and "checked". That in a
homework's link has only "homework". The tab's own settings are "homework" (its id, or "" for free practice),
"exercise", "seed" (0 for the first that is open), "own graph", and "shared": an answer that came with a link.
"""

from __future__ import annotations

from functools import partial

from ssgviz.model.errors import InputError, quoted
from ssgviz.session.controls import Choice, Page
from ssgviz.session.jobs import Jobs
from ssgviz.session.practice import Practice
from ssgviz.session.scenes import Scene
from ssgviz.session.views.practice import answering, free, homework
from ssgviz.session.workspace import Workspace
from ssgviz.story.slide import slide
from ssgviz.story.story import Story
from ssgviz.teaching import exercises
from ssgviz.teaching.exercises.exercise import LONGEST_ANSWER
from ssgviz.teaching.homework.homework import Homework

_FREE = "free"


def show(workspace: Workspace) -> Page:
    opened = {each.id: each for each in Practice(workspace.records).homeworks()}
    chosen = opened.get(workspace.setting("practice", "homework", next(iter(opened), "")))
    page = homework.show(workspace, chosen) if chosen else free.show(workspace)
    if not opened:
        return page

    def change(choice: str) -> None:
        workspace.set("practice", homework="" if choice == _FREE else choice)
        answering.go(workspace, "")

    titles = {_FREE: "Free practice"} | {key: f"Homework: {each.title}" for key, each in opened.items()}
    which = Choice("homework", "Homework", chosen.id if chosen else _FREE, change, titles, labelled=False)
    return Page(page.body, [which, *page.sidebar], page.status)


def tell(scene: Scene, jobs: Jobs) -> Story:
    if "homework" in scene.settings:
        given = Homework.from_document(scene.settings["homework"])
        lines = "\n".join(exercises.title_of(name) for name in given.exercises)
        return jobs.remembered("exercise", scene.key, partial(slide, f"Homework: {given.title}", lines))
    _require_exercise(scene)
    return answering.tell(scene, jobs)


def open_scene(workspace: Workspace, scene: Scene) -> None:
    """A link's answer is shown, and never stored over the person's own."""
    if "homework" in scene.settings:
        homework.begin(workspace, Homework.from_document(scene.settings["homework"]))
        return
    _require_exercise(scene)
    shared = {"answer": scene.setting("answer", ""), "checked": scene.setting("checked", False)}
    answering.go(workspace, scene.setting("exercise", ""), scene.setting("seed", 1))
    workspace.set("practice", homework="", shared=shared if "answer" in scene.settings else {})
    if own := answering.graph_of(scene):
        workspace.set("practice", **{"own graph": own.to_document()})
    workspace.show("practice", scene.place)


def _require_exercise(scene: Scene) -> None:
    exercises.kind_of(name := scene.setting("exercise", ""))
    if own := answering.graph_of(scene):
        exercises.make(name, 1, own)
    if not 1 <= (seed := scene.setting("seed", 1)) <= exercises.LAST_SEED:
        raise InputError(
            f"exercises are numbered from 1 to {exercises.LAST_SEED:,}, so none is {quoted(seed)}"
        )
    if len(scene.setting("answer", "")) > LONGEST_ANSWER:
        raise InputError(f"the scene's answer is past the limit of {LONGEST_ANSWER:,} characters")
