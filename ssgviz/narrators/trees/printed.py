"""The two tree programmes that fail as printed, each played on a counterexample beside the corrected one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ssgviz.algorithms.orders import lightest_sinks_first
from ssgviz.algorithms.task import NEVER, Task
from ssgviz.algorithms.trees import forest, printed
from ssgviz.algorithms.trees.optimum import FilledTable
from ssgviz.model import Instance, Node, Problem, budget_units, numbered
from ssgviz.model.checker import check
from ssgviz.narrators.trees.strips import Strips
from ssgviz.story.display import Display
from ssgviz.story.story import Cell, Frame, Heading, Line, Picture, Prediction, Row, State, Story

MAXIMAL_COUNTEREXAMPLE = Instance(
    (
        Node("a", 2, x=0, y=80),
        Node("b", 1, x=120, y=80),
        Node("c", 4, x=0, y=160),
        Node("d", 3, x=60, y=0),
        Node("e", 5, x=120, y=160),
    ),
    (("a", "c"), ("b", "e"), ("d", "a"), ("d", "b")),
    6,
)
WEAK_COUNTEREXAMPLE = Instance(
    (Node("leaf", 1, x=0, y=0), Node("root", 2, x=0, y=100)), (("leaf", "root"),), 1
)

_PRINTED, _CORRECTED = 0, 1
_APART = 220
_SOURCE = (
    "of the preprint by Gourvès, Monnot and Tlilane (arXiv 1609.01078); the journal version was not checked."
)


class _SideBySide:
    """Two copies of a small instance, the printed programme's on the left. Each stays as last painted."""

    def __init__(self, instance: Instance, problem: Problem) -> None:
        self.display, self._problem = Display(instance), problem
        self._size = len(instance.nodes)
        self._states = [self.display.blank()] * 2
        self.frames: list[Frame] = []
        self.tables: list[FilledTable] = []
        task = Task(numbered(instance).graph, problem, budget_units(instance))
        self.corrected = forest.solve(task, NEVER, self.tables.append).nodes

    def picture(self) -> Picture:
        one, size = self.display.picture, self._size
        shift = max(item.x or 0 for item in one.items) + _APART
        return Picture(
            (*one.items, *(replace(item, x=(item.x or 0) + shift) for item in one.items)),
            (*one.arcs, *((tail + size, head + size) for tail, head in one.arcs)),
            headings=(
                Heading("As printed", tuple(range(size))),
                Heading("Corrected", tuple(range(size, 2 * size))),
            ),
        )

    def paint(self, side: int, *layers: tuple[Iterable[int], State], ground: State = State.OPEN) -> None:
        self._states[side] = self.display.paint(self.display.blank(ground), *layers)

    def show(
        self,
        act: str,
        caption: str,
        line: str = "",
        rows: Iterable[Row] = (),
        weight: int | None = None,
        badges: Mapping[int, str] | None = None,
    ) -> None:
        bar = None if weight is None else self.display.bar(weight)
        self.frames.append(
            Frame(act, caption, "".join(self._states), bar, line, badges=badges or {}, rows=tuple(rows))
        )

    def braced(self, nodes: Iterable[int]) -> str:
        return f"{{{', '.join(map(self.display.name, sorted(nodes)))}}}".replace("{}", "the empty set")

    def printed_row(self, label: str, reached: printed.Reached, lit: int | None = None) -> Row:
        budget = budget_units(self.display.instance)
        cells = (
            Cell(w / budget, str(w), tuple(sorted(reached[w])), w == lit, w / budget) for w in sorted(reached)
        )
        return Row(label, tuple(cells), budget + 1, "" if reached else "none within the budget", str(budget))

    def corrected_row(self, label: str, filled: FilledTable, lit: int | None = None) -> Row:
        strips = Strips(self.display, filled.table)
        row = strips.row(strips.whole, [] if lit is None else [lit])
        cells = (replace(cell, items=tuple(v + self._size for v in cell.items or ())) for cell in row.cells)
        return replace(row, label=label, cells=tuple(cells), note="" if row.cells else row.note)

    def judge(self, answer: frozenset[int], prompt: str) -> None:
        """End with the checker's verdict on the printed programme's answer, then on the corrected one's."""
        instance, badges = self.display.instance, {}
        for side, nodes, name in ((_PRINTED, answer, "printed"), (_CORRECTED, self.corrected, "corrected")):
            verdict = check(instance, self._problem, [instance.nodes[v].id for v in nodes])
            blamed = numbered(instance).numbers(verdict.nodes)
            if blamed:
                self.frames[-1] = replace(
                    self.frames[-1], question=Prediction(prompt, tuple(blamed), verdict.reason)
                )
                badges[blamed[0] + side * self._size] = verdict.fault or ""
            self.paint(side, (nodes, State.IN), (blamed, State.FAULT), ground=State.OUT)
            reason = verdict.reason.partition(": ")[2]
            ruling = (
                f"accepts the {name} answer" if verdict else f"rejects the {name} answer as {verdict.fault}"
            )
            caption = f"The checker {ruling}: {reason}"
            self.show(
                "Verdict", caption, "check", weight=self.display.graph.weigh(nodes), badges=dict(badges)
            )


