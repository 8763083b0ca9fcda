"""What one tab has chosen in the Reductions view, which adds up to an Experiment.

What a person makes is a record, shared by all tabs: each source (sources.py), and the changes to the
reductions. The chain, the choice of source and the picked set are the tab's own settings.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from ssgviz.layout.layout import arranged
from ssgviz.model.errors import InputError
from ssgviz.model.user_code import FILE
from ssgviz.reductions.chain import example_for
from ssgviz.reductions.experiment import Edit, Experiment, Source, knobs_of, reduction_named
from ssgviz.reductions.problems.problem import DecisionProblem
from ssgviz.reductions.question import Question
from ssgviz.reductions.reduction import Reduction, chained
from ssgviz.reductions.target import Knob
from ssgviz.session import documents
from ssgviz.session.records import new_id
from ssgviz.session.sources import Sources, stored_edits
from ssgviz.session.views.reductions.telling import file_at
from ssgviz.session.workspace import Workspace

VIEW = "reductions"
OPEN_GRAPH, FOUND = "open-graph", "found"  # the sources that are neither examples nor records
OWN_CHANGES = "changes:own"  # the id of their record; a link's changes get another
_MOST_ARRANGED = 300


class Choices:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.sources = workspace, Sources(workspace.records)
        self.file = file_at(workspace.codes.source("reduction"))
        self.file_version = self.file.version if self.file else None
        self.file_name = FILE + self.file.path.name if self.file else ""

    def get(self, name: str, default: Any) -> Any:
        return self.workspace.setting(VIEW, name, default)

    def set(self, **settings: Any) -> None:
        self.workspace.set(VIEW, **settings)

    # The chain

    @property
    def chain(self) -> tuple[str, ...]:
        """A choice lapses when the app is started with another file, or without one."""
        chosen = tuple(map(str, self.get("chain", [])))
        if not chosen or self.get("file", "") != self.file_name:
            return (self.file_name,) if self.workspace.launch.reduction else Experiment.chain
        return chosen

    def choose(self, chain: Sequence[str]) -> None:
        """A source of the person's own stays chosen, and shows wherever its shape suits."""
        Experiment.from_document({"chain": chain})
        source = self.get("source", "")
        keep = source == OPEN_GRAPH or source in self.sources or chain[0] == self.chain[0]
        self.set(chain=list(chain), file=self.file_name, source=source if keep else "", picked=None)
        self.set(changes=OWN_CHANGES)

    @property
    def reduction(self) -> Reduction:
        """The chain, unchanged. Raises InputError if the file cannot be loaded."""
        return chained([reduction_named(name, self.file) for name in self.chain])

    @property
    def problem(self) -> DecisionProblem:
        return self.reduction.start

    # The source

    def source_names(self) -> dict[str, str]:
        """Return the sources that suit the chain, with their titles."""
        problem, found = self.problem, self.get(FOUND, {})
        names = {FOUND: "The counterexample"} if found.get("shape") == problem.shape.name else {}
        names |= self.sources.names(problem.shape.name)
        names |= {name: problem.shape.examples[name].title for name in problem.examples}
        graph = self.workspace.graphs.name(self.workspace.graph)
        return names | ({} if problem.shape.rigid else {OPEN_GRAPH: f"Open graph: {graph}"})

    @property
    def source(self) -> str:
        if (chosen := self.get("source", "")) in self.source_names():
            return str(chosen)
        key = (self.chain, self.file_version)
        return self.workspace.jobs.remembered("example", key, lambda: example_for(self.reduction)[0])

    def select(self, source: str) -> None:
        self.set(source=source, picked=self.picked and [0, []])

    def show_found(self, source: Source) -> None:
        self.set(**{FOUND: source.to_document()}, picked=None)
        self._set_numbers(FOUND, {})
        self.select(FOUND)

    def shows_found(self, source: Source) -> bool:
        """Return whether this is on screen as a hunt found it, with none of its numbers changed."""
        shown = self.experiment()
        return shown.source == source and self.question() == replace(shown, numbers=()).question(self.file)

    def set_number(self, name: str, value: object) -> None:
        checked = self.problem.checked_number(name, value)
        self._set_numbers(self.source, self._numbers(self.source) | {name: str(checked)})

    def question(self) -> Question:
        experiment = replace(self.experiment(), edits=(), picked=None)
        key = (experiment, self.file_version)
        return self.workspace.jobs.remembered("question", key, partial(experiment.question, self.file))

    def _numbers(self, source: str) -> dict[str, str]:
        if source in self.sources:
            return self.sources.numbers(source)
        return dict(self.get("numbers", {}).get(self._numbers_key(source), {}))

    def _set_numbers(self, source: str, numbers: dict[str, str]) -> None:
        if source in self.sources:
            self.sources.set_numbers(source, numbers)
        else:
            self.set(numbers=self.get("numbers", {}) | {self._numbers_key(source): numbers})

    def _numbers_key(self, source: str) -> str:
        return f"{self.problem.name} {self.workspace.graph if source == OPEN_GRAPH else source}"

    def _source_value(self, source: str) -> Source | str:
        if source in self.sources:
            return self.sources.source(source)
        if source == FOUND:
            return Source.from_document(self.get(FOUND, {}))
        if source != OPEN_GRAPH:
            return source
        workspace, problem, instance = self.workspace, self.problem, self.workspace.instance

        def drawn() -> Source:
            placed = arranged(instance) if len(instance.nodes) <= _MOST_ARRANGED else instance
            return Source.of_instance(workspace.graphs.name(workspace.graph), problem, placed)

        return workspace.jobs.remembered(
            "open graph", (documents.graph_digest(instance), instance.budget, problem), drawn
        )

    # The changes

    def knobs(self, name: str) -> dict[str, Knob]:
        """Return what can be changed in one reduction of the chain."""
        make = partial(knobs_of, reduction_named(name, self.file))
        return self.workspace.jobs.remembered(f"knobs {name}", self.file_version, make)

    @property
    def changes(self) -> str:
        """The id of the record of changes that is in use."""
        return str(self.get("changes", OWN_CHANGES))

    def edits(self, record: str = "", chain: Sequence[str] = ()) -> tuple[Edit, ...]:
        """Return the changes to the chain's reductions."""
        records, names = self.workspace.records, sorted(set(chain or self.chain))
        return tuple(edit for name in names for edit in stored_edits(records, record or self.changes, name))

    def edit(self, edits: Iterable[Edit], record: str = "") -> None:
        """A blank, or the default, undoes a change."""
        records, record = self.workspace.records, record or self.changes
        for name, knob, value, default in edits:
            others = {e.knob: [e.value, e.default] for e in self.edits(record, [name]) if e.knob != knob}
            changed = value.strip() not in ("", default)
            records.set(record, **{name: others | ({knob: [value, default]} if changed else {})})

    # The picked set

    @property
    def picked(self) -> tuple[int, tuple[str, ...]] | None:
        match self.get("picked", []):
            case [int() as side, list() as nodes]:
                return abs(side), tuple(map(str, nodes))
        return None

    def pick(self, picked: tuple[int, tuple[str, ...]] | None) -> None:
        self.set(picked=picked and [picked[0], list(picked[1])])

    # All of it

    def experiment(self) -> Experiment:
        source = self.source
        with documents.reading("the source"):
            numbers = tuple(sorted((name, int(value)) for name, value in self._numbers(source).items()))
            return Experiment(self.chain, self._source_value(source), numbers, self.edits(), self.picked)

    def adopt(self, experiment: Experiment) -> None:
        """Show a scene's experiment, without replacing anything that the person has made."""
        self.set(chain=list(experiment.chain), file=self.file_name)
        records = (OWN_CHANGES, *self.workspace.records.ids("changes"))
        self.set(changes=next((r for r in records if self.edits(r) == experiment.edits), new_id("changes")))
        self.edit(experiment.edits)
        source, numbers = experiment.source, {name: str(value) for name, value in experiment.numbers}
        self.set(source=source if isinstance(source, str) else self.sources.add(source, numbers))
        with suppress(InputError):  # its file is missing, which the view will say
            self._set_numbers(self.source, numbers)
        self.pick(experiment.picked)
