"""One table of the tree programme as frames: the merges on the way up, and the trace on the way down."""

from __future__ import annotations

import copy
from dataclasses import replace
from typing import Any

from ssgviz.algorithms.trees.rooting import Link, Merge
from ssgviz.algorithms.trees.states import OUTSIDE, moves
from ssgviz.algorithms.trees.table import Table, TraceStep, merged
from ssgviz.model import Problem
from ssgviz.model.text import counted
from ssgviz.narrators.trees.strips import MOST_CELLS, Strip, Strips
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, Prediction, Row, State

_NODES_TOLD_SLOWLY = 12  # up to here, each merge has a frame for the rule and one for the sums
_MERGES_PLAYED, _FIRST_MERGES = 48, 4
NODES_WITH_SETS = 100
_BYTES_IN_CELLS = 280_000
_LONGEST_CAPTION = 150
_SUMS_RECOUNTED = 100  # to say what thinning dropped, rows up to this length are added again in full

_MERGING = {
    State.CHOSEN: "parent",
    State.CANDIDATE: "child",
    State.ALONG: "child's subtree",
    State.FOCUS: "merged",
}


def fitting(*captions: str) -> str:
    """Return the first caption that is short enough, or else the last."""
    return next((caption for caption in captions if len(caption) <= _LONGEST_CAPTION), captions[-1])


