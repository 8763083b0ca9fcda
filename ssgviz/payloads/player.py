"""A story as the JSON that the player reads; player/types.js has its shape. Weights go as text."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict
from functools import cache
from itertools import takewhile
from typing import Any

from ssgviz.layout import theme
from ssgviz.payloads import charts, libraries
from ssgviz.payloads.network import network
from ssgviz.payloads.proof import add_proofs
from ssgviz.story.decisions import decisions
from ssgviz.story.story import Bar, Frame, Picture, Story
from ssgviz.story.subject import subject_of


@cache
def theme_payload() -> dict[str, Any]:
    styles = {state.value: asdict(style) for state, style in theme.STYLES.items()}
    node = {"height": theme.NODE_HEIGHT, "font": theme.FONT_SIZE, "padding": theme.NODE_PADDING}
    states = {"inside": theme.INSIDE, "outside": theme.OUTSIDE}
    signs = {"valueSign": theme.VALUE_SIGN}
    sizes = {"sizes": asdict(theme.SIZES), "closeUp": asdict(theme.CLOSE_UP)}
    return {"palettes": theme.PALETTES, "styles": styles, **sizes, **node, **states, **signs}


def payload(story: Story) -> dict[str, Any]:
    """Return the story for the player."""
    data: dict[str, Any] = {
        "title": story.title,
        "note": f"{story.note} {story.tip}".strip(),
        "picture": libraries.through_pyvis(network(story.picture)),
        "frames": pack(story.frames, story.picture),
        "legend": list(story.legend.items()),
        "pseudocode": [vars(line) for line in story.pseudocode],
        "code": story.code,
        "foldable": story.foldable,
        "fork": story.fork,
        "chart": story.chart and libraries.through_plotly(story.chart),
        "theme": theme_payload(),
    }
    add_proofs(data, story.frames)
    if guesses := story.guesses:
        figures = {
            "within": libraries.through_plotly(charts.within_guess(guesses)),
            "search": libraries.through_plotly(charts.all_guesses(guesses)),
        }
        data["guesses"] = {"total": str(guesses.total), "budget": guesses.budget, **figures}
    return data


def place_payload(story: Story) -> dict[str, Any]:
    """Return where the player opens. A guess's number goes as text, since it may pass 2^53."""
    place = story.place
    guess = None if place.guess is None else str(place.guess)
    given = {
        "step": place.step,
        "guess": guess,
        "item": place.item,
        "runStep": place.run_step,
        "cell": place.cell,
        **vars(place.view),
    }
    return {
        "place": {key: value for key, value in given.items() if value is not None},
        "aside": pack(story.aside, story.picture) if story.aside else None,
    }


def pack(frames: Sequence[Frame], picture: Picture) -> list[dict[str, Any]]:
    """Return frames with what is empty left out, and what repeats the frame before it too."""
    packed = []
    for before, frame, decision in zip((None, *frames), frames, decisions(frames), strict=False):
        optional = {
            "bar": frame.bar and _bar(frame.bar, before.bar if before else None),
            "otherBar": frame.other_bar and _bar(frame.other_bar, before.other_bar if before else None),
            "names": (frame.picture or picture).names.spans_in(frame.caption),
            "decision": decision,
            "line": frame.line,
            "arcs": frame.arcs,
            "badges": dict(frame.badges),
            "rows": [{**vars(row), "cells": [vars(cell) for cell in row.cells]} for row in frame.rows],
            "question": frame.question and vars(frame.question),
            "guess": None if frame.guess is None else str(frame.guess),
            "legend": list(frame.legend.items()),
        }
        data: dict[str, Any] = {"act": frame.act, "caption": frame.caption} | {
            key: value for key, value in optional.items() if value
        }
        if (subject := subject_of(frame.picture or picture, frame)).items:
            data["about"] = vars(subject)
        if before is None or before.folded != frame.folded:
            data["folded"] = frame.folded
        packed.append(data | _states(before, frame))
    return packed


def _bar(bar: Bar, before: Bar | None) -> dict[str, Any]:
    """The first `kept` segments are those of the bar before."""
    pairs = zip(bar.segments, before.segments if before else (), strict=False)
    kept = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
    return {**vars(bar), "kept": kept, "segments": bar.segments[kept:]}


def _states(before: Frame | None, frame: Frame) -> dict[str, Any]:
    if before is None or len(frame.states) < 100 or before.picture is not frame.picture:
        return {"states": frame.states}
    changes: dict[str, list[int]] = {}
    for item, (old, new) in enumerate(zip(before.states, frame.states, strict=True)):
        if old != new:
            changes.setdefault(new, []).append(item)
    few = sum(map(len, changes.values())) * 5 < len(frame.states)
    return {"changes": changes} if few else {"states": frame.states}


def to_json(data: object) -> str:
    """Return JSON that is safe inside a script element, whatever the users' names hold."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
