"""The player, as a control. Its other half is browser/app/stage.js."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ssgviz.payloads.player import payload, place_payload, to_json
from ssgviz.session.controls import Widget
from ssgviz.session.scenes import FIRST_AS_NOW, VERSION, Scene, converted
from ssgviz.session.views import share
from ssgviz.session.workspace import Jump, Workspace
from ssgviz.story.place import opened
from ssgviz.story.story import Place, Story, View


def stage(
    workspace: Workspace,
    scene: Scene,
    story: Story,
    *,
    name: str = "",
    below: int = 16,
    paged: bool = False,
    invitation: str = "",
    on_pick: Callable[[int], object] | None = None,
    on_point: Callable[[str], object] | None = None,
    on_leave: Callable[[int], object] | None = None,
    live: dict[str, Any] | None = None,
    on_live: Callable[[dict[str, Any]], object] | None = None,
) -> Widget:
    """Return the player for a scene's story. A screen has one.

    The browser remembers the player's place under `name`, by default the scene's key. `on_pick(item)` gets
    clicks on items, `on_point(customdata)` clicks in a story's chart, and `on_leave(direction)` a step past
    either end. With `paged`, a clicker leaves the story in place of stepping through it. `invitation`
    follows the caption and says what a click does. It is no part of the story, which is also exported.
    `live` makes it a stage that keeps its place as the story changes, and `on_live` gets its other events.
    """
    jobs, name = workspace.jobs, name or scene.key
    if story.stopped:
        workspace.keep_stopped(scene, story.found)
    packed = jobs.remembered("stage", story, lambda: to_json(payload(story)))

    def opened_at(slot: str, place: Place) -> dict[str, Any]:
        return jobs.remembered(slot, (story, place), lambda: place_payload(opened(story, place)))

    jump = workspace.jump
    if jump and jump.scene not in ("", name):
        jump = workspace.jump = None
    elif jump:
        jump.scene = name
    waiting = next((job for job in jobs.on_screen if not job.done and job.label), None)

    def on_event(event: dict[str, Any]) -> object:
        kind = event["kind"]
        if kind == "leave":
            workspace.memory["turns"] = workspace.memory.get("turns", 0) + 1  # the player waits for this
            if on_leave:
                on_leave(1 if event["direction"] > 0 else -1)
        elif kind == "pick" and on_pick and event["items"] == len(story.picture.items):
            on_pick(int(event["item"]))  # the next of a burst of clicks may come from the story before
        elif event["name"] != name:
            return None
        elif kind == "aside":
            return place_payload(opened(story, _place(event["place"])))
        elif kind == "point" and on_point:
            on_point(str(event["point"]))
        elif kind == "prompt" and waiting:
            jobs.start(waiting) if waiting.warning else waiting.cancel()
        elif kind == "share":
            begin_sharing(workspace, scene, story, event)
        elif on_live:
            return on_live(event)
        return None

    data = {
        "name": name,
        "story": packed,
        "start": opened_at("start", story.place),
        "jump": jump
        and {"token": _token(jump, story), **opened_at("jump", converted(jump.place, jump.version, story))},
        "prompt": waiting
        and ([waiting.warning, "Start"] if waiting.warning else [f"{waiting.label}…", "Stop"]),
        "growing": any(seen != "done" for seen in jobs.on_screen.values()),
        "turns": workspace.memory.get("turns", 0),
        "paged": paged,
        "invitation": invitation,
        "picks": bool(on_pick),
        "explains": bool(story.explain),
        "points": bool(on_point),
        "leaves": bool(on_leave),
        "live": live,
    }
    return Widget("stage", "player", data, on_event, below)


def begin_sharing(workspace: Workspace, scene: Scene, story: Story, event: dict[str, Any]) -> None:
    """Open the Share dialog at the place that the player's event names."""
    shared = replace(scene, place=_place(event["place"]), place_version=VERSION, found=story.found)
    share.begin(workspace, shared, story, list(map(str, event["unshared"])))


def _token(jump: Jump, story: Story) -> str:
    """A place of an earlier version is known only once the run is, so the player then goes there again."""
    return f"{jump.token} {story.result is None}" if jump.version < FIRST_AS_NOW else jump.token


def _place(sent: dict[str, Any]) -> Place:
    """Return the place that the player sent: the inverse of `place_payload`."""
    guess, item, cell = sent.get("guess"), sent.get("item"), sent.get("cell")
    return Place(
        abs(int(sent.get("step", 0))),
        None if guess is None else abs(int(guess)),
        None if item is None else abs(int(item)),
        abs(int(sent.get("runStep", 0))),
        cell and (abs(int(cell[0])), abs(int(cell[1]))),
        View(str(sent.get("fold", "")), bool(sent.get("whole")), sent.get("closeUp")),
    )
