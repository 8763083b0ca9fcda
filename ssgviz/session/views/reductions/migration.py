"""Taking over what version 1 kept of the Reductions view."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ssgviz.formats import instance_file
from ssgviz.model import Instance
from ssgviz.model.errors import InputError
from ssgviz.model.user_code import FILE
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.experiment import Edit, Source
from ssgviz.reductions.problems import PROBLEMS
from ssgviz.session.views.reductions.choices import OPEN_GRAPH, Choices
from ssgviz.session.workspace import Workspace

_SEQUELS = {"cardinality-ssg": "cardinality-to-maximal-ssg"}  # what "Go on to Maximal SSG" added


def take_released(workspace: Workspace, saved: Mapping[str, Any]) -> dict[str, Any]:
    """Make records of the saved sources and changes, and return the view's settings.

    Version 1 called any reduction file "file". Its changes go to the file that is open now; with none, they
    wait for the first one.
    """
    choices = Choices(workspace)
    names = {"file": choices.file_name or FILE}
    choices.edit(
        Edit(names.get(name, name), str(knob), str(value))
        for name, edits in saved["edits"].items()
        for knob, value in edits.items()
    )
    reduction = BUILT_IN.get(saved["name"])
    if saved["name"] == "file" and choices.file:
        with suppress(InputError):  # the view will say why
            reduction = choices.file.reduction()
    numbers = {
        "budget": str(saved["budget"]),
        "size": str(max(1, saved["goal"])),
        "threshold": str(saved["goal"]),
    }
    source = {"drawn": OPEN_GRAPH}.get(saved["source"], saved["source"])
    for kind, document in saved["own"].items():
        instance = instance_file.from_document(document)
        problem = reduction.start if reduction else PROBLEMS[_likely_problem(instance)]
        title = str(saved["given"]) if kind == "given" else "A counterexample"
        found = (
            {"size": str(max(1, saved["found"])), "threshold": str(saved["found"])} if kind == "found" else {}
        )
        record = choices.sources.add(
            Source.of_instance(title, problem, instance), numbers if kind == source else found
        )
        source = record if kind == source else source
    if reduction is None:
        return {}
    sequel = _SEQUELS.get(reduction.end.name) if saved["chained"] else None
    return {
        "chain": [names.get(saved["name"], saved["name"]), *filter(None, [sequel])],
        "file": choices.file_name,
        "source": source,
        "numbers": {f"{reduction.start.name} {source}": numbers},
    }


def _likely_problem(instance: Instance) -> str:
    """Without the reduction's file, only the source itself shows its shape."""
    if not instance.arcs:
        return "subset-sum" if all(node.weight for node in instance.nodes) else "exact-ssg"
    return (
        "clique" if all(node.weight == 1 for node in instance.nodes) and not instance.budget else "exact-ssg"
    )