class TableNarrator:
    """Turns a filled table into frames. On a large forest only the merges in `played` are shown."""

    def __init__(self, display: Display, table: Table[Any]) -> None:
        self._display, self._table, self._merges = display, table, table.merges
        self._problem, self._top = table.task.problem, len(display.graph)
        self.roots = [merge.child for merge in self._merges if merge.link is Link.NONE]
        # A subtree's merges are consecutive: the child of merge m heads the children of _first[m] … m.
        sizes = [1] * (self._top + 1)
        for merge in self._merges:
            sizes[merge.parent] += sizes[merge.child]
        self._first = [number + 1 - sizes[merge.child] for number, merge in enumerate(self._merges)]
        largest = sorted(range(self._top), key=lambda number: (self._first[number] - number, -number))
        self.played = sorted(
            {*largest[: _MERGES_PLAYED - _FIRST_MERGES], *range(min(self._top, _FIRST_MERGES))}
        )
        if self._top <= _MERGES_PLAYED:
            self.played = list(range(self._top))
        self.strips = Strips(display, table, self._cells_that_fit(), self._top <= NODES_WITH_SETS)

    def _cells_that_fit(self) -> int:
        """Return how many cells a strip may have, so that the story stays small enough to send."""
        strips = Strips(self._display, self._table)
        each = 55 + len(self._display.budget)
        if self._top <= NODES_WITH_SETS:
            each += len(self._display.instance.nodes)
        counts = [strips.count(strip) for number in self.played for strip in self._strips(number, number)]
        # A strip is drawn once on the way up and once on the way down.
        sizes = (
            (most, 2 * each * sum(min(count, most) for count in counts)) for most in (MOST_CELLS, 48, 32, 24)
        )
        return next((most for most, size in sizes if size <= _BYTES_IN_CELLS), 16)

    def _strips(self, number: int, parent_after: int) -> list[Strip]:
        """Return the parent's strips, then the child's."""
        merge = self._merges[number]
        sides = [False] if merge.parent == self._top else [True, False]
        parent = [Strip(merge.parent, parent_after, inside) for inside in sides]
        return [*parent, Strip(merge.child, merge.below, True), Strip(merge.child, merge.below, False)]

    def _children(self, start: int, stop: int) -> list[int]:
        return [merge.child for merge in self._merges[start:stop]]

    def _frame(self, act: str, caption: str, states: str, line: str, merge: Merge, rows: list[Row]) -> Frame:
        display = self._display
        arcs = () if merge.link is Link.NONE else display.arcs(*([v] for v in _ends(merge)))
        return Frame(
            act,
            caption,
            states,
            None,
            line,
            display.groups,
            arcs,
            rows=tuple(rows),
            about=(display.item_of[merge.child],),
        )

    # On the way up.

    def start(self) -> Frame:
        display, root = self._display, self.roots[0]
        hung = (
            f"Hang the tree from {display.name(root)}"
            if len(self.roots) == 1
            else "Hang each tree from a root"
        )
        caption = (
            f"{hung}: R⁺ will list the weights that a node's "
            "subtree can reach with that node, and R⁻ without it."
        )
        rows = tuple(self.strips.row(Strip(root, -1, inside)) for inside in (True, False))
        states = display.paint(display.blank(), (self.roots, State.CHOSEN))
        return Frame(
            "Merge", caption, states, None, "start", display.groups, rows=rows, legend={State.CHOSEN: "root"}
        )

    def merge_frames(self, frames: list[Frame]) -> None:
        """Add the merges to `frames`, whose last frame may gain a question about the first of them."""
        display, strips = self._display, self.strips
        asked: set[Link] = set()
        for number in self.played:
            merge = self._merges[number]
            if merge.link is Link.NONE and len(self.roots) == 1:
                continue
            states = display.paint(
                display.blank(),
                (self._children(0, number), State.FOCUS),
                (self._children(self._first[number], number), State.ALONG),
                ([merge.child], State.CANDIDATE),
                ([] if merge.link is Link.NONE else [merge.parent], State.CHOSEN),
            )
            line = "merge"
            if self._problem is Problem.SSG and merge.link is not Link.NONE:
                line = merge.link.name.lower()
            before, after = self._strips(number, merge.before), self._strips(number, number)
            slowly = merge.link is not Link.NONE and (
                self._top <= _NODES_TOLD_SLOWLY or merge.link not in asked
            )
            if slowly:
                asked.add(merge.link)
                frames[-1] = replace(frames[-1], question=self._question(merge))
                rule = self._frame(
                    "Merge", self._rule(merge), states, line, merge, [*map(strips.row, before)]
                )
                frames.append(replace(rule, legend=_MERGING))
            rows = [strips.row(new, since=old) for old, new in zip(before, after, strict=True)]
            dropped = self._dropped(number)
            caption = self._sums(merge, before, after, slowly, dropped)
            sums = self._frame("Merge", caption, states, "thin" if dropped else line, merge, rows)
            frames.append(replace(sums, legend=_MERGING))

    def _question(self, merge: Merge) -> Prediction:
        tail, head = map(self._display.name, _ends(merge))
        pair = f"{self._display.name(merge.child)} merges into {self._display.name(merge.parent)} next"
        if self._problem.strong:
            prompt = f"{pair}: which of the two can be in a set without the other?"
            why = f"The arc is {tail} → {head}: {tail} needs {head}, but not the other way round."
        else:
            prompt = f"{pair}: which of the two can the other help to force in?"
            why = f"The arc is {tail} → {head}: {head} is forced in once all that point at it are in."
        return Prediction(prompt, (self._display.item_of[_ends(merge)[1]],), why)

    def _rule(self, merge: Merge) -> str:
        """Return the caption that says what this merge's arc allows."""
        display, down = self._display, merge.link is Link.DOWN
        u, w = _ends(merge)
        tail, head = display.name(u), display.name(w)
        others = [v for v in display.graph.pred[w] if v != u and not self._problem.strong]
        if display.graph.weights[u] < self._table.threshold:
            how = f"{head} is out and lacks only {tail}" if others else f"{head} is out too"
            rule = f"{tail} is lighter than θ, so it must be in or blocked, and this arc blocks it if {how}"
        elif others:
            rest = "another of its inputs" if others[1:] else display.name(others[0])
            rule = f"{head} may stay out only if {tail} or {rest} stays out"
        else:
            bound, free = (self.strips.label(Strip(merge.parent, -1, inside)) for inside in (down, not down))
            rule = f"with {tail} in, {head} must be in" if down else f"with {head} out, {tail} must be out"
            rule += f", so {bound} is summed with {self.strips.label(Strip(merge.child, -1, down))} alone"
            if self._problem is Problem.SSG:
                rule += f", and {free} with both of the child's rows"
        dropped = (
            f"; sets that leave {display.name(merge.child)} out for no reason go"
            if self._drops_pending(merge)
            else ""
        )
        return fitting(
            f"{tail} → {head}: {rule}{dropped}.",
            f"{tail} → {head}: {rule}.",
            f"{tail} needs {head}, so only sets that have both, neither or the second alone are summed."
            if self._problem.strong
            else f"{tail} is an input of {head}, which may stay out only if some input does.",
            "The arc's tail needs its head, so no set with the tail alone is summed."
            if self._problem.strong
            else "The arc's head may stay out only if one of its inputs does.",
        )

    def _drops_pending(self, merge: Merge) -> bool:
        """Whether the child has weights that wait for a later arc, and this last arc helps none of them."""
        child = tuple(self._table.rows_of(merge.child, merge.below))
        parent = tuple(self._table.rows_of(merge.parent, merge.before))
        used = {
            state for move in moves(self._problem.strong, merge.link, parent, child) for state in move.child
        }
        return not all(state.valid for state in child) and all(state.valid for state in used)

    def _dropped(self, number: int) -> int:
        """Return how many weights were thinned out of this merge's rows; 0 if they are too long to tell."""
        table, merge, budget = self._table, self._merges[number], self._table.task.budget
        if not table.rows.gap:
            return 0
        sides = table.rows_of(merge.parent, merge.before), table.rows_of(merge.child, merge.below)
        if any(table.rows.count(side.values(), budget) > _SUMS_RECOUNTED for side in sides):
            return 0
        whole = copy.copy(table.rows)
        whole.gap = 0
        sums = merged(whole, self._problem.strong, merge.link, *sides)
        return sum(
            whole.count((row for state, row in sums.items() if state.inside == inside), budget)
            - self.strips.count(Strip(merge.parent, number, inside))
            for inside in (True, False)
        )

    def _sums(self, merge: Merge, before: list[Strip], after: list[Strip], ruled: bool, dropped: int) -> str:
        """Return the caption with the result of a merge: as equations if they are short, or else counts."""
        strips, child = self.strips, self._display.name(merge.child)
        thinned = f", with {dropped:,} thinned out" if dropped else ""
        if merge.link is Link.NONE:
            joins = "its weights start the row of all trees" if merge.before < 0 else "it adds to the others"
            whole = strips.listed(after[0]) or counted(strips.count(after[0]), "weight")
            return f"The tree of {child} is finished, and {joins}, which gives {whole}{thinned}."
        lead = "Now" if ruled else f"Across {' → '.join(map(self._display.name, _ends(merge)))},"
        counts = (
            f"{strips.label(after[0])} has {counted(strips.count(after[0]), 'weight')} "
            f"and {strips.label(after[1])} has {strips.count(after[1]):,}{thinned}."
        )
        captions = [f"{lead} {strips.described(after[0])} and {strips.described(after[1])}{thinned}."]
        if self._problem is Problem.SSG and not dropped:
            terms = (before[2:3], before[2:]) if merge.link is Link.DOWN else (before[2:], before[3:])
            sums = [
                (strips.label(new), strips.listed(old), strips.listed(*term), strips.listed(new))
                for old, term, new in zip(before, terms, after, strict=False)
            ]
            if all(map(all, sums)):
                heaviest = max(
                    max(strips.weights(old), default=0) + max(strips.weights(*term), default=0)
                    for old, term in zip(before, terms, strict=False)
                )
                cut = (
                    f" dropping sums over {self._display.budget},"
                    if heaviest > self._table.task.budget
                    else ""
                )
                equations = " and ".join(f"{label} = {a} + {b} = {c}" for label, a, b, c in sums)
                captions.insert(0, f"{lead.rstrip(',') + ',' if cut else lead}{cut} {equations}.")
        return fitting(*captions, f"{lead} {counts}", f"Now {counts}")

    def ending(self, weight: int | None) -> tuple[Row, ...]:
        """Return the last root's rows and the whole forest's, with the best weight lit."""
        whole, *root = self._strips(self._top - 1, self._top - 1)
        above = map(self.strips.row, root if len(self.roots) == 1 else [])
        return (*above, self.strips.row(whole, [] if weight is None else [weight]))

    # On the way down.

    def trace_frames(self, weight: int) -> list[Frame]:
        display, strips = self._display, self.strips
        shares = list(self._table.trace(self._top - 1, OUTSIDE, weight))
        inside = {self._merges[share.merge].child for share in shares if share.child.inside}
        frames, played = [], set(self.played)
        for share in shares:
            number, merge = share.merge, self._merges[share.merge]
            if number not in played:
                continue
            # A subtree that is all in, or all out, is settled in one step.
            subtree = self._children(self._first[number], number + 1)
            uniform = inside.issuperset(subtree) or inside.isdisjoint(subtree)
            if uniform:
                played.difference_update(range(self._first[number], number))
            settled = subtree if uniform else [merge.child]
            known = [*self._children(number + 1, self._top), *settled]
            states = display.paint(
                display.blank(),
                (known, State.OUT),
                (inside.intersection(known), State.IN),
                (inside.intersection(settled), State.NEW),
            )
            rest = share.total - share.part
            *parent, with_child, without = self._strips(number, merge.before)
            own = next(strip for strip in parent if strip.inside == share.before.inside)
            rows = [
                strips.row(own._replace(merge=number), [share.total]),
                replace(strips.row(own, [rest]), label=f"earlier {strips.label(own)}"),
                strips.row(with_child, [share.part] if share.child.inside else []),
                strips.row(without, [] if share.child.inside else [share.part]),
            ]
            if merge.link is Link.NONE and merge.before < 0:
                del rows[1]
            frame = self._frame(
                "Trace", self._split(share, own, len(settled) - 1), states, "trace", merge, rows
            )
            badges = {display.item_of[merge.child]: display.text(share.part)}
            if merge.link is not Link.NONE:
                badges[display.item_of[merge.parent]] = display.text(rest)
            frames.append(
                replace(
                    frame, bar=display.bar(display.graph.weigh(inside.intersection(known))), badges=badges
                )
            )
        return frames

    def _split(self, share: TraceStep, own: Strip, below: int) -> str:
        """Return the caption that says how a weight splits between a parent and its child."""
        merge, text = self._merges[share.merge], self._display.digits
        row = self.strips.label(Strip(merge.child, -1, share.child.inside))
        verdict = f"so {self._display.name(merge.child)} {'is in' if share.child.inside else 'stays out'}"
        if below:
            verdict += f", with the other {'node' if below == 1 else counted(below, 'node')} of its subtree"
        total, rest, part = text(share.total), text(share.total - share.part), text(share.part)
        if merge.link is Link.NONE and merge.before < 0:
            full = f"The weight {total} comes from {row}, {verdict}."
        else:
            side = "the other trees" if merge.link is Link.NONE else f"the earlier {self.strips.label(own)}"
            full = f"{total} splits into {rest} from {side} and {part} from {row}, {verdict}."
        return fitting(full, f"{row} gives {part}, {verdict}.", f"The lit weight is in {row}, {verdict}.")


def _ends(merge: Merge) -> tuple[int, int]:
    """Return the tail and the head of a merge's arc."""
    return (merge.parent, merge.child) if merge.link is Link.DOWN else (merge.child, merge.parent)
