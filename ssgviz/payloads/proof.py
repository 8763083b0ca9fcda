"""What the player needs for proofs and terms, as JSON. player/proof.js has its shape."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ssgviz.payloads.network import network
from ssgviz.story import glossary
from ssgviz.story.story import Frame, Picture, ProofLine


def add_proofs(data: dict[str, Any], frames: Sequence[Frame]) -> None:
    """Add to a story's data. Lines and pictures recur, so each is sent once and frames give its number."""
    lines: dict[ProofLine, int] = {}
    pictures: dict[Picture, int] = {}
    for frame, packed in zip(frames, data["frames"], strict=True):
        if frame.proof:
            packed["proof"] = [lines.setdefault(line, len(lines)) for line in frame.proof]
        if frame.picture:
            packed["picture"] = pictures.setdefault(frame.picture, len(pictures))
        if frame.outlines:
            packed["outlines"] = [vars(outline) for outline in frame.outlines]
    data["proof"] = [vars(line) for line in lines]
    outlined = {frame.picture for frame in frames if frame.outlines}
    data["picture"] = data["picture"] | {"outlined": None in outlined}
    data["pictures"] = [network(picture) | {"outlined": picture in outlined} for picture in pictures]
    data["terms"] = glossary.TERMS
