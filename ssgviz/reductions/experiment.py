"""An experiment: one plain value that says everything about what the Reductions view shows."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ssgviz.model import Instance, Node
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.user_code import FILE
from ssgviz.reductions.arithmetic import whole
from ssgviz.reductions.chain import Chain, example_for
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.loading import ReductionFile
from ssgviz.reductions.problems.problem import DecisionProblem
from ssgviz.reductions.question import Fields, Question
from ssgviz.reductions.reduction import Reduction, chained
from ssgviz.reductions.target import Knob

MAX_STEPS = 8
_USUAL_SIZE = 3
_NUMBERS = ("budget", "size", "threshold")


@dataclass(frozen=True)
class Source:
    """A source of the user's own: uploaded, typed, drawn or found by a hunt.

    It suits any problem of that `shape`. `data` is its fields as JSON text, which keeps long numbers exact.
    """

    name: str
    shape: str
    data: str

    @classmethod
    def of(cls, name: str, problem: DecisionProblem, fields: Fields) -> Source:
        """Raises InputError if the fields are no instance. Numbers that they lack are left open."""
        question = _question(problem, fields)
        data = {
            key: value
            for key, value in problem.data(question).items()
            if key in fields or key not in _NUMBERS
        }
        drawn = {v: [n.label, n.x, n.y] for v, n in question.drawing.items() if n.label or n.x is not None}
        return cls(name, problem.shape.name, json.dumps(data | {"drawing": drawn}, separators=(",", ":")))

    @classmethod
    def of_instance(cls, name: str, problem: DecisionProblem, instance: Instance) -> Source:
        return cls.of(name, problem, problem.shape.from_instance(instance, problem.weighted))

    def fields(self) -> Fields:
        data = json.loads(self.data)
        return {**data, "drawing": {v: Node(v, 0, *drawn) for v, drawn in data.get("drawing", {}).items()}}

    def to_document(self) -> dict[str, str]:
        return dict(vars(self))

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Source:
        return cls(str(document["name"]), str(document["shape"]), str(document["data"]))


class Edit(NamedTuple):
    """A change to one knob of one reduction. It lapses if the file's own formula is no longer `default`."""

    reduction: str
    knob: str
    value: str
    default: str = ""

    def applies_to(self, knob: Knob) -> bool:
        return self.default in ("", knob.default) and (not knob.choices or self.value in knob.choices)


