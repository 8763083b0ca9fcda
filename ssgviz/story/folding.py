"""A picture folded by a column, such as Epic: one node for each text in that column."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, reduce

from ssgviz.model.amounts import add, plain, to_amount
from ssgviz.model.columns import merged_names
from ssgviz.story.story import Frame, Item, Picture, State

MOST_GROUPS = 30
_MOST_COLUMNS = 6
_MOST_IN_TWO_COLUMNS, _PITCH = 14, (280.0, 76.0)
_IN = State.KEY, State.IN, State.NEW


@dataclass(frozen=True)
class Folding:
    """`picture` has an item for each of `groups`, which hold the items of the unfolded picture."""

    picture: Picture
    groups: tuple[tuple[int, ...], ...]
    counted: tuple[tuple[int, ...], ...]  # the same, less what is done

    def frame(self, frame: Frame) -> Frame:
        """Return a frame of the unfolded picture as one of this, as browser/player/folded.js does."""
        counts = [(sum(frame.states[v] in _IN for v in group), len(group)) for group in self.counted]
        group_of = {v: g for g, group in enumerate(self.groups) for v in group}
        arcs = ((group_of[tail], group_of[head]) for tail, head in frame.arcs)
        return replace(
            frame,
            states="".join(
                State.IN if inside == size else State.FOCUS if inside else State.OPEN
                for inside, size in counts
            ),
            badges={g: f"{inside} of {size}" for g, (inside, size) in enumerate(counts) if inside},
            arcs=tuple(arc for arc in dict.fromkeys(arcs) if arc[0] != arc[1]),
            folded=(),
            outlines=(),
            legend=LEGEND,
        )


LEGEND = {State.IN: "all in the set", State.FOCUS: "some in the set", State.OPEN: "none in the set"}


@lru_cache(maxsize=16)
def foldings(picture: Picture) -> dict[str, Folding]:
    """Return a folding for each column that sorts the nodes into a few groups and is no number."""
    if picture.headings:  # groups would mix what stands side by side
        return {}
    items = [item for item in picture.items if not item.members]
    found: dict[str, Folding] = {}
    for column in merged_names(item.columns for item in items if item.columns):
        groups: dict[str, list[int]] = {}
        for v, item in enumerate(items):
            groups.setdefault(item.columns.get(column, ""), []).append(v)
        in_words = any(char.isalpha() for text in groups for char in text)
        if in_words and 1 < len(groups) <= min(MOST_GROUPS, len(items) // 2) and len(found) < _MOST_COLUMNS:
            found[column] = _folded(picture, column, groups)
    return found


def _folded(picture: Picture, column: str, groups: dict[str, list[int]]) -> Folding:
    done = set(picture.done)
    counted = tuple(tuple(v for v in group if v not in done) for group in groups.values())
    items = tuple(
        Item(
            text or f"no {column}",
            _total(picture.items[v].weight for v in group),
            value=_total(picture.items[v].value for v in group),
        )
        for text, group in zip(groups, counted, strict=True)
    )
    group_of = {v: g for g, group in enumerate(groups.values()) for v in group}
    arcs = dict.fromkeys((group_of[tail], group_of[head]) for tail, head in picture.arcs)
    between = tuple(arc for arc in arcs if arc[0] != arc[1])
    folded = Picture(_in_rows(items, between), between, unit=picture.unit)
    return Folding(folded, tuple(map(tuple, groups.values())), counted)


def _in_rows(items: Sequence[Item], arcs: Sequence[tuple[int, int]]) -> tuple[Item, ...]:
    """Place the groups in a block, the most needed lowest. Layers are too wide beside the plan's table."""
    tails, heads = (Counter(arc[end] for arc in arcs) for end in (0, 1))
    order = sorted(range(len(items)), key=lambda g: heads[g] - tails[g])
    across = 2 if len(items) <= _MOST_IN_TWO_COLUMNS else 3
    places = {g: divmod(place, across) for place, g in enumerate(order, -len(order) % across)}
    return tuple(
        replace(item, x=-places[g][1] * _PITCH[0], y=places[g][0] * _PITCH[1]) for g, item in enumerate(items)
    )


def _total(texts: Iterable[str]) -> str:
    amounts = [to_amount(text, "a weight") for text in texts if text]
    return plain(reduce(add, amounts)) if amounts else ""
