"""Opening each page of Learn: telling it, laying it out and packing it for the player, with nothing cached.

The peer is the same for the first screen's run. The browser's own drawing is not in these figures.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks._instances import sparse_dag
from benchmarks._table import Row, timed
from ssgviz import Instance, gallery
from ssgviz.narrators import runs
from ssgviz.payloads.player import payload, to_json
from ssgviz.teaching import lessons

TARGET = 0.5


def _open(page: str, instance: Instance | None = None, k: int | None = None) -> int:
    return len(to_json(payload(lessons.story(page, instance, k))))


def _run(example: str) -> str:
    return to_json(payload(runs.tell(gallery.load(example), gallery.suggested_run(example))))


def measure() -> Iterator[Row]:
    _run(gallery.names()[1])  # imports, which the app has paid for before Learn is opened
    peer, _ = timed(partial(_run, gallery.names()[0]))

    def row(work: str, seconds: float, note: str = "") -> Row:
        return Row(work, seconds, "s", peer, "the first screen's run", f"{TARGET} s", seconds <= TARGET, note)

    opened = sorted((*timed(partial(_open, page)), page) for page in lessons.PAGES)
    largest = max(size for _, size, _ in opened)
    yield row(f"the median of the {len(opened)} pages", opened[len(opened) // 2][0])
    yield row("the slowest page", opened[-1][0], f"{opened[-1][2]}; the largest is {largest / 1000:.0f} kB")
    yield row("Theorem 5 on a graph of 40 nodes", timed(partial(_open, "theorem-5", sparse_dag(40, 100)))[0])
    yield row("Algorithm 2 at its worst, k = 50", timed(partial(_open, "tight-2", None, 50))[0])
