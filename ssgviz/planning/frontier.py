"""The exact method's story when nodes have values: the price falls, bundles join, and the gap is closed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ssgviz.algorithms import methods
from ssgviz.algorithms.methods import Options
from ssgviz.algorithms.objectives import VALUE
from ssgviz.algorithms.task import Stop
from ssgviz.algorithms.values.frontier import Bundle, frontier
from ssgviz.model import Instance, numbered
from ssgviz.model.amounts import Amount, add, from_units
from ssgviz.model.text import counted
from ssgviz.model.units import written
from ssgviz.planning.plan import Plan
from ssgviz.story import acts, wording
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, Line, Prediction, State, Story

_FIRST_ONE_BY_ONE, _LAST_ONE_BY_ONE, _BATCHES = 8, 3, 3
_PSEUDOCODE = (
    Line("price", "price ← more value per unit of weight than any node gives"),
    Line("fall", "lower the price until a bundle of nodes gives that much"),
    Line("join", "if that bundle fits, add it, and go on", 1),
    Line("split", "otherwise the budget splits it: stop", 1),
    Line("bound", "LP bound ← value so far + the share of it that fits"),
    Line("search", "search the sets that could still reach the bound"),
    Line("answer", "return the most valuable one"),
)
_LEGEND = {
    State.KEY: "pinned or done",
    State.IN: "in the set",
    State.NEW: "joins now",
    State.CHOSEN: "the bundle that is split",
    State.DROPPED: "goes",
    State.RULED_OUT: "banned",
    State.OUT: "left out",
}


@dataclass(frozen=True)
class Corner:
    """A corner of the frontier: the totals once a bundle has joined, its nodes' names, and its price."""

    budget: Amount
    value: Amount
    nodes: tuple[str, ...]
    price: str


def corners(instance: Instance, options: Options, stop: Stop) -> list[Corner]:
    """Return the frontier under the strong rule, for a chart. Raises `Conflict` if a pin needs a ban."""
    unlimited = instance.with_budget(add(instance.total, 1))
    if options.marked:
        methods.run(unlimited, options, stop.silent())
    view, display, values = numbered(instance), Display(instance), VALUE.scores(instance, options.done)
    made, weight, value = list[Corner](), 0, 0
    for bundle in frontier(methods.task_of(instance, options), values, stop):
        weight, value = weight + bundle.weight, value + bundle.value
        names = tuple(map(display.name, sorted(bundle.nodes, key=lambda v: -values[v])))
        price = _price(instance, bundle) if made else ""
        made.append(Corner(view.amount(weight), view.value_amount(value), names, price))
    return made


def tell(plan: Plan, stop: Stop) -> Story:
    """Return the story of a plan by value under the strong rule. Raises `Stopped` if the stop comes first."""
    given, *bundles = frontier(plan.task, plan.values, stop)
    narrator, room, fitting = _Narrator(plan), plan.task.budget - given.weight, 0
    while fitting < len(bundles) and bundles[fitting].weight <= room:
        room -= bundles[fitting].weight
        fitting += 1
    narrator.start(given)
    for start, end in _steps(fitting):
        narrator.join(bundles[start:end], bundles[start:])
    if fitting < len(bundles):
        narrator.split(bundles[fitting])
    narrator.close_gap(everything=fitting == len(bundles))
    title = wording.title(plan.result.problem, plan.result.objective)
    return Story(
        title, plan.display.picture, tuple(narrator.frames), _LEGEND, _PSEUDOCODE, result=plan.result
    )


def _steps(count: int) -> list[tuple[int, int]]:
    """Play the first and the last bundles one by one, and those between in a few batches."""
    middle = range(_FIRST_ONE_BY_ONE, count - _LAST_ONE_BY_ONE)
    size = max(1, math.ceil(len(middle) / _BATCHES))
    starts = [at for at in range(count) if at not in middle or (at - middle.start) % size == 0]
    return list(zip(starts, [*starts[1:], count], strict=False))


