"""A slide of text with formulas. It is written, and shown, in a lecture."""

from __future__ import annotations

from functools import partial

from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.workspace import Workspace
from ssgviz.story.slide import slide
from ssgviz.story.story import Story


def tell(scene: Scene, jobs: Jobs) -> Story:
    text = scene.setting("text", "")
    return jobs.remembered("slide", (scene.note, text), partial(slide, scene.note, text))


def open_scene(workspace: Workspace, scene: Scene) -> None:
    workspace.set("lecture", scene=workspace.lecture.merge([scene]))
    workspace.show("lecture", scene.place, scene.place_version)
