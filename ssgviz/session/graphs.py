"""The graphs that a person can open: their own, and the examples. Each is one document, kept in a record.

| field | holds |
|---|---|
| `name`, `made`, `removed` | its name in the list, and when it was made and removed |
| `instance` | the graph as it was read or generated, packed. An example's is in the gallery |
| `files`, `choices` | the files that it came from, and how they were read |
| `decimal_comma` | whether those write 1,5 for 1.5 |
| `drawing` | the edited nodes and arcs, which replace those of `instance` |
| `set_aside` | weights and values that were typed over a column that is not in use now |
| `budget`, `options` | the budget as it was typed; the problem, the method and its parameters |
| `marks`, `group_marks` | the pinned, banned and done nodes. A group's marks lie over the single ones |
| `kept` | the run that is kept for comparison; see views/comparing.py |
| `picks` | the nodes that were picked by hand |
| `copied` | set by the browser on the version that another tab's edit would have overwritten |
| `text` | the editor's text, with its comments. The session only passes it on, in the download of all work |
| `steps` | the undo history, which stays in the browser |

All that refers to a node does so by its key. That is the id that `instance` gave it or, for a node that was
drawn, a random one. So it outlives a rename, and no later node gets it.
Each `change` is one step of the history, which browser/store/document.js keeps.
"""

from __future__ import annotations

import itertools
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from ssgviz import gallery
from ssgviz.algorithms.methods import MARKS, Options
from ssgviz.model import Instance, Problem, budget_of, has_values
from ssgviz.model.amounts import plain, to_amount
from ssgviz.model.errors import InputError
from ssgviz.model.units import typed
from ssgviz.session import documents, drawing
from ssgviz.session.drawing import Keyed
from ssgviz.session.records import Records, new_id

Marks = Mapping[str, Sequence[str]]  # the nodes of each kind in MARKS

_EXAMPLE = "example:"
_LONGEST_NAME = 200
_CHANGES_TO_AN_EXAMPLE = ("drawing", "budget", "marks", "group_marks", "picks", "options", "kept")
_example: Callable[[str], Instance] = cache(gallery.load)


def example_id(name: str) -> str:
    return _EXAMPLE + name


def example_name(graph: str) -> str | None:
    """Return the example's name in the gallery, or None for a graph of the person's own."""
    return graph.removeprefix(_EXAMPLE) if graph.startswith(_EXAMPLE) else None


