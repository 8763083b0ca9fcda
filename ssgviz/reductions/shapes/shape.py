"""What the built-in shapes share."""

from __future__ import annotations

from collections.abc import Mapping

from ssgviz.model import Instance, Node
from ssgviz.model.errors import InputError
from ssgviz.reductions.question import Fields, Shape


class TextShape(Shape):
    """A shape that is no graph, and so is read only from its own notation."""

    rigid = True

    def from_instance(self, instance: Instance, weighted: bool) -> Fields:
        raise InputError(f"a graph cannot be read as {self.name}, which are written like {self.notation}")


def letters(n: int) -> list[str]:
    """Return n ids: a, b, c and so on, or numbered ones if the alphabet is too short."""
    return [chr(ord("a") + i) if n <= 26 else f"i{i + 1}" for i in range(n)]


def drawn(places: Mapping[str, tuple[float, float]]) -> dict[str, Node]:
    """Return the `drawing` of an example, from places on a coarse grid."""
    return {v: Node(v, 0, None, 60 * x, 60 * y) for v, (x, y) in places.items()}
