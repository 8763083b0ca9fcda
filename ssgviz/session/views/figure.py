"""A live figure for another page: a scene's player, and the inputs that its author leaves open.

Its link holds the figure's first screen as well as its scene, so it plays before Python has started.
The browser's side is browser/site/figure.js.
"""

from __future__ import annotations

import html
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from urllib.parse import urlencode

from ssgviz import payloads
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import Stop
from ssgviz.model import has_values
from ssgviz.model.errors import InputError
from ssgviz.payloads.player import to_json
from ssgviz.session import documents, drawing, scenes, views
from ssgviz.session.controls import Choice, Input, Page, Widget, as_json, flattened
from ssgviz.session.graphs import stored_options
from ssgviz.session.jobs import StoppableJobs
from ssgviz.session.scenes import Scene
from ssgviz.session.workspace import Launch, Workspace

_GRAPH = "graph:figure"  # the same in the stored screen, where a weight may be dragged before Python starts
_WIDTHS = {"k": 150, "budget": 150, "problem": 280, "rule": 220}
_LABELS = {"k": "k", "budget": "Budget", "problem": "Problem", "rule": "Rule"}
_INPUTS_HEIGHT = 50
_SECONDS_TO_TELL = 3
_MOST_STORED_CHARACTERS = 300_000


@cache
def frames_version() -> str:
    """Return what changes with the code that writes frames. A site plays only stored frames like its own."""
    files = sorted(Path(payloads.__file__).parent.glob("*.py"))
    return documents.digest([file.read_text(encoding="utf-8") for file in files])


def inputs_of(scene: Scene) -> dict[str, str]:
    """Return the inputs that can be left open, with their names."""
    if scene.view not in ("watch", "plan") or not scene.instance:
        return {}
    watched = scene.view == "watch"
    takes = methods.METHODS[scene.options.method].takes if watched else ()
    drawn = {"graph": "Weights and drawing"} if watched and not drawing.obstacle(scene.instance) else {}
    return drawn | {key: name for key, name in _LABELS.items() if key in (*takes, "budget", "problem")}


def check_address(address: str) -> None:
    if not address.startswith(("https://", "http://")):
        raise InputError("the address must start with https:// or http://")


def iframe(address: str, scene: Scene, inputs: Collection[str], title: str) -> str | None:
    """Return the HTML that shows the scene from the site at `address`, or None if it is too large."""
    if not (link := scenes.link(address.partition("#")[0], scene)):
        return None
    parameters = {"embed": "1", "inputs": " ".join(inputs)}
    parameters["frames"] = _first_screen(scene, parameters)
    source = html.escape(f"{link}&{urlencode({name: text for name, text in parameters.items() if text})}")
    looks = 'width="720" height="480" style="max-width:100%;border:0" loading="lazy"'
    return f'<iframe title="{html.escape(title)}" {looks} src="{source}"></iframe>'


def begin(workspace: Workspace, scene: Scene, parameters: Mapping[str, str]) -> None:
    workspace.figure = [name for name in parameters.get("inputs", "").split() if name in inputs_of(scene)]
    if scene.instance:
        marks = {kind: getattr(scene.options, kind) for kind in methods.MARKS}
        fields = workspace.graphs.fields_of(scene.instance, scene.instance.title or "the figure", marks)
        fields["options"] = stored_options(scene.options) | {"valued": has_values(scene.instance)}
        untouched = {name: value for name, value in fields.items() if not workspace.records.has(_GRAPH, name)}
        workspace.records.set(_GRAPH, **untouched)
        workspace.only_graph = _GRAPH
    views.open_scene(workspace, scene)
    if workspace.jump:
        workspace.jump.token = "figure"  # or the player would go back there once Python has started


def reduced(page: Page, inputs: Collection[str]) -> Page:
    """Return a view's page with only its player and the open inputs."""
    stage = next((c for c in flattened(page.body) if isinstance(c, Widget) and c.key == "stage"), None)
    if stage is None:
        return Page(page.body)
    player_data = {name: part for name, part in stage.data.items() if name != "table"}
    data = {
        **player_data,
        **dict.fromkeys(("picks", "explains", "points", "leaves"), False),
        "invitation": "",
    }
    if live := data["live"]:
        closed = {part: None for name, part in (("graph", "editing"), ("k", "k")) if name not in inputs}
        data["live"] = live | closed | {"compares": False, "picks": False}
        data["invitation"] = "Drag a weight to change it." * ("graph" in inputs)
    shown = [
        replace(c, style="list") if isinstance(c, Choice) else c
        for c in flattened(page.sidebar)
        if isinstance(c, Input) and c.key in inputs
    ]
    fields = [replace(c, label=_LABELS[c.key], hint="", help="", width=_WIDTHS[c.key]) for c in shown]
    player = replace(stage, kind="player", data=data, below=_INPUTS_HEIGHT if inputs else 4)
    return Page([player], status=fields, outdated=page.outdated)


def _first_screen(scene: Scene, parameters: Mapping[str, str]) -> str:
    """Return it packed, or nothing if it is slow to make or large: the figure then waits for Python."""
    stop = Stop(_SECONDS_TO_TELL)
    workspace = Workspace(StoppableJobs(stop), Launch(static=True))
    begin(workspace, scene, parameters)
    screen = {
        "version": frames_version(),
        "page": as_json(reduced(views.show(workspace), workspace.figure or ())),
    }
    packed = documents.pack_bytes(to_json(screen).encode())
    return "" if stop() or len(packed) > _MOST_STORED_CHARACTERS else packed