class Graphs:
    def __init__(self, records: Records) -> None:
        self.records = records
        self._latest: dict[str, tuple[object, Any]] = {}  # of one graph only, since they can be large

    def __contains__(self, graph: str) -> bool:
        return example_name(graph) in gallery.names() or graph in self.own()

    def own(self, removed: bool = False) -> list[str]:
        """Return the person's own graphs, or their removed ones, the latest first."""
        when = "removed" if removed else "made"
        return sorted(self.records.kept("graph", removed), key=lambda each: -self.records.get(each, when, 0))

    def name(self, graph: str) -> str:
        if example := example_name(graph):
            return _example(example).title + " (edited)" * self.records.has(graph, "drawing")
        copied = self.records.get(graph, "copied", False)
        return str(self.records.get(graph, "name", "Untitled")) + " (other version)" * bool(copied)

    def base(self, graph: str) -> Instance:
        """Return the graph with no edits."""
        # The other tab's version of an example is a graph of its own, which still rests on the example.
        if example := example_name(self.records.get(graph, "example", graph)):
            return _example(example)
        packed = str(self.records.get(graph, "instance", ""))
        base: Instance = self._cached("base", packed, lambda: documents.unpacked_graph(packed))
        return base

    def keyed(self, graph: str) -> Keyed:
        """Return the graph with its edits, and the key of each node."""

        def make() -> Keyed:
            base, drawn = self.base(graph), self.records.get(graph, "drawing")
            if not drawn:
                return Keyed.of(base)
            with documents.reading("the drawing"):
                # An example's description may no longer hold.
                return drawing.over(base, drawn["graph"], "" if example_name(graph) else base.description)

        keyed: Keyed = self._cached("keyed", self._version(graph), make)
        return keyed

    def instance(self, graph: str) -> Instance:
        """Return the graph with its edits and its budget."""
        edited, budget = self.keyed(graph).instance, self.budget_text(graph)
        key = self._version(graph), budget
        instance: Instance = self._cached("budgeted", key, lambda: with_budget(edited, budget))
        return instance

    def change(self, graph: str, step: str, **fields: Any) -> None:
        """Change some fields as one step of undo. `step` names it, as in "Undo the budget"."""
        self.records.set(graph, step, **fields)

    def budget_text(self, graph: str) -> str:
        example = example_name(self.records.get(graph, "example", graph))
        return str(self.records.get(graph, "budget", budget_text(_example(example)) if example else "50%"))

    def as_in_its_file(self, graph: str, text: str) -> str:
        """Return a typed number such as 2.500 as 2500, if the graph's file has decimal commas."""
        number = typed(text) if self.records.get(graph, "decimal_comma") else None
        if number and len(set(number.digits.values())) > 1:
            # The field shows this, so it must not be a number of two meanings again, as 3.625 is.
            digits = plain(number.amount(",", "the budget")).replace(".", ",")
            return f"{digits}{'0' * (len(digits.partition(',')[2]) == 3)} {number.unit}"
        return text

    def set_budget(self, graph: str, text: str) -> None:
        """Raises InputError, and changes nothing, if the text is no budget."""
        self.instance(graph).with_budget(text)
        if text.strip() != self.budget_text(graph):
            self.change(graph, "the budget", budget=text.strip())

    def run_options(self, graph: str) -> Options:
        """Return the problem and the method. An example opens with the run that suits it."""
        stored, example = self.records.get(graph, "options", {}), example_name(graph)
        options: Options = gallery.suggested_run(example or gallery.names()[0])
        if stored:
            options = self._cached("options", stored, lambda: documents.options_from(stored))
        chosen_with_values = stored.get("valued") or (example and has_values(_example(example)))
        if chosen_with_values or not has_values(self.keyed(graph).instance):
            return options
        # Values have come since the run was chosen, and the schemes and maximal problems would ignore them.
        return replace(
            options, problem=Problem.SSG if options.problem.strong else Problem.SSGW, method="auto"
        )

    def options(self, graph: str) -> Options:
        """Return the problem and the method, with the marks."""
        marks: dict[str, Any] = self.marks(graph)
        return replace(self.run_options(graph), **marks)

    def set_options(self, graph: str, options: Options) -> None:
        if (stored := stored_options(options)) != stored_options(self.run_options(graph)):
            valued = has_values(self.keyed(graph).instance)
            self.change(graph, "the problem or method", options=stored | {"valued": valued})

    def set_values(self, graph: str, ids: Iterable[str], text: str) -> None:
        """Give some nodes a value. If they are the first to have one, all others are worth 0."""
        keyed, chosen = self.keyed(graph), set(ids)
        value = to_amount(text.strip() or 0, "the value")
        nodes = (replace(n, value=value if n.id in chosen else n.value or 0) for n in keyed.instance.nodes)
        edited = Keyed(replace(keyed.instance, nodes=tuple(nodes)), keyed.keys)
        drawn = {"graph": drawing.to_graph(edited, self.base(graph)), "faults": 0}
        self.change(graph, "the value", drawing=drawn)

    def marks(self, graph: str) -> dict[str, tuple[str, ...]]:
        """Return the ids of each kind. Marks of deleted nodes stay in the record, and have no effect."""
        kinds = self.layer(graph, "marks") | self.layer(graph, "group_marks")
        ids = self.keyed(graph).ids
        return {kind: ids(key for key in kinds if kinds[key] == kind) for kind in MARKS}

    def mark(self, graph: str, ids: Iterable[str], kind: str | None, group: bool = False) -> None:
        """Give nodes a kind of mark, or None. Lifting a `group`'s mark uncovers their earlier single ones."""
        keys = self.keyed(graph).keys_of(ids)
        single, grouped = self.layer(graph, "marks"), self.layer(graph, "group_marks")
        covered = [grouped.pop(key) for key in keys if key in grouped]
        if not (group and (kind or covered)):
            for key in keys:
                single.pop(key, None)
        if kind:
            (grouped if group else single).update(dict.fromkeys(keys, kind))
        self.change(graph, "the marks", marks=by_kind(single), group_marks=by_kind(grouped))

    def clear_marks(self, graph: str) -> None:
        self.change(graph, "clearing the marks", marks=None, group_marks=None)

    def picks(self, graph: str) -> tuple[str, ...]:
        """Return the ids of the nodes that were picked by hand, in that order."""
        return self.keyed(graph).ids(self.records.get(graph, "picks", ()))

    def set_picks(self, graph: str, ids: Iterable[str]) -> None:
        self.change(graph, "the pick", picks=self.keyed(graph).keys_of(ids) or None)

    def unread_lines(self, graph: str) -> int:
        """Return how many lines of the editor's text are marked as faulty, and so not in the graph."""
        return int(self.records.get(graph, "drawing", {}).get("faults", 0))

    def is_changed_example(self, graph: str) -> bool:
        changes = (self.records.has(graph, field) for field in _CHANGES_TO_AN_EXAMPLE)
        return bool(example_name(graph)) and any(changes)

    def reset_example(self, graph: str) -> None:
        self.change(graph, "the reset", text=None, **dict.fromkeys(_CHANGES_TO_AN_EXAMPLE))

    def add(self, instance: Instance, name: str, marks: Marks | None = None, **fields: Any) -> str:
        """Keep a new graph, and return its id. If it has no budget, half of its total is proposed."""
        graph = new_id("graph")
        self.records.set(graph, **self.fields_of(instance, name, marks) | fields)
        return graph

    def fields_of(self, instance: Instance, name: str, marks: Marks | None = None) -> dict[str, Any]:
        return {
            "name": self._unused_name(name or instance.title or "Untitled"),
            "made": time.time(),
            "instance": self.packed(instance),
            "budget": budget_text(instance),
            "marks": _stored(marks or {}),
        }

    def packed(self, instance: Instance) -> str:
        """Return what the field `instance` holds for it."""
        packed = documents.packed_graph(instance)
        self._latest["base"] = packed, instance  # it has the reader's notices, and need not be unpacked
        return packed

    def find(
        self,
        instance: Instance,
        marks: Marks | None = None,
        suits: Callable[[str], bool] = lambda graph: True,
    ) -> str | None:
        """Return a graph that is this very one, budget and marks too, so that none is kept twice."""
        packed = documents.packed_graph(instance)
        examples = [example_id(name) for name in gallery.names() if _example(name).title == instance.title]
        own = [graph for graph in self.own() if self._may_be(graph, packed)]
        for graph in (*examples, *own):
            kept = self.instance(graph)
            same_budget = kept.budget == with_budget(instance, budget_text(instance)).budget
            same_marks = _stored(self.marks(graph)) == _stored(marks or {})
            if same_budget and same_marks and documents.packed_graph(kept) == packed and suits(graph):
                return graph
        return None

    def rename(self, graph: str, name: str) -> None:
        name = " ".join(name.split())
        if not 0 < len(name) <= _LONGEST_NAME:
            raise InputError(f"a graph's name must have 1 to {_LONGEST_NAME} characters")
        if name != self.name(graph):
            self.change(graph, "the graph's name", name=self._unused_name(name), copied=None)

    def bring_back(self, graph: str) -> None:
        if graph in self.own(removed=True):
            self.records.bring_back(graph, name=self._unused_name(self.name(graph)), copied=None)

    def _version(self, graph: str) -> tuple[str, ...]:
        return graph, self.records.revision(graph, "instance"), self.records.revision(graph, "drawing")

    def _cached(self, slot: str, key: object, make: Callable[[], object]) -> Any:
        if slot not in self._latest or self._latest[slot][0] != key:
            self._latest[slot] = key, make()
        return self._latest[slot][1]

    def layer(self, graph: str, field: str) -> dict[str, str]:
        """Return the kind of mark of each key."""
        return {key: kind for kind, keys in self.records.get(graph, field, {}).items() for key in keys}

    def _may_be(self, graph: str, packed: str) -> bool:
        """Other large graphs are not loaded for this."""
        records = self.records
        drawn = records.has(graph, "drawing") and records.is_loaded(graph, "drawing")
        return records.may_equal(graph, "instance", packed) or (
            drawn and records.is_loaded(graph, "instance")
        )

    def _unused_name(self, wish: str) -> str:
        taken = {self.name(graph) for graph in (*self.own(), *map(example_id, gallery.names()))}
        names = itertools.chain([wish], (f"{wish} {number}" for number in itertools.count(2)))
        return next(name for name in names if name not in taken)


def by_kind(kinds: Mapping[str, str]) -> dict[str, list[str]] | None:
    """Return marks as they are stored, given the kind of each key."""
    return _stored({kind: [key for key in kinds if kinds[key] == kind] for kind in MARKS})


def _stored(marks: Marks) -> dict[str, list[str]] | None:
    return {kind: list(marks[kind]) for kind in MARKS if marks.get(kind)} or None


def stored_options(options: Options) -> dict[str, Any]:
    return {name: value for name, value in documents.options_document(options).items() if name not in MARKS}


def budget_text(instance: Instance) -> str:
    return "50%" if instance.budget is None else plain(budget_of(instance))


def with_budget(instance: Instance, text: str) -> Instance:
    # A share of nothing is no budget, but it stays typed for when there is weight to share.
    return instance.with_budget(1 if text.endswith("%") and not instance.total else text)
