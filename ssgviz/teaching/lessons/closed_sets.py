"""What closed sets look like: Property 1, condensing (Lemma 2), and the test of maximality (Lemma 3)."""

from __future__ import annotations

from itertools import combinations

from ssgviz import gallery
from ssgviz.algorithms.closure import forced, reach
from ssgviz.algorithms.orders import lightest_sinks_first
from ssgviz.model import Instance, Problem, numbered
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError
from ssgviz.story import acts
from ssgviz.story.display import Display
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import Board, instance_of, optimum

_MOST_COUNTED = 12  # nodes, whose subsets are all tried
_SMALL_DAG = instance_of(
    {"v1": 6, "v2": 3, "v3": 2, "v4": 4, "v5": 5, "v6": 1, "v7": 7},
    "v1>v2 v1>v5 v2>v3 v3>v4 v4>v6 v5>v6 v7>v4",
    12,
)


def closed_sets(graph: Digraph) -> list[tuple[int, ...]]:
    """Return all strongly closed sets of a small graph, by size."""
    subsets = (subset for size in range(len(graph) + 1) for subset in combinations(range(len(graph)), size))
    return [subset for subset in subsets if all(head in subset for v in subset for head in graph.succ[v])]


def lemma_2(instance: Instance | None = None) -> Story:
    display = Display.of(instance or gallery.load("first-tour"), Problem.SSG)
    if not display.groups:
        raise InputError("this page is about condensing cycles, and your graph has none")
    dag, whole = display.graph, numbered(display.instance).graph
    board = Board(
        display,
        "Under the strong rule a cycle is all or nothing, "
        "so both strong problems need only be solved on DAGs.",
        {State.KEY: "in the set", State.NEW: "forced in", State.FOCUS: "component", State.RULED_OUT: "out"},
    )
    cycle = next(v for v, members in enumerate(display.members) if len(members) > 1)
    name = display.picture.names[display.members[cycle][0]]
    below, above = reach(dag.succ, [cycle]), reach(dag.pred, [cycle])
    board.show(
        f"First see what one node decides about the others. Look at {name}.", (), ([cycle], State.FOCUS)
    )
    board.act = "Property 1"
    board.write("Property 1. A closed set holds all descendants of its nodes: follow the arcs.", nodes=below)
    caption = f"If {name} is in, each arc forces its head in, and so on down: all of these come along."
    board.show(caption, below, (below, State.NEW), arcs=display.arcs(below, below))
    board.write("And it holds no ascendant of a node that it lacks.", nodes=above)
    caption = f"If {name} is out, so is every node with a path to it: that node would have forced it in."
    board.show(caption, (), (above, State.RULED_OUT), arcs=display.arcs(above, above))

    board.act = "Lemma 2"
    board.write(
        "In a component each node reaches every other, so it comes whole or not at all.", nodes=[cycle]
    )
    caption = (
        "These nodes were on both lists: they reach one another, so a closed set has all of them or none."
    )
    outline = [] if instance else [("a component", display.members[cycle])]
    board.show(caption, (), ([cycle], State.FOCUS), arcs=display.arcs([cycle], [cycle]), outlines=outline)
    board.write("Condense: each component becomes one node with the summed weight. No cycle is left.")
    condensing = (frame for frame in acts.opening(display, Problem.SSG) if frame.act == "Condense")
    board.play(Story("", display.picture, tuple(condensing), board.legend), board.act, start=0)
    board.folded = display.groups
    board.show(f"Here is a closed set S′ of the condensed graph. It weighs {board.text(below)}.", below)
    board.folded = ()
    expanded = whole.weigh(member for v in below for member in display.members[v])
    board.values |= {"w(S')": board.weigh(below), "w(S)": numbered(display.instance).amount(expanded)}
    board.write("A closed set $S'$ of the DAG expands to a closed set $S$, and back.", "w(S) = w(S')", below)
    board.show(f"Expanded, it is closed in the original graph, and still weighs {board.text(below)}.", below)
    claim = ""
    if len(whole) <= _MOST_COUNTED:
        board.values |= {
            r"\text{closed sets}": len(closed_sets(whole)),
            r"\text{condensed}": len(closed_sets(dag)),
        }
        claim = r"\text{closed sets} = \text{condensed}"
    board.write("Lemma 2. So the closed sets match one to one, with the same weights.", claim)
    board.show(
        "The same sets fit and the same sets are maximal: solve on the DAG, and expand the answer.", below
    )
    return board.story()


