"""A figure's close-up, which is laid out by the screen's own code, layout/closeup.js."""

from __future__ import annotations

import json
import sys
from dataclasses import dataclass, replace
from functools import lru_cache

from ssgviz.browser import assets
from ssgviz.layout.layout import Box, Layout
from ssgviz.layout.placing.geometry import Link
from ssgviz.payloads.network import network
from ssgviz.payloads.player import theme_payload
from ssgviz.story.story import Frame, Heading, Item, Picture
from ssgviz.story.subject import subject_of


@dataclass(frozen=True)
class CloseUp:
    """A picture of its own, with its layout and frame. `items` says which of the whole picture's it shows.

    The arcs in `indirect` stand for paths through nodes that are left out.
    """

    items: tuple[int, ...]
    picture: Picture
    layout: Layout
    frame: Frame
    title: str
    indirect: tuple[Link, ...]


def close_up(picture: Picture, frame: Frame, width: float, height: float) -> CloseUp | None:
    """Return as much of the frame's subject as can be read in so many pixels, or None if it has none."""
    if not (subject := subject_of(picture, frame)).items:
        return None
    whole, badges = network(picture), dict(frame.badges)
    request = {
        "picture": {"nodes": whole["nodes"], "edges": whole["edges"]},
        "frame": {"states": frame.states, "folded": frame.folded, "arcs": frame.arcs, "badges": badges},
        "sides": whole["headings"] if frame.other_bar else [],
        "subject": vars(subject),
        "title": "This step",
        "pane": {"width": width, "height": height},
        "theme": theme_payload(),
    }
    near = json.loads(_laid_out(json.dumps(request)))
    nodes, own = near["nodes"], near["frame"]
    edges = {(edge["from"], edge["to"]): edge for edge in near["edges"]}
    return CloseUp(
        tuple(node["whole"] for node in nodes),
        Picture(
            tuple(Item(node["label"], share=node.get("share")) for node in nodes),
            tuple(link for link, edge in edges.items() if "arrows" in edge),
            tuple(link for link, edge in edges.items() if "arrows" not in edge),
            headings=tuple(Heading(side["text"], tuple(side["items"])) for side in near["headings"]),
        ),
        Layout(
            tuple(Box(n["x"], n["y"], n["width"], n["split"], n["label"], n["weight"]) for n in nodes),
            {link: tuple(map(tuple, edge["via"])) for link, edge in edges.items()},
        ),
        replace(
            frame,
            states=own["states"],
            arcs=tuple(map(tuple, own["arcs"])),
            badges={int(v): text for v, text in own["badges"].items()},
            folded=(),
        ),
        near["title"],
        tuple(link for link, edge in edges.items() if edge["dashes"]),
    )


@lru_cache(maxsize=4)  # a GIF draws a step several times as groups glide
def _laid_out(request: str) -> str:
    """JSON in and out. The request holds users' text, so it is an argument and never part of the script."""
    lay_out = assets.bundle("../layout/closeup.js", "closeUpOf")
    function = f"((request) => JSON.stringify({lay_out}(JSON.parse(request))))"
    if sys.platform == "emscripten":  # the site, where the browser is the engine
        from pyodide.code import run_js

        return str(run_js(function)(request))
    import dukpy

    return str(dukpy.evaljs(f"{function}(dukpy.request)", request=request))
