"""Points, curves, and a spatial index that finds the nodes in the way of a line or a box."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from ssgviz.layout.theme import NODE_HEIGHT

Point = tuple[float, float]
Link = tuple[int, int]

HALF_HEIGHT = NODE_HEIGHT / 2
STAGE = (760, 364)  # the player's drawing area in a window of 1366 × 657, in pixels
MOST_ROUTED = 1500  # with more arcs, none can be followed by eye, so all are drawn straight
_CELL_WIDTH, _CELL_HEIGHT = 120, 60
_CLEARANCE = 3  # between an arc and a box that it passes


def zoom(width: float, height: float) -> float:
    """Return the scale at which a drawing of this size fills the smallest stage."""
    return min(STAGE[0] / (width + 40), STAGE[1] / (height + 40))


def between(start: Point, end: Point, share: float = 0.5) -> Point:
    """Return the point that lies `share` of the way from `start` to `end`."""
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def pieces(start: Point, bends: Sequence[Point], end: Point) -> Iterator[tuple[Point, Point, Point]]:
    """Yield the quadratic pieces of a bent arc, each as its start, control point and end."""
    joints = [start, *(between(*pair) for pair in pairwise(bends)), end]
    return zip(joints, bends, joints[1:], strict=False)


def flattened(start: Point, bends: Sequence[Point], end: Point, steps: int = 3) -> list[Point]:
    """Return an arc as a polyline, with `steps` points for each quadratic piece."""
    points = [start]
    for (x0, y0), (x1, y1), (x2, y2) in pieces(start, bends, end):
        for step in range(1, steps + 1):
            t = step / steps
            a, b, c = (1 - t) * (1 - t), 2 * t * (1 - t), t * t
            points.append((a * x0 + b * x1 + c * x2, a * y0 + b * y1 + c * y2))
    return points if bends else [start, end]


def border(centre: Point, width: float, towards: Point, margin: float = 0) -> Point:
    """Return where the ray from a box's centre towards a point leaves the box, grown by `margin`."""
    reach = max(
        abs(towards[0] - centre[0]) / (width / 2 + margin),
        abs(towards[1] - centre[1]) / (HALF_HEIGHT + margin),
    )
    return between(centre, towards, 1 / reach) if reach else centre


def crossings(lines: Sequence[Sequence[Point]]) -> int:
    """Count the crossings among polylines, by trying every pair of segments."""

    def side(p: Point, q: Point, r: Point) -> float:
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    segments = [segment for line in lines for segment in pairwise(line)]
    return sum(
        side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
        for (a, b), (c, d) in combinations(segments, 2)
    )


class Obstacles:
    """The nodes' boxes, indexed by a grid. `work` counts the cells looked at, so callers can limit it."""

    def __init__(self) -> None:
        self.work = 0
        self._cells: dict[tuple[int, int], list[tuple[int, float, float, float]]] = {}

    @classmethod
    def of(cls, at: Mapping[int, Point], widths: Sequence[float]) -> Obstacles:
        obstacles = cls()
        for item, centre in at.items():
            obstacles.add(item, centre, widths[item])
        return obstacles

    def add(self, item: int, centre: Point, width: float) -> None:
        for cell in _covered(centre, width / 2 + _CLEARANCE, HALF_HEIGHT + _CLEARANCE):
            self._cells.setdefault(cell, []).append((item, *centre, width / 2))

    def is_free(self, centre: Point, width: float, gap: float, ignored: Collection[int] = ()) -> bool:
        """Return whether a box here would be at least `gap` from all others."""
        across, down = width / 2 + gap, HALF_HEIGHT + gap
        for cell in _covered(centre, across, down):
            for item, x, y, half in self._cells.get(cell, ()):
                if (
                    abs(x - centre[0]) < across + half
                    and abs(y - centre[1]) < down + HALF_HEIGHT
                    and item not in ignored
                ):
                    return False
        return True

    def free_spot(self, near: Point, width: float, gap: float, ignored: Collection[int] = ()) -> Point:
        """Return the free place closest to `near`, to within a step that grows with the distance."""
        spot, radius, turn = near, 0.0, 0
        while not self.is_free(spot, width, gap, ignored):
            if turn % 16 == 0:
                radius += 8 + radius / 24
            angle = turn * math.tau / 16 + radius * (radius > 100)  # far rings are turned, to find new gaps
            spot = round(near[0] + radius * math.cos(angle), 1), round(near[1] + radius * math.sin(angle), 1)
            turn += 1
        return spot

    def crossed(self, line: Sequence[Point], ends: Link) -> list[int]:
        """Return the nodes, other than the two `ends`, whose boxes a polyline touches."""
        found: list[int] = []
        cells, down, work = self._cells, HALF_HEIGHT + _CLEARANCE, 0
        for (x0, y0), (x1, y1) in pairwise(line):
            if y1 < y0:
                x0, y0, x1, y1 = x1, y1, x0, y0
            slope = (x1 - x0) / (y1 - y0) if y1 - y0 > 1e-6 else None
            row, last = int(y0 // _CELL_HEIGHT), int(y1 // _CELL_HEIGHT)
            left = x0
            while row <= last:
                right = x1 if row == last or slope is None else x0 + slope * ((row + 1) * _CELL_HEIGHT - y0)
                low, high = (left, right) if left < right else (right, left)
                for column in range(int(low // _CELL_WIDTH), int(high // _CELL_WIDTH) + 1):
                    work += 1
                    for item, x, y, half in cells.get((column, row), ()):
                        if y0 < y + down and y1 > y - down and item not in ends:
                            a = x0 if slope is None or y0 > y - down else x0 + slope * (y - down - y0)
                            b = x1 if slope is None or y1 < y + down else x0 + slope * (y + down - y0)
                            reach = half + _CLEARANCE
                            inside = (a < x + reach or b < x + reach) and (a > x - reach or b > x - reach)
                            if inside and item not in found:
                                found.append(item)
                left, row = right, row + 1
        self.work += work + len(line)
        return found


def _covered(centre: Point, across: float, down: float) -> list[tuple[int, int]]:
    x, y = centre
    return [
        (column, row)
        for column in range(int((x - across) // _CELL_WIDTH), int((x + across) // _CELL_WIDTH) + 1)
        for row in range(int((y - down) // _CELL_HEIGHT), int((y + down) // _CELL_HEIGHT) + 1)
    ]
