"""The time to lay a graph out, and how large its text is on a stage of 760 × 440 pixels.

Each layout is timed once, with nothing cached. The peer is Graphviz's `dot`, given boxes of the same
sizes and gaps and timed as a whole process, for at most 20 s. Without it, the peer is networkx's
`multipartite_layout`, which neither untangles nor routes arcs. Crossings are counted on the drawn curves.
"""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterator

import networkx

from benchmarks._instances import oriented_tree, sparse_dag
from benchmarks._table import Row, timed
from ssgviz.layout.layout import Layout, lay_out
from ssgviz.layout.placing.geometry import Point, border, crossings, flattened, zoom
from ssgviz.layout.theme import FONT_SIZE, NODE_HEIGHT
from ssgviz.story.display import Display
from ssgviz.story.story import Picture

_PATIENCE = 20
_COUNTED = 100  # nodes up to which crossings are counted


def measure() -> Iterator[Row]:
    for work, instance in (
        ("sparse DAG, 30 nodes", sparse_dag(30)),
        ("oriented tree, 60 nodes", oriented_tree(60)),
        ("sparse DAG, 100 nodes", sparse_dag(100)),
        ("sparse DAG, 300 nodes", sparse_dag(300)),
        ("sparse DAG, 2,000 nodes", sparse_dag(2000)),
    ):
        picture = Display(instance).picture
        seconds, layout = timed(lambda picture=picture: lay_out(picture))
        peer, name, theirs = _dot(picture, layout) if shutil.which("dot") else _networkx(picture)
        note = _looks(_size(layout), _curves(picture, layout), len(picture.items)) + theirs
        yield Row(work, seconds, "s", peer, name, note=note)
    yield Row("the same 2,000 nodes again", timed(lambda: lay_out(picture))[0], note="cached")


def _looks(size: Point, curves: list[list[Point]], nodes: int) -> str:
    return f"text {FONT_SIZE * zoom(*size):.1f} px" + (
        f", {crossings(curves)} crossings" if nodes <= _COUNTED else ""
    )


def _size(layout: Layout) -> Point:
    spots = [
        (b.x + side * b.width / 2, b.y + side * NODE_HEIGHT / 2) for b in layout.boxes for side in (-1, 1)
    ]
    xs, ys = zip(*spots, *(point for bends in layout.bends.values() for point in bends), strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def _curves(picture: Picture, layout: Layout) -> list[list[Point]]:
    curves = []
    for arc in picture.arcs:
        tail, head = (layout.boxes[v] for v in arc)
        line = [(tail.x, tail.y), *layout.bends.get(arc, ()), (head.x, head.y)]
        start, end = border(line[0], tail.width, line[1]), border(line[-1], head.width, line[-2])
        curves.append(flattened(start, line[1:-1], end, 2))
    return curves


def _dot(picture: Picture, layout: Layout) -> tuple[float, str, str]:
    lines = [
        f'ranksep=0.35; nodesep=0.25; node [shape=box, fixedsize=true, label="", height={NODE_HEIGHT / 72}]'
    ]
    lines += [f"{v} [width={box.width / 72}]" for v, box in enumerate(layout.boxes)]
    lines += [f"{tail} -> {head}" for tail, head in picture.arcs]
    source = "digraph {" + "\n".join(lines) + "}"
    try:
        seconds, plain = timed(
            lambda: subprocess.check_output(
                ["dot", "-Tplain"], input=source, encoding="utf-8", timeout=_PATIENCE
            )
        )
    except subprocess.TimeoutExpired:
        return _PATIENCE, "dot, stopped unfinished", ""
    records = [line.split() for line in plain.replace("\\\n", "").splitlines()]
    curves = []
    for record in (record for record in records if record[0] == "edge"):
        points = [complex(float(record[4 + 2 * i]), float(record[5 + 2 * i])) for i in range(int(record[3]))]
        curve = points[:1]
        for a, b, c, d in (points[i : i + 4] for i in range(0, len(points) - 1, 3)):
            curve += [
                (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
                for t in (1 / 3, 2 / 3, 1)
            ]
        curves.append([(point.real, point.imag) for point in curve])
    size = float(records[0][2]) * 72, float(records[0][3]) * 72
    return seconds, "dot", f"; dot: {_looks(size, curves, len(picture.items))}"


def _networkx(picture: Picture) -> tuple[float, str, str]:
    graph = networkx.DiGraph(picture.arcs)
    seconds, _ = timed(
        lambda: networkx.multipartite_layout(graph, dict(enumerate(networkx.topological_generations(graph))))
    )
    return seconds, "networkx", ""
