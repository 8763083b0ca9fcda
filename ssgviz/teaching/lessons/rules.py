"""The two rules, and the four problems that they make."""

from __future__ import annotations

from ssgviz import gallery
from ssgviz.algorithms.closure import forced
from ssgviz.model import Instance, Problem
from ssgviz.story import wording
from ssgviz.story.display import Display
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import Board, instance_of, optimum

_TALES = {
    Problem.SSG: "Fill a time window with tasks",
    Problem.MAXIMAL_SSG: "Do as little as you can, but skip no task that still fits",
    Problem.SSGW: "Spend an update budget on modules",
    Problem.MAXIMAL_SSGW: "Spend as little as you can, but skip no update that still fits",
}


def two_rules() -> Story:
    display = Display(
        instance_of({"v1": 3, "v2": 2, "v3": 4, "v4": 1, "v5": 2}, "v1>v3 v2>v3 v3>v4 v2>v5", 13)
    )
    board = Board(
        display,
        "Choose a set $S$ of nodes. "
        "Its weight $w(S)$ must fit a budget $B$, and the arcs say which sets count.",
        {State.KEY: "taken", State.NEW: "forced", State.FOCUS: "not yet forced"},
    )
    v1, v2, v3 = range(3)
    board.show(f"Each node has a name and a weight, and a set may weigh at most {display.budget}.")

    board.act = "Strong"
    board.write("Strong rule: if $x$ is in the set and $x → y$, then $y$ is in the set too.", nodes=[v1, v3])
    caption = "Under the strong rule an arc means “needs”, as a task needs others done first. Take v1."
    board.show(caption, [v1], ([v1], State.KEY))
    closure = forced(display.graph, True, [v1])
    board.values["w(S)"] = board.weigh(closure)
    board.write("A node brings all its descendants, and they count against the budget.", "w(S) ≤ B", closure)
    caption = (
        f"It brings all that it reaches, {display.names(closure[1:])}, so it costs {board.text(closure)}."
    )
    board.show(caption, closure, (closure, State.NEW), ([v1], State.KEY), arcs=display.arcs(closure, closure))

    board.act = "Weak"
    board.write("Weak rule: $y$ is forced in only once all that point at it are in.", nodes=[v1, v2, v3])
    caption = "Under the weak rule an arc means “feeds”. With v1 alone, v3 still waits for v2."
    board.show(caption, [v1], ([v1], State.KEY), ([v3], State.FOCUS))
    closure = forced(display.graph, False, [v1, v2])
    board.values["w(S)"] = board.weigh(closure)
    board.write("What is forced may force more.", "w(S) ≤ B", closure)
    caption = (
        f"With v2 in too, the rule forces {display.names(closure[2:])}, "
        "like modules whose inputs were all updated."
    )
    layers = (closure, State.NEW), ([v1, v2], State.KEY)
    board.show(caption, closure, *layers, arcs=display.arcs(closure, closure))
    board.write("A set is closed if nothing outside it is forced. Only closed sets count.", nodes=closure)
    board.show(
        "This set is closed. A set that is closed under the strong rule is so under the weak one too.",
        closure,
    )
    return board.story()


def four_problems(instance: Instance | None = None) -> Story:
    display = Display(instance or gallery.load("one-cycle"))
    board = Board(display, "Two rules and two aims make four problems.")
    board.write("A closed set that fits is maximal if no larger closed set that holds it fits too.")
    board.show(f"Here are all four on one graph, with a budget of {display.budget}.")
    graph = display.graph
    for problem, tale in _TALES.items():
        board.act, inside = problem.short_name, optimum(display, problem)
        rule = "strong" if problem.strong else "weak"
        board.values["w(S)"] = board.weigh(inside)
        aim = "lightest maximal set" if problem.maximal else "heaviest closed set that fits"
        board.write(f"{problem.short_name}: the {aim}, {rule} rule.", "w(S) ≤ B", inside)
        caption = f"{tale}: under the {rule} rule, the {wording.goal(problem)} weighs {board.text(inside)}."
        board.show(caption, inside)
        added = {v: forced(graph, problem.strong, [v], inside) for v in range(len(graph)) if v not in inside}
        if problem.maximal and added:
            least = min(added.values(), key=graph.weigh)
            board.values["g"] = board.weigh(least)
            board.write("Even the least gain $g$ does not fit.", "w(S) + g > B", least)
            caption = (
                f"With {display.little_left(graph.weigh(inside))} left, "
                "each node outside would add too much, "
                "counting all that it forces."
            )
            board.show(caption, inside, trying=least, badges={v: f"+{board.text(added[v])}" for v in added})
    return board.story()
