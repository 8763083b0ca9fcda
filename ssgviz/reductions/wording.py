"""How questions and sets of their vertices are written in sentences."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ssgviz.reductions.question import Question


def with_article(noun: str) -> str:
    return f"{'an' if noun[:1].lower() in 'aeiou' else 'a'} {noun}"


def asked(question: Question) -> str:
    """Return "is there a clique of size 3?"."""
    return f"is there {with_article(question.sought)}?"


def changed(changes: Sequence[str]) -> str:
    """Return what follows a title, so that a changed reduction cannot pass for the theorem's."""
    return f" (changed: {'; '.join(changes)})" if changes else ""


def has_unique_labels(question: Question, chosen: tuple[str, ...]) -> bool:
    """Return whether each of these has a label that no other vertex has."""
    labels = Counter(map(question.label, question.vertices))
    return all(labels[question.label(v)] <= 1 for v in chosen)


def braced(question: Question, chosen: tuple[str, ...], most: int = 8) -> str:
    """Return "{a, b}". Labels may repeat from gadget to gadget, and then ids stand in for them."""
    names = question.shape.spelled(
        question, chosen, question.label if has_unique_labels(question, chosen) else str
    )
    if len(names) > most:
        names[most - 1 :] = [f"and {len(names) - most + 1:,} more"]
    return "{" + ", ".join(names) + "}"
