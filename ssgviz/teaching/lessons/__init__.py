"""Learn: the paper's results, each argued on a live instance.

>>> story("theorem-4", k=1).title
'Theorem 4 · Algorithm 1: k/(k+1)'
"""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import Any

from ssgviz.model import Instance, Node, budget_of
from ssgviz.model.errors import InputError, quoted
from ssgviz.story.story import Story
from ssgviz.teaching.lessons.contents import PAGES, Page

__all__ = ["FIRST", "PAGES", "Page", "released_page", "story"]

FIRST = next(iter(PAGES))

# Version 1.0 saved a lesson as its place in this list. Any later place meant the scene list.
_RELEASED = (
    "two-rules", "four-problems", "lemma-2", "weak-condensing", "theorem-4", "tight-1", "tight-2",
    "proposition-2", "theorem-3", "proposition-3-printed", "proposition-4-printed",
)  # fmt: skip


def released_page(number: int) -> str | None:
    """Return the id of the page that replaced a numbered lesson, or None for the scene list."""
    return _RELEASED[number] if 0 <= number < len(_RELEASED) else None


@lru_cache(maxsize=64)
def story(page_id: str, instance: Instance | None = None, k: int | None = None) -> Story:
    """Return a page, on its own example or on `instance`. An InputError says why a graph does not suit.

    A page that takes no graph, or no k, ignores it.
    """
    if page_id not in PAGES:
        raise InputError(f"there is no page {quoted(page_id)} in Learn")
    page = PAGES[page_id]
    given: dict[str, Any] = {}
    if page.k is not None:
        given["k"] = page.k if k is None else k
        if given["k"] not in page.ks:
            raise InputError(f"k is {quoted(k)}, but this page takes a k from {page.ks[0]} to {page.ks[-1]}")
    if instance is not None and page.takes_graph:
        given["instance"] = _weights_only(instance, page)
    return replace(page.tell(**given), title=" · ".join(filter(None, [page.results, page.title])))


def _weights_only(instance: Instance, page: Page) -> Instance:
    """Return the instance without values or columns, which the paper does not have."""
    if not 2 <= len(instance.nodes) <= page.most_nodes:
        raise InputError(
            f"this page can show a graph of 2 to {page.most_nodes} nodes, "
            f"and yours has {len(instance.nodes):,}"
        )
    nodes = tuple(Node(node.id, node.weight, node.label, node.x, node.y) for node in instance.nodes)
    return Instance(nodes, instance.arcs, budget_of(instance))
