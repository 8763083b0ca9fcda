"""Kinds of arcs, from their colour, style, label or type: those that differ may mean different things.

`apt-cache dotty` draws a conflict as a green edge, for one. So looks that differ become kinds of arcs, which
can be left out, and numbers on arcs, which are never weights, get a notice.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from ssgviz.formats.attributes import WEIGHT_WORD
from ssgviz.formats.draft import NO_NEED, Draft
from ssgviz.formats.parsing.numerals import looks_numeric
from ssgviz.model.errors import quoted
from ssgviz.model.text import counted, listed

# In the order in which they make up a kind's name.
TRAITS = (
    "type",
    "kind",
    "relation",
    "relationship",
    "interaction",
    "label",
    "color",
    "style",
    "arrowhead",
    "dir",
)
_USUAL = {"", "solid", "line", "normal", "standard", "forward", "black", "#000000", "#000"}
_AMOUNT = re.compile("value|size|length|capacity|distance|lag|label", re.IGNORECASE)
_MOST_KINDS = 12  # more values than this tell single arcs apart, not kinds
_POINTING = {"standard", "delta", "white_delta", "plain", "concave", "convex", "short"}  # of yEd's arrowheads


class Looks:
    """A reader adds arcs with attributes through this, and calls `name_kinds` before it drops any."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._numbers: dict[tuple[tuple[str, str], ...], int] = {(): 0}  # of the different looks
        self._of_arcs: dict[int, int] = {}  # by position; a plain arc has no entry
        self._amounts: dict[str, None] = {}  # the names of numbers on arcs
        self._turned: dict[str, list[int]] = {}

    def add_arc(
        self, tail: str, head: str, place: int, attributes: Mapping[str, object] | None = None
    ) -> None:
        if attributes and (number := self._number(attributes)):
            self._of_arcs[len(self._draft.arcs)] = number
            if attributes.get("dir") == "none":  # DOT draws it with no arrowhead
                self._draft.edges.add((tail, head))
        self._draft.add_arc(tail, head, place)

    def add_as_drawn(
        self, source: str, target: str, place: int, attributes: Mapping[str, object], heads: tuple[str, str]
    ) -> None:
        """Add an edge of yEd's, where nobody sees which end is the source. `heads` are its two arrowheads."""
        backward, forward = (head in _POINTING for head in heads)
        if odd := [head for head in heads if head not in ("none", "standard")]:
            attributes = {**attributes, "arrowhead": " and ".join(odd)}
        if forward or not backward:
            self.add_arc(source, target, place, attributes)
        if backward:
            self.add_arc(target, source, place, attributes)
            how = "at both ends, and was read both ways" if forward else "backward, and was read as it points"
            self._turned.setdefault(how, [0, place])[0] += 1
        if heads == ("none", "none"):
            self._draft.edges.add((source, target))

    def name_kinds(self) -> None:
        draft = self._draft
        for how, (count, place) in self._turned.items():
            more = f" So were {count - 1:,} more." if count > 1 else ""
            draft.notices.append(f"The edge in line {place} has its arrowhead {how}.{more}")
        used = {*self._of_arcs.values(), *([0] if len(self._of_arcs) < len(draft.arcs) else [])}
        looks = {number: dict(look) for look, number in self._numbers.items() if number in used}
        telling = []
        for trait in TRAITS:
            values = {look.get(trait, "") for look in looks.values()}
            if len(values) > _MOST_KINDS:
                draft.notices.append(
                    f"The arcs differ in {trait}, in {counted(len(values), 'way')} such as "
                    f"{quoted(max(values))}; all were read alike."
                )
            elif len(values) > 1 or any(map(NO_NEED.search, values)):
                telling.append(trait)
        if telling:
            names = {
                number: ", ".join(dict.fromkeys(look[trait] for trait in telling if trait in look))
                for number, look in looks.items()
            }
            draft.set_kinds(names[self._of_arcs.get(arc, 0)] for arc in range(len(draft.arcs)))
        if self._amounts:
            found = listed(list(map(quoted, self._amounts)))
            draft.notices.append(f"The numbers on the arcs ({found}) were not used: weights are on nodes.")

    def _number(self, attributes: Mapping[str, object]) -> int:
        look = []
        for name, value in attributes.items():
            trait = name.lower()
            if trait in TRAITS and isinstance(value, str) and not (trait == "label" and looks_numeric(value)):
                if (text := " ".join(value[:100].split())).lower() not in _USUAL:
                    look.append((trait, text))
            elif name not in self._amounts and len(self._amounts) < _MOST_KINDS and _is_amount(name, value):
                self._amounts[name] = None
        return self._numbers.setdefault(tuple(look), len(self._numbers))


def _is_amount(name: str, value: object) -> bool:
    """A 1 does not count: many tools write it on every arc."""
    return value not in (1, "1", "1.0") and _may_be_amount(name) and looks_numeric(value)


@lru_cache(maxsize=100)
def _may_be_amount(name: str) -> bool:
    return bool(_AMOUNT.fullmatch(name) or WEIGHT_WORD.search(name))


def drop_second_mentions(draft: Draft) -> None:
    """In a simple undirected graph, b -- a after a -- b is the same edge, and no arc back."""
    first: dict[frozenset[str], str] = {}
    keep = [first.setdefault(frozenset(arc), arc[0]) == arc[0] for arc in draft.arcs]
    if not all(keep):
        draft.keep_arcs(keep)
        draft.notices.append(
            f"Left out {counted(keep.count(False), 'edge')} written a second time, from the other end."
        )