def tell_maximal() -> Story:
    """Return the story of Proposition 3 answering with a set that can still be extended."""
    both = _SideBySide(MAXIMAL_COUNTEREXAMPLE, Problem.MAXIMAL_SSG)
    display, tree, budget = both.display, both.display.graph, budget_units(MAXIMAL_COUNTEREXAMPLE)
    both.show(
        "Start",
        f"Both programmes look for the lightest set that cannot be extended within a budget of {budget}.",
    )
    order = lightest_sinks_first(tree)
    badges = {v: f"v{i}".translate(str.maketrans("12345", "₁₂₃₄₅")) for i, v in enumerate(order, 1)}
    caption = (
        "Proposition 3 orders the nodes by taking the lightest sink "
        f"again and again: {display.names(order, 5)}."
    )
    both.show("Printed", caption, "order", badges=badges)
    rounds = printed.maximal_rounds(tree, budget)
    for i, past in enumerate(rounds, 1):
        out, theta = [past.first_out, *past.ascendants], tree.weights[past.first_out]
        layers = (past.taken, State.KEY), (out, State.RULED_OUT)
        both.paint(_PRINTED, *layers)
        takes = f"takes {display.names(past.taken)}, " if past.taken else ""
        caption = (
            f"Round {i} {takes}leaves out {display.name(past.first_out)} and its ascendants, "
            f"and accepts a closed set that leaves less than w({display.name(past.first_out)}) = {theta}."
        )
        row = both.printed_row(f"Round {i}", past.reached)
        both.show("Printed", caption, "round", [row], tree.weigh(past.taken), badges)
        weight = None if past.best is None else tree.weigh(past.best)
        both.paint(_PRINTED, (past.best or (), State.IN), *layers)
        caption = f"No set of this round leaves less than {theta}."
        if past.best is not None:
            caption = f"The lightest that it accepts is {both.braced(past.best)}, of weight {weight}."
        row = both.printed_row(f"Round {i}", past.reached, weight)
        both.show("Printed", caption, "accept", [row], weight or tree.weigh(past.taken), badges)

    answer = printed.maximal_ssg(tree, budget)
    weight, winner = tree.weigh(answer), next(past for past in rounds if past.best == answer)
    theta = tree.weights[winner.first_out]
    both.paint(_PRINTED, (answer, State.IN), ground=State.OUT)
    row = both.printed_row("As printed", winner.reached, weight)
    caption = (
        "Later rounds pass the budget, "
        f"so the printed programme answers {both.braced(answer)}, of weight {weight}."
    )
    both.show("Printed", caption, "best", [row], weight)

    same = next(filled for filled in both.tables if filled.table.threshold == theta)
    both.paint(_CORRECTED, ([v for v in order if tree.weights[v] < theta], State.ALONG))
    caption = (
        f"The correction also asks that each node lighter than {theta} is in the set, "
        "or needs one that is not."
    )
    both.show("Corrected", caption, "blocked", [row])
    rows = [row, both.corrected_row("Corrected", same, lit=same.weight)]
    caption = (
        f"Then no set of weight {weight} remains: the least that leaves less than {theta} is {same.weight}."
    )
    both.show("Corrected", caption, "blocked", rows)
    best = tree.weigh(both.corrected)
    both.paint(_CORRECTED, (both.corrected, State.IN), ground=State.OUT)
    caption = (
        "No other threshold does better, so the corrected programme "
        f"answers {both.braced(both.corrected)}, of weight {best}."
    )
    both.show("Corrected", caption, "best", rows, best)
    both.judge(answer, "Which node could still join the printed programme's answer?")

    legend = {
        State.KEY: "taken first",
        State.IN: "in the set",
        State.RULED_OUT: "ruled out",
        State.ALONG: "in, or blocked",
        State.FAULT: "still fits",
        State.OUT: "left out",
    }
    pseudocode = (
        Line("order", "v₁, v₂, … ← lightest sinks in turn"),
        Line("round", "for each i: v₁ … vᵢ₋₁ in, vᵢ out"),
        Line("accept", "accept S if B − w(S) < w(vᵢ)", 1),
        Line("blocked", "correction: no lighter node can join", 1),
        Line("best", "return the lightest S accepted"),
        Line("check", "check the answer"),
    )
    note = (
        f"This is Proposition 3 {_SOURCE} Its claim stands: "
        "with the correction, the problem is pseudo-polynomial "
        "on trees. The weight of v₁ … vᵢ₋₁, which its last formula omits, is counted here."
    )
    title = "Maximal SSG on a tree: as printed, and corrected"
    return Story(title, both.picture(), tuple(both.frames), legend, pseudocode, note)


