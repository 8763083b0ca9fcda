"""Proposition 1 and Remark 4: Subset Sum stays as it is when its items hang on a tree."""

from __future__ import annotations

from itertools import combinations

from ssgviz.algorithms.closure import reach
from ssgviz.model import Instance, Problem, budget_units
from ssgviz.story.display import Display
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import Board, instance_of, optimum
from ssgviz.teaching.lessons.constructing import Built, is_placed, require_whole_weights

_EXAMPLE = instance_of({"v1": 3, "v2": 5, "v3": 6, "v4": 8, "v5": 11}, "", 17)


def proposition_1(instance: Instance = _EXAMPLE) -> Story:
    require_whole_weights(instance)
    graph, items = Display(instance).graph, range(len(instance.nodes))
    sums = {graph.weigh(some): some for size in items for some in combinations(items, size + 1)}
    wanted = budget_units(instance)
    budget = min(sums, key=lambda total: abs(total - wanted))
    source, chosen = Display(Instance(instance.nodes, (), budget)), sums[budget]
    board = Board(
        source,
        "All four problems are NP-hard on rooted trees, and even on binary trees and paths.",
        {State.FOCUS: "joint"},
    )
    board.show("The plan: hang the numbers of a hard problem on a tree that ties none of them to another.")
    board.write("Subset Sum is NP-hard: do some of the items add up to exactly $B$?", "B", chosen)
    board.show(f"Here {source.names(chosen, 6)} add up to {budget}.", chosen)

    star = Built("subset-sum-to-star", source, budget=budget)
    board.turn_to(star.drawn())
    board.act, root, inside = "Star", star.of(()), star.forward(chosen)
    board.write("Let each item point at one root of weight 0.", nodes=root)
    board.show(
        "The only gadget is a root that weighs nothing. With it the items are a tree.",
        (),
        (root, State.FOCUS),
        outlines=[("", root)],
    )
    board.values["w(S)"] = board.weigh(inside)
    board.write("⇒ Any items are closed once the root joins, under either rule.", "w(S) = B", inside)
    parts = [(board.weigh([v]), board.text([v])) for v in inside if v not in root]
    board.show(
        "An item needs only the root, which is free. So every choice of items is still allowed.",
        inside,
        parts=parts,
    )
    board.write("⇐ Drop the root from a closed set, and items of the same total are left.", nodes=inside)
    board.show(
        f"So the heaviest set that fits weighs {budget} exactly when some items add up to {budget}.",
        inside,
        parts=parts,
    )
    lazy = optimum(board.display, Problem.MAXIMAL_SSG)
    board.values["w(S)"] = board.weigh(lazy)
    words = "Likewise the lightest maximal set solves Lazy Bureaucrat, the NP-hard problem with no arcs."
    board.write(words, "w(S)", lazy)
    board.show(
        f"The lightest choice to which no item can be added weighs {board.text(lazy)}, "
        "with or without the root.",
        lazy,
    )

    gaps = [total + 1 for total in sums if total + 1 not in sums and total < max(sums)]
    if gaps:
        missed = min(gaps, key=lambda total: abs(total - budget))
        board.turn_to(Built("subset-sum-to-star", source, budget=missed).drawn())
        board.act, best = "No case", optimum(board.display, Problem.SSG)
        board.values["w(O)"] = board.weigh(best)
        board.write("If no items add up to $B$, the optimum $O$ falls short.", "w(O) < B", best)
        board.show(
            f"No items add up to {missed}, and with that budget the heaviest set weighs {board.text(best)}.",
            best,
        )
    _remark_4(board, source, chosen)
    return board.story()


def _remark_4(board: Board, source: Display, chosen: tuple[int, ...]) -> None:
    n, budget = len(source.graph), source.graph.weigh(chosen)
    board.erase()
    board.act = "Remark 4"
    board.write(
        "Remark 4. The star's shape does not matter: any joints will do that decide nothing.", heading=True
    )
    for name in ("subset-sum-to-path", "subset-sum-to-binary-tree"):
        built = Built(name, source, budget=budget)
        items = built.of(*([v] for v in range(n)))
        joints = [v for v in range(len(built.origins)) if v not in items]
        is_path = len(joints) < n
        places = {v: (105.0 * i, 0.0) for i, v in enumerate(items)}
        places |= {v: (105.0 * (i + 0.5 * is_path), 100.0) for i, v in enumerate(joints)}
        board.turn_to(target := built.drawn(places if source.instance.nodes == _EXAMPLE.nodes else None))
        taken = built.of(*([v] for v in chosen))
        inside = reach(target.graph.succ, taken)
        spine = [v for v in inside if v in joints]
        board.values |= {"w(S)": board.weigh(inside), "B": budget, "n": n}
        if is_path:
            board.write("A path: put a joint of weight 0 between each two items.", "w(S) = B", joints)
            board.show("Two neighbours point at the joint between them. Neither needs the other.", inside)
            continue
        board.write(
            "A binary tree with no zero: "
            "multiply the $n$ items by $n + 1$, and hang them on a spine of ones.",
            nodes=joints,
        )
        board.show(
            "Each item points at its own node of a spine. "
            f"The whole spine weighs {n}, less than one unit of {n + 1}.",
            (),
            (joints, State.FOCUS),
            outlines=[("the spine", joints)] if is_placed(target) else [],
        )
        board.marks = [(built.target.threshold, f"(n+1)B = {built.target.threshold}")]
        board.write(
            "So the spine decides nothing: this range is reached just by items that add up to $B$.",
            "(n+1)B ≤ w(S) ≤ (n+1)B + n",
            inside,
        )
        parts = [
            (board.weigh(taken), f"items: {board.text(taken)}"),
            (board.weigh(spine), f"spine: {len(spine)}"),
        ]
        board.show(
            "Subset Sum is hard only with huge numbers, and so are trees: the next pages show that.",
            inside,
            parts=parts,
        )
