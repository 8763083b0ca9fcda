"""A list of scenes as one file to present from: an HTML deck or Beamer slides."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext

from ssgviz.algorithms.task import Stop
from ssgviz.export.deck import Deck, DeckScene
from ssgviz.export.report import SILENT, Report
from ssgviz.model.errors import InputError
from ssgviz.session import documents, views
from ssgviz.session.jobs import StoppableJobs
from ssgviz.session.scenes import Scene
from ssgviz.session.wording import sentence
from ssgviz.story.place import opened
from ssgviz.story.story import Story

KINDS = (".html", ".tex")
SECONDS_FOR_SCENE = 20  # a scene mostly carries what its searches found, and then needs none


def write(
    scenes: Sequence[Scene],
    kind: str,
    stepping: bool,
    *,
    charts: bool = True,
    report: Report = SILENT,
    searching: Callable[[], AbstractContextManager[Stop]] = lambda: nullcontext(Stop(SECONDS_FOR_SCENE)),
) -> bytes:
    """Return the file of one of KINDS. `searching()` gives the Stop for one scene's searches."""
    known: dict[str, Story] = {}  # scenes that differ only in their step share a story, which is stored once
    shown = []
    for number, scene in enumerate(scenes, 1):
        report.progress(f"scene {number} of {len(scenes)}")
        key, remark = documents.digest(scene.key, dict(scene.found), scene.note * (scene.view == "slide")), ""
        try:
            if key not in known:
                with searching() as stop:
                    known[key] = views.tell(scene, StoppableJobs(stop))
                    remark = "Its search was stopped early." * stop()
            story = opened(known[key], scene.place_in(known[key]))
        except InputError as error:
            story, remark = views.story_of(stand_in(error)), sentence(error)
        if remark:
            report.about(f"scene {number}").warn(remark)
        shown.append(DeckScene(scene.note or story.title, story))
    if kind == ".tex":
        from ssgviz.export.beamer import deck_slides

        return deck_slides(Deck(shown, stepping), report).encode()
    from ssgviz.export.page import deck_page

    return deck_page(Deck(shown, stepping), charts).encode()


def stand_in(error: InputError) -> Scene:
    """Return a slide that says why a scene cannot be shown. Unlike an alert, a clicker gets past it."""
    text = f"# This scene cannot be shown\n{' '.join(sentence(error).replace('$', '').split())[:2000]}"
    return Scene("slide", settings={"text": text})