def tell_weak() -> Story:
    """Return the story of Proposition 4 answering with a set that is not closed."""
    both = _SideBySide(WEAK_COUNTEREXAMPLE, Problem.SSGW)
    tree, budget = both.display.graph, budget_units(WEAK_COUNTEREXAMPLE)
    leaf, root = numbered(WEAK_COUNTEREXAMPLE).numbers(["leaf", "root"])
    reached, answer, (filled,) = printed.weak_rows(tree, budget), printed.ssgw(tree, budget), both.tables
    weight, best = tree.weigh(answer), tree.weigh(both.corrected)
    both.show(
        "Start",
        f"Find the heaviest set within a budget of {budget}, "
        "where a node is forced in once all that point at it are in.",
    )
    for side in (_PRINTED, _CORRECTED):
        both.paint(side, ([leaf], State.FOCUS))
    rows = [
        both.printed_row(label, row)
        for label, row in zip(("R⁺(leaf)", "R⁻(leaf)"), reached[leaf], strict=True)
    ]
    both.show(
        "Start",
        f"Both agree on the leaf: it weighs {tree.weights[leaf]} if it is in, and 0 if not.",
        "leaf",
        rows,
    )
    for side in (_PRINTED, _CORRECTED):
        both.paint(side, ([root], State.FOCUS))
    caption = f"Both agree that R⁺(root) is empty, as the root alone weighs {tree.weights[root]}."
    both.show("Start", caption, "inside", [*rows, both.printed_row("R⁺(root)", reached[root][0])])

    both.paint(_CORRECTED)
    without = both.printed_row("R⁻(root), printed", reached[root][1], weight)
    caption = (
        "Proposition 4 lets the root stay out whatever its children do, "
        f"so R⁻(root) also gets the leaf's {weight}."
    )
    both.show("Printed", caption, "outside", [*rows, without])
    both.paint(_PRINTED, (answer, State.IN), ground=State.OUT)
    caption = (
        "The printed programme takes the largest weight, "
        f"and answers {both.braced(answer)}, of weight {weight}."
    )
    both.show("Printed", caption, "best", [*rows, without], weight)

    both.paint(_CORRECTED, ([root], State.FOCUS))
    # Once the root's last arc is seen, only the states that are valid reach the row of the whole tree.
    rows += [without, both.corrected_row("R⁻(root), corrected", filled, lit=best)]
    caption = (
        "The correction lets the root stay out only if some child does, "
        f"which leaves only {best} in R⁻(root)."
    )
    both.show("Corrected", caption, "missing", rows)
    both.paint(_CORRECTED, (both.corrected, State.IN), ground=State.OUT)
    caption = f"So the corrected programme answers {both.braced(both.corrected)}, of weight {best}."
    both.show("Corrected", caption, "best", rows, best)
    both.judge(answer, "Which node does the printed programme's answer force in, but leave out?")

    legend = {
        State.FOCUS: "this node's rows",
        State.IN: "in the set",
        State.FAULT: "forced in",
        State.OUT: "left out",
    }
    pseudocode = (
        Line("leaf", "a leaf: R⁺ ← {w}, R⁻ ← {0}"),
        Line("inside", "R⁺(v) ← w(v) + the children's R"),
        Line("outside", "R⁻(v) ← the sum of the children's R"),
        Line("missing", "correction: with some child out", 1),
        Line("best", "return the largest at the root"),
        Line("check", "check the answer"),
    )
    note = (
        f"This is Proposition 4 {_SOURCE} Its claim stands: "
        "with the correction, the problem is pseudo-polynomial "
        "on out-rooted trees."
    )
    title = "SSGW on an out-rooted tree: as printed, and corrected"
    return Story(title, both.picture(), tuple(both.frames), legend, pseudocode, note)
