"""A graph too large to draw is shown by one connected part of it."""

from __future__ import annotations

from dataclasses import replace

from ssgviz.model import Instance, numbered
from ssgviz.model.columns import NO_COLUMNS
from ssgviz.story.story import Frame, Picture, Story

MAX_DRAWN_NODES, MAX_DRAWN_ARCS = 3_000, 12_000
_PART_NODES, _PART_ARCS = 80, 400


def drawable(instance: Instance) -> bool:
    return len(instance.nodes) <= MAX_DRAWN_NODES and len(instance.arcs) <= MAX_DRAWN_ARCS


def excerpt(story: Story, instance: Instance) -> Story:
    """Return the story of a whole instance with only the nodes around its first one drawn."""
    graph = numbered(instance).graph
    place: dict[int, int] = {}
    waiting, unseen = list[int](), iter(range(len(graph)))
    while len(place) < min(_PART_NODES, len(graph)):
        v = waiting.pop(0) if waiting else next(unseen)
        if v not in place:
            place[v] = len(place)
            waiting += [*graph.succ[v][:4], *graph.pred[v][:4]]
    arcs = [(place[u], place[v]) for u in place for v in graph.succ[u] if v in place][:_PART_ARCS]
    # Without columns it cannot be folded, which would give a part's totals as a group's.
    items = tuple(replace(story.picture.items[v], x=None, y=None, columns=NO_COLUMNS) for v in place)

    def cropped(frames: tuple[Frame, ...]) -> tuple[Frame, ...]:
        return tuple(
            replace(
                f,
                states="".join(f.states[v] for v in place),
                folded=(),
                arcs=(),
                badges={},
                question=None,
                bar=f.bar and replace(f.bar, segments=(), tried=()),
                about=tuple(place[v] for v in f.about if v in place),
            )
            for f in frames
        )

    why = (
        f"Only {len(items)} of the {len(graph):,} nodes are drawn: past {MAX_DRAWN_NODES:,} nodes or "
        f"{MAX_DRAWN_ARCS:,} arcs a drawing is too slow and too dense to read. "
        "All numbers are for the whole graph."
    )
    whole = story.guesses
    guesses = whole and replace(whole, replay=lambda number: cropped(whole.replay(number)))
    picture, note = Picture(items, tuple(arcs), unit=story.picture.unit), f"{why} {story.note}".strip()
    return replace(story, picture=picture, frames=cropped(story.frames), note=note, guesses=guesses)
