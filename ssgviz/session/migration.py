"""Taking over what version 1 kept in the browser: one packed workspace, unsent edits and undo histories."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from ssgviz import formats, gallery
from ssgviz.formats import instance_file
from ssgviz.model import Instance
from ssgviz.model.errors import InputError
from ssgviz.session import documents, scenes
from ssgviz.session.graphs import example_id
from ssgviz.session.records import VERSION
from ssgviz.session.workspace import Workspace

_DAMAGED = "what the earlier version kept in this browser"


def take_released(workspace: Workspace, copies: Iterable[Mapping[str, Any]]) -> dict[str, Any] | None:
    """Make records of each copy that browser/store/released.js found, and return the last one's tab state.

    The browser keeps the originals, so nothing is lost even if one cannot be read.
    """
    state, failure = None, None
    for copy in copies:
        if copy["mark"] not in workspace.records:
            workspace.records.set(copy["mark"], taken=True)
            try:
                with documents.reading(_DAMAGED):
                    state = _take(workspace, documents.unpack(copy["text"]), copy["edits"], copy["histories"])
            except InputError as error:
                failure = error
    if failure:
        raise failure
    return state


def _take(
    workspace: Workspace, saved: dict[str, Any], edits: list[Any], histories: list[Any]
) -> dict[str, Any]:
    saved_graphs = {str(name): instance_file.from_document(document) for name, document in saved["shelf"]}
    fields: dict[str, dict[str, Any]] = {name: {} for name in saved_graphs}
    for edit in edits:
        saved_graphs.setdefault(edit["target"], Instance((), title=edit["target"]))
        budget = {"budget": edit["budget"]} if edit["budget"] else {}
        fields[edit["target"]] = {"drawing": {"graph": edit["graph"], "faults": 0}, **budget}
    for name, present, rest in histories:
        # Version 1 kept more histories than graphs, so one may be all that is left of a drawing.
        if name not in saved_graphs and rest["past"]:
            with suppress(InputError):
                saved_graphs[name], fields[name] = _drawn(present), {}
        if name in saved_graphs:
            fields[name]["history"] = {"present": present, **rest}

    ids = {
        name: _record_id(name, instance, fields[name].get("drawing"))
        for name, instance in saved_graphs.items()
    }
    source = saved["source"]
    opened = ids.get(source, example_id(source if source in gallery.names() else gallery.names()[0]))
    for name, instance in saved_graphs.items():
        if ids[name] not in workspace.records:  # the tab's copy and the browser's mostly hold the same graphs
            workspace.records.set(ids[name], **workspace.graphs.fields_of(instance, name) | fields[name])
    if source in ids or source in gallery.names():
        workspace.records.set(opened, budget=fields.get(source, {}).get("budget", str(saved["budget"])))
        workspace.records.set(opened, marks={"pin": saved["pinned"], "ban": saved["banned"]})
    if saved["scenes"]:
        workspace.lecture.merge(scenes.read_list(saved["scenes"].encode(), "the scene list"))

    from ssgviz.session.views import reductions
    from ssgviz.teaching import lessons

    page = lessons.released_page(abs(int(saved["lesson"])))
    view = str(saved["view"]).lower()
    return {
        "version": VERSION,
        "view": "lecture" if view == "learn" and page is None else view,
        "graph": opened,
        "options": saved["options"],
        "settings": {
            "learn": {"page": page} if page else {},
            "reductions": reductions.take_released(workspace, saved["reduction"]),
        },
    }


def _record_id(name: str, instance: Instance, drawing: object) -> str:
    """Return an id that is the same whichever tab takes this graph over."""
    return f"graph:{documents.digest(name, documents.graph_digest(instance), drawing)}"


def _drawn(packed: str) -> Instance:
    """Return the graph of a drawing as browser/editor/drawing.js packs it, less its faulty lines."""
    lines = [line for line in json.loads(packed)[0] if isinstance(line, str)]
    return formats.parse("\n".join(lines), "drawing.txt").instance()
