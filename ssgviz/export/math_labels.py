"""Setting labels such as $v_1$ as mathematics. TeX typesets them, and other figures show v₁."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from ssgviz.export.figure.latex import latex, prose_latex
from ssgviz.model.errors import InputError
from ssgviz.story.maths.notation import plain_text, prose
from ssgviz.story.story import Frame, Picture, Story

_MARK = (
    "\u2063"  # invisible, and of no width: it fences a label in, so that a caption's own letters stay text
)
_MARKED = re.compile(f"({_MARK}[^{_MARK}]*{_MARK})")


def has_formulas(story: Story) -> bool:
    return any(item.name.count("$") > 1 for item in story.picture.items)


def with_math(story: Story, for_tex: bool) -> tuple[Story, dict[str, str]]:
    """Return the story with those labels in Unicode, and the TeX of each. One that is no formula stays."""
    shown, formulas = {}, {}
    for name in {item.name for item in story.picture.items if "$" in item.name}:
        with suppress(InputError):
            words, fence = prose(name), _MARK * for_tex
            shown[name] = fence + plain_text(*words) + fence
            formulas[shown[name]] = prose_latex(words)
    if not shown:
        return story, {}
    labels = re.compile("|".join(map(re.escape, sorted(shown, key=len, reverse=True))))

    def text(written: str) -> str:
        return labels.sub(lambda found: shown[found[0]], written)

    def picture(old: Picture) -> Picture:
        return replace(old, items=tuple(replace(item, name=text(item.name)) for item in old.items))

    def frame(old: Frame) -> Frame:
        rows = tuple(replace(row, label=text(row.label)) for row in old.rows)
        return replace(
            old, caption=text(old.caption), rows=rows, picture=old.picture and picture(old.picture)
        )

    return replace(story, picture=picture(story.picture), frames=tuple(map(frame, story.frames))), formulas


def spelled(text: str, formulas: Mapping[str, str]) -> str:
    """Return a text's LaTeX, with the labels that `with_math` fenced in as formulas."""
    return "".join(formulas.get(piece) or latex(piece) for piece in _MARKED.split(text))
