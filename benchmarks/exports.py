"""Decks and GIFs, in process.

The first deck has 30 different runs of 30 nodes with k = 2, so no two scenes share a story. The second has a
scene from each page of Learn, and slides for the rest. Both hold every step. A GIF's peer is Pillow's own
`save` of the finished frames, with no drawing at all. The large GIF is timed from the command line.
"""

from __future__ import annotations

import io
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import cycle
from pathlib import Path

from PIL import Image, ImageSequence

from benchmarks._instances import sparse_dag
from benchmarks._table import Row, in_process, timed
from ssgviz import Problem, formats
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import NEVER
from ssgviz.export.gif import gif
from ssgviz.narrators import runs
from ssgviz.session.scenes import Scene
from ssgviz.session.views import deck
from ssgviz.teaching import lessons

_SCENES = 30


def measure() -> Iterator[Row]:
    instance = sparse_dag(30)
    budgets = [instance.with_budget(f"{share}%") for share in range(20, 20 + _SCENES)]
    pages = [Scene("learn", settings={"page": page}) for page in lessons.PAGES]
    slides = [Scene("slide", settings={"text": f"$k = {number}$"}) for number in range(_SCENES)]
    decks = {
        "runs": [Scene("watch", each, methods.choose(p, k=2)) for each, p in zip(budgets, cycle(Problem))],
        "proofs and slides": [*pages, *slides][:_SCENES],
    }
    for name, scenes in decks.items():
        seconds, page = timed(partial(deck.write, scenes, ".html", False))
        size, note = len(page) / 1e6, f"written in {seconds:.1f} s"
        yield Row(f"a deck of {_SCENES} {name}", size, "MB", target="8 MB", met=size < 8, note=note)

    for problem in Problem:
        story = runs.full_story(instance, methods.choose(problem, k=2), NEVER)
        seconds, film = timed(partial(gif, story), 3)
        work, note = f"a GIF of 30 nodes, {problem.short_name}", f"{len(story.frames)} steps"
        yield Row(work, seconds, "s", _saving(film), "Pillow's save alone", "1 s", seconds <= 1, note)

    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "large.json").write_bytes(formats.write(sparse_dag(3000), ".json"))
        words = "-m", "ssgviz", "export", str(path), "--k", "0", "-o", str(path.with_suffix(".gif"))
        seconds, megabytes, said = in_process(*words)
        yield Row("a GIF of 3,000 nodes", seconds, note=f"{megabytes:.0f} MB. {said.strip()}")


def _saving(film: bytes) -> float:
    first, *rest = (frame.convert("RGB") for frame in ImageSequence.Iterator(Image.open(io.BytesIO(film))))
    first = first.quantize()
    rest = [frame.quantize(palette=first, dither=Image.Dither.NONE) for frame in rest]
    return timed(lambda: first.save(io.BytesIO(), "GIF", save_all=True, append_images=rest))[0]