class _Narrator:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.display = plan, plan.display
        self.frames: list[Frame] = []
        self.inside: set[int] = set()
        self.weight = self.value = 0

    def _add(
        self,
        act: str,
        caption: str,
        line: str,
        *layers: tuple[Sequence[int], State],
        trying: int | None = None,
    ) -> None:
        plan, display = self.plan, self.display
        marks = (plan.task.pinned, State.KEY), (plan.banned, State.RULED_OUT)
        states = display.paint(display.blank(), (self.inside, State.IN), *layers, *marks)
        bar = display.bar(self.weight, trying)
        bar = replace(bar, text=f"{bar.text}, worth {plan.value_text(self.value)}")
        about = tuple(v for nodes, _ in layers for v in plan.best_first(nodes))
        arcs = display.arcs(about, {*about, *self.inside})
        self.frames.append(
            Frame(act, caption, states, bar, line, arcs=arcs, badges=plan.badges(about), about=about)
        )

    def _take(self, bundle: Bundle) -> None:
        self.inside.update(bundle.nodes)
        self.weight, self.value = self.weight + bundle.weight, self.value + bundle.value

    def _deal(self, bundle: Bundle) -> str:
        return (
            f"worth {self.plan.value_text(bundle.value)} for a weight of {self.display.text(bundle.weight)}"
        )

    def start(self, given: Bundle) -> None:
        result = self.plan.result
        self._add("Start", acts.opening(self.display, result.problem, result.objective)[0].caption, "")
        self._take(given)
        caption = (
            "Call the value that we ask of each unit of weight its price. Start so high that no node pays it"
        )
        if given.nodes:
            kind = "what is pinned or done, what that needs, and " * self.plan.options.marked
            names = self.plan.names(given.nodes)
            caption = f"Start with {kind}what weighs nothing: {names}. Ask a high price (value per weight)"
        self._add("Price", f"{caption}; then lower it.", "price", (given.nodes, State.NEW))

    def join(self, batch: Sequence[Bundle], coming: Sequence[Bundle]) -> None:
        instance, last = self.plan.instance, batch[-1]
        nodes = tuple(v for bundle in batch for v in bundle.nodes)
        whole = Bundle(nodes, sum(bundle.weight for bundle in batch), sum(bundle.value for bundle in batch))
        if len(batch) > 1:
            caption = (
                f"As the price falls to {_price(instance, last)}, {len(batch):,} more bundles join, "
                f"{self._deal(whole)}."
            )
        else:
            pays = "pay for themselves together" if nodes[1:] else "pays for itself"
            names = self.plan.names(nodes)
            caption = f"At a price of {_price(instance, last)}, {names} {pays}: {self._deal(whole)}."
            tied = (bundle for bundle in coming if bundle.value * last.weight == last.value * bundle.weight)
            question = Prediction(
                "The price falls. Pick a node of the bundle that joins next.",
                tuple(v for bundle in tied for v in bundle.nodes),
                f"With all that it needs, this bundle gives the most value for its weight: {names}.",
            )
            self.frames[-1] = replace(self.frames[-1], question=question)
        self._take(whole)
        self._add("Bundles", caption, "join", (nodes, State.NEW))

    def split(self, bundle: Bundle) -> None:
        plan, display, layer = self.plan, self.display, (bundle.nodes, State.CHOSEN)
        room = plan.task.budget - self.weight
        caption = (
            f"At a price of {_price(plan.instance, bundle)}, {self.plan.names(bundle.nodes)} would join, "
            f"{self._deal(bundle)}, but {display.little_left(self.weight)} is left."
        )
        self._add("Split", caption, "split", layer, trying=bundle.weight)
        share = Fraction(room, bundle.weight)
        bound, now = (
            plan.value_text(self.value + math.floor(share * bundle.value)),
            plan.value_text(self.value),
        )
        caption = (
            f"Even if {share} of that bundle could be bought, it would add only {share} of "
            f"{plan.value_text(bundle.value)} to {now}, so no set is worth more than {bound}, the LP bound."
            if room
            else "These bundles use the whole budget, and nothing else gives more for its weight, "
            f"so no set is worth more than {bound}."
        )
        self._add("Bound", caption, "bound", layer, trying=room)

    def close_gap(self, everything: bool) -> None:
        plan, result = self.plan, self.plan.result
        came, went = sorted(plan.inside - self.inside), sorted(self.inside - plan.inside)
        before, self.inside = self.value, plan.inside
        self.weight, self.value = plan.graph.weigh(plan.inside), sum(plan.values[v] for v in plan.inside)
        if everything:
            self._add("Bound", "Every node that adds value has joined, so no set is worth more.", "bound")
        elif came or went:
            moves = [
                f"{verb} {self.plan.names(nodes)}"
                for verb, nodes in (("drops", went), ("takes", came))
                if nodes
            ]
            gain = self.value - before
            effect = f"{'wins' if gain > 0 else 'loses'} {plan.value_text(abs(gain))}" if gain else "is a tie"
            caption = f"A search closes the gap: it {', and '.join(moves)}, which {effect}."
            self._add("Search", caption, "search", (came, State.NEW), (went, State.DROPPED))
        if not everything:
            self._add("Search", result.reason, "search")
        size = counted(len(plan.inside), "node")
        caption = f"The answer has {size}, {wording.totals(result)}: {wording.standing(result)}."
        self._add("Answer", caption, "answer")
        last = self.frames[-1]
        self.frames[-1] = replace(
            last, states=last.states.replace(State.OPEN, State.OUT), about=tuple(plan.best_first(plan.inside))
        )


def _price(instance: Instance, bundle: Bundle) -> str:
    """Return the bundle's value for each unit of weight, in the user's scale and to three digits or more."""
    view = numbered(instance)
    price = Fraction(view.value_amount(bundle.value)) / Fraction(view.amount(bundle.weight))
    places = 0
    while price * 10**places < 100:
        places += 1
    rounded = from_units(round(price * 10**places), places)
    return f"{'' if rounded == price else 'about '}{written(rounded)}"