def weak_condensing() -> Story:
    instance = instance_of({"x": 1, "y": 1, "z": 1}, "x>y y>x z>y", 1)
    display, condensed = Display(instance), Display.of(instance, Problem.SSG)
    display.picture = condensed.picture  # which has the group
    x, y, z = range(3)
    pair, single = range(2)
    board = Board(
        display,
        "Under the weak rule, condensing changes the answer.",
        {State.FOCUS: "not forced", State.DROPPED: "too heavy"},
    )
    board.show("The budget is 1. The nodes x and y form a cycle, and z points at y too.")
    board.act = "Original"
    board.write("One node of a cycle need not force the others.", nodes=[x, y])
    board.show("The set {x} is closed: y has another input, z, so it is not forced.", [x], ([y], State.FOCUS))
    board.values["w(O)"] = board.weigh(optimum(display, Problem.SSGW))
    board.write("So the optimum $O$ is one node.", "w(O)", [z])
    board.show("The set {z} is closed for the same reason, and fills the budget.", [z], ([y], State.FOCUS))

    board.act = "Condensed"
    board.turn_to(condensed)
    board.folded = condensed.groups
    board.show(
        "Condense, and the arc x → y is gone: z is the only input of the pair.", (), ([pair], State.FOCUS)
    )
    closure = forced(condensed.graph, False, [single])
    board.values |= {"w(z)": board.weigh([single]), r"w(\text{pair})": board.weigh([pair])}
    board.write("Condensed, $z$ forces the pair.", r"w(z) + w(\text{pair}) > B", closure)
    caption = "Now z forces the pair, and the pair alone is too heavy: only the empty set fits."
    board.show(caption, [single], ([pair], State.DROPPED), trying=[pair], arcs=((z, y),))
    board.turn_to(display)
    board.write("So the weak problems are solved on the graph as it is.")
    board.show("Condensing turned an optimum of 1 into 0.", [z])
    return board.story()


def lemma_3(instance: Instance | None = None) -> Story:
    display = Display.of(instance or _SMALL_DAG, Problem.SSG)
    dag, larger = display.graph, optimum(display, Problem.MAXIMAL_SSG)
    if len(larger) < 2:
        raise InputError("this page needs a set of at least two nodes that fits; raise your budget")
    order = [v for v in lightest_sinks_first(dag) if v in larger]
    inside, rest = order[:-3] or order[:1], order[-3:] if order[3:] else order[1:]
    board = Board(
        display,
        "In a DAG, a closed set is maximal as soon as no single node can be added.",
        {
            State.ALONG: "rest of T",
            State.NEW: "can join alone",
            State.CANDIDATE: "sink",
            State.DROPPED: "too heavy",
        },
    )
    board.folded = display.groups
    board.show(
        "To be maximal, a set S must lie in no larger closed set that fits. Must we try them all?", inside
    )
    board.act = "Lemma 3"
    board.values |= {"w(S)": board.weigh(inside), "w(T)": board.weigh(larger), "w(v)": board.weigh(rest[:1])}
    board.write("Suppose that a larger closed set $T$ fits.", "w(T) ≤ B", larger)
    board.show(f"Here T adds {display.names(rest)} to S.", inside, (rest, State.ALONG), trying=rest)
    board.write(
        "Follow arcs among the added nodes. With no cycle, that ends at some node $v$.", nodes=rest[:1]
    )
    layers = (rest, State.ALONG), (rest[:1], State.NEW)
    caption = f"It ends at {display.name(rest[0])}, which points at none of the added nodes."
    board.show(caption, inside, *layers, trying=rest, arcs=display.arcs(rest, rest))
    board.write("So $v$ forces nothing new, under either rule, and fits alone.", "w(S) + w(v) ≤ B", rest[:1])
    caption = (
        "Whatever it forced would be in T, since T is closed. So it can join S alone: one node was enough."
    )
    board.show(caption, inside, *layers, trying=rest[:1])

    board.act = "Sinks"
    if sinks := [v for v in range(len(dag)) if v not in larger and set(dag.succ[v]) <= set(larger)]:
        lightest = min(sinks, key=dag.weights.__getitem__)
        board.values["w(u)"] = board.weigh([lightest])
        words = "Under the strong rule just the sinks can join alone, so test only the lightest, $u$."
        board.write(words, "w(T) + w(u) > B", [lightest])
        caption = (
            f"Outside T, the lightest sink is {display.name(lightest)}. It does not fit, so T is maximal."
        )
        board.show(caption, larger, (sinks, State.CANDIDATE), ([lightest], State.DROPPED), trying=[lightest])

    board.act = "Cycle"
    board.turn_to(Display(instance_of({"x": 1, "y": 1}, "x>y y>x", 2, [(0, 0), (160, 0)])))
    board.legend[State.ALONG] = "would be forced"
    board.write("With a cycle the test fails: neither node can join alone.", nodes=[0, 1])
    board.show(
        "On this cycle no single node can join the empty set, as each forces the other.",
        [0],
        ([1], State.ALONG),
    )
    board.values |= {"w(x)": board.weigh([0]), "w(y)": board.weigh([1])}
    board.write("Yet the empty set is not maximal.", "w(x) + w(y) ≤ B", [0, 1])
    board.show("Both together fit. So condense first, or test each node with all that it forces.", [0, 1])
    return board.story()
