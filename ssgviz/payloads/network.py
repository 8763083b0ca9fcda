"""A picture as vis-network's nodes, edges and options, in plain data."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from ssgviz.layout.layout import Box, lay_out, spelled_out
from ssgviz.layout.theme import VALUE_KEY
from ssgviz.model.amounts import to_amount
from ssgviz.model.text import listed, shortened
from ssgviz.model.units import written
from ssgviz.story.folding import LEGEND, foldings
from ssgviz.story.story import Item, Picture

_TOOLTIP_COLUMNS = 5


def options() -> dict[str, Any]:
    """With no physics, nodes keep their places through a run unless the viewer drags them."""
    return {
        "physics": {"enabled": False},
        "layout": {"improvedLayout": False},
        "interaction": {"hover": True, "selectable": False, "zoomSpeed": 0.6},
    }


@lru_cache(maxsize=16)
def network(picture: Picture) -> dict[str, Any]:
    layout = lay_out(picture)
    nodes, edges = [], []
    for number, (item, box) in enumerate(zip(picture.items, layout.boxes, strict=True)):
        links = {key: value for key, value in (("members", item.members), ("related", item.related)) if value}
        spelled = spelled_out(picture, number, box)
        nodes.append(
            {"id": number, "shape": "custom", "name": item.name, "title": _tooltip(picture, item)}
            | _drawn(box)
            | links
            | ({} if item.share is None else {"share": round(item.share, 3)})
            | ({} if spelled is box else {"spelled": _drawn(spelled)})
        )
    for pairs, arrows in ((picture.arcs, {"arrows": "to"}), (picture.edges, {})):
        for tail, head in pairs:
            via = [[round(x, 1), round(y, 1)] for x, y in layout.bends.get((tail, head), ())]
            edges.append({"from": tail, "to": head, **arrows, **({"via": via} if via else {})})
    headings = [{"text": heading.text, "items": heading.items} for heading in picture.headings]
    folded = [
        {
            "column": column,
            "picture": network(one.picture),
            "groups": one.groups,
            "counted": one.counted,
            "legend": [*LEGEND.items()],
        }
        for column, one in foldings(picture).items()
    ]
    return {
        "nodes": nodes,
        "edges": edges,
        "options": options(),
        "headings": headings,
        "foldings": folded,
        "key": VALUE_KEY * any(item.value for item in picture.items),
    }


def _drawn(box: Box) -> dict[str, Any]:
    place = {key: round(getattr(box, key), 1) for key in ("x", "y", "width", "split")}
    return {"label": box.name, "weight": box.weight, **place}


def _tooltip(picture: Picture, item: Item) -> str:
    name = listed([picture.items[member].name for member in item.members], 12) or item.name
    weight = item.weight
    if weight and picture.unit is not None:
        weight = written(to_amount(weight, "a weight"), picture.unit, exact=True)
    numbers = f"weight {weight}, value {item.value}" if item.value else weight
    if item.share is not None:
        numbers += f", {'under 1%' if 0 < item.share < 0.005 else format(item.share, ',.0%')} of the budget"
    columns = [f"{shortened(column)}: {shortened(text, 60)}" for column, text in item.columns.items()]
    return "\n".join([f"{name}: {numbers}" if numbers else name, *columns[:_TOOLTIP_COLUMNS]])
