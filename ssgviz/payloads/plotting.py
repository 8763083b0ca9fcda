"""What all our plotly figures share. They are plain data, since the static site has no plotly for Python.

Write a colour as "@name". `figure` fills it in from the light palette, and the browser swaps it when dark.
"""

from __future__ import annotations

from typing import Any

from ssgviz.layout.theme import PALETTES

_COLOURS = {f"@{name}": colour for name, colour in PALETTES["light"].items()}
_ENTITIES = {ord(sign): f"&#{ord(sign)};" for sign in "&<>@#$"}
_AXIS = {"gridcolor": "@rule", "zeroline": False, "fixedrange": True, "automargin": True}


def trace(kind: str = "scatter", /, **properties: Any) -> dict[str, Any]:
    return {"type": kind, "hoverinfo": "text", **properties}


def figure(traces: list[dict[str, Any]], **layout: Any) -> dict[str, Any]:
    """Return what `plotly.graph_objects.Figure` and plotly.js both take."""
    layout = {
        "margin": {"l": 8, "r": 8, "t": 6, "b": 8},
        "paper_bgcolor": "@page",
        "plot_bgcolor": "@page",
        "font": {"color": "@muted", "size": 11},
        "showlegend": False,
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "@text", "font": {"color": "@page"}},
        **layout,
        "xaxis": {**_AXIS, "showgrid": False, **layout["xaxis"]},
        **{name: {**_AXIS, **axis} for name, axis in layout.items() if name.startswith("yaxis")},
    }
    return {"data": _coloured(traces), "layout": _coloured(layout)}


def as_text(text: str) -> str:
    """Return a user's text so that it is not read as a tag, a formula or a colour."""
    return text.translate(_ENTITIES)


def _coloured(part: Any) -> Any:
    if isinstance(part, dict):
        return {key: _coloured(value) for key, value in part.items()}
    if isinstance(part, list | tuple):
        return [_coloured(value) for value in part]
    return _COLOURS.get(part, part) if isinstance(part, str) else part
