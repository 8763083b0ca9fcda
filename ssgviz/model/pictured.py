"""What shows itself as a picture in a notebook. export/notebook.py says how each kind is drawn."""

from __future__ import annotations

from functools import singledispatch


@singledispatch
def picture_of(thing: object) -> str | None:
    """Return an SVG document, or None for the notebook to show text."""
    return None


class Pictured:
    def _repr_svg_(self) -> str | None:
        return picture_of(self)
