"""A result as the JSON document that `solve --json` prints and the app offers."""

from __future__ import annotations

from collections.abc import Sequence

from ssgviz.formats.instance_file import dumps
from ssgviz.model import Result


def result_json(result: Result, notices: Sequence[str] = ()) -> str:
    document = {
        "problem": result.problem.value,
        "method": result.method,
        "budget": result.budget,
        "weight": result.weight,
        "nodes": list(result.nodes),
        "optimal": result.optimal,
        "bound": result.bound,
        "guarantee": None if result.guarantee is None else str(result.guarantee),
        "sharp_guarantee": None if result.sharp_guarantee is None else str(result.sharp_guarantee),
        "reason": result.reason,
        "stopped": result.stopped,
        "value": result.value,
        "objective": result.objective,
        "notices": list(notices),
    }
    return dumps(document)