@dataclass(frozen=True)
class Experiment:
    """A chain of reductions, the changes to them, a source, and perhaps a set that was picked by hand.

    `source` is the user's own, or an example's name; if it does not suit the chain, the first example
    that does is shown. `numbers` overrides its "budget", "size" or "threshold".
    `picked` is a side and the ids of a set picked on it.
    """

    chain: tuple[str, ...] = ("clique-to-cardinality",)
    source: Source | str = ""
    numbers: tuple[tuple[str, int], ...] = ()
    edits: tuple[Edit, ...] = ()
    picked: tuple[int, tuple[str, ...]] | None = None

    # What it means

    @property
    def uses_file(self) -> bool:
        return any(name.startswith(FILE) for name in self.chain)

    def reductions(self, file: ReductionFile | None = None) -> list[Reduction]:
        """Return the reductions of the chain, with their changes."""
        found = []
        for name in self.chain:
            reduction = reduction_named(name, file)
            edits = [edit for edit in self.edits if edit.reduction == name]
            knobs = knobs_of(reduction) if edits else {}
            live = (e for e in edits if e.knob in knobs and e.applies_to(knobs[e.knob]))
            found.append(replace(reduction, edits={edit.knob: edit.value for edit in live}))
        return found

    def reduction(self, file: ReductionFile | None = None) -> Reduction:
        """Return the whole chain as one reduction."""
        return replace(chained(self.reductions(file)), watched=True)

    def shown_source(self, file: ReductionFile | None = None) -> Source | str:
        problem = reduction_named(self.chain[0], file).start
        if (
            self.source.shape == problem.shape.name
            if isinstance(self.source, Source)
            else self.source in problem.examples
        ):
            return self.source
        return example_for(chained([reduction_named(name, file) for name in self.chain]))[0]

    def question(self, file: ReductionFile | None = None) -> Question:
        problem, source = reduction_named(self.chain[0], file).start, self.shown_source(file)
        if isinstance(source, str):
            example = problem.example(source)
            return _question(
                problem, problem.data(example) | {"drawing": example.drawing} | dict(self.numbers)
            )
        try:
            return _question(problem, source.fields() | dict(self.numbers))
        except InputError:
            raise
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
            raise InputError(f"the source {quoted(source.name)} is damaged") from None

    def build(self, file: ReductionFile | None = None) -> Chain:
        return Chain([self.reduction(file)], self.question(file))

    # The picked set

    def with_toggled(self, chain: Chain, side: int, nodes: Iterable[str]) -> Experiment:
        """Put these nodes in the set, or take them out. On another side, the set goes on from its image."""
        at, chosen = self.picked_in(chain)
        present, nodes = set(chain.carry(at, chosen)[0].get(side, ()) if chosen else ()), set(nodes)
        changed = present - nodes if present >= nodes else present | nodes
        return replace(self, picked=(side, chain.sides[side].ordered(changed)))

    def picked_in(self, chain: Chain) -> tuple[int, tuple[str, ...]]:
        """Return the picked side and set, less what a change has taken away."""
        side, nodes = self.picked or (0, ())
        return (side, chain.sides[side].ordered(nodes)) if side < len(chain.sides) else (0, ())

    # Saving

    def to_document(self) -> dict[str, Any]:
        """Return JSON data. Numbers are text, since a browser would round long ones."""
        document = {
            "chain": list(self.chain),
            "source": self.source if isinstance(self.source, str) else self.source.to_document(),
            "numbers": {name: str(value) for name, value in self.numbers},
            "edits": list(map(list, self.edits)),
            "picked": self.picked and [self.picked[0], list(self.picked[1])],
        }
        return {key: value for key, value in document.items() if value}

    @classmethod
    def from_document(cls, document: Any) -> Experiment:
        """Take back what `to_document` gave. A file is only named: its path comes from the command line."""
        try:
            chain, source = tuple(map(str, document["chain"])), document.get("source", "")
            numbers, picked = document.get("numbers", {}), document.get("picked")
            experiment = cls(
                chain,
                source if isinstance(source, str) else Source.from_document(source),
                tuple((name, whole(numbers[name], f"the {name}")) for name in _NUMBERS if name in numbers),
                tuple(Edit(*map(str, edit)) for edit in document.get("edits", ())),
                (whole(picked[0], "the picked side"), tuple(map(str, picked[1]))) if picked else None,
            )
        except (TypeError, LookupError, AttributeError):
            raise InputError("its reduction is damaged") from None
        if not 0 < len(chain) <= MAX_STEPS:
            raise InputError(f"a chain has 1 to {MAX_STEPS} reductions")
        for name in chain:
            if not name.startswith(FILE):
                reduction_named(name, None)
        return experiment


def reduction_named(name: str, file: ReductionFile | None) -> Reduction:
    """Return a reduction of an experiment's chain, unchanged. No code is loaded but that of `file`."""
    if name in BUILT_IN:
        return BUILT_IN[name]
    if not name.startswith(FILE):
        raise InputError(f"there is no built-in reduction {quoted(name)}")
    if file and name in (FILE, FILE + file.path.name):
        return file.reduction()
    wanted = name.removeprefix(FILE) or "FILE"
    raise InputError(
        f"this shows the reduction in {quoted(wanted)}, and a link or scene cannot carry code; "
        "to see it, start the app with that file after --reduction"
    )


def knobs_of(reduction: Reduction) -> dict[str, Knob]:
    """Return what can be changed without code, as met when the unchanged reduction builds its example."""
    built = example_for(replace(reduction, edits={}))[1] if len(reduction.steps) == 1 else None
    return built.record.knobs if built else {}


def _question(problem: DecisionProblem, fields: Fields) -> Question:
    """Numbers that the fields lack get a value that is likely to make a fair question."""
    weights = fields.get("weights") or dict.fromkeys(fields["vertices"], 1)
    budget = max(1, int(fields.get("budget") or sum(weights.values()) // 2))
    size = max(problem.least["size"], fields.get("size", min(_USUAL_SIZE, len(weights))))
    return problem.question({"threshold": budget} | fields | {"budget": budget, "size": size})
