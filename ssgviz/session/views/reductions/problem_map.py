"""The map of the problems and the reductions between them. Its other half is browser/app/map.js."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ssgviz.model.errors import InputError
from ssgviz.payloads.player import theme_payload
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.experiment import MAX_STEPS
from ssgviz.reductions.reduction import Reduction
from ssgviz.session.controls import Dialog, Widget
from ssgviz.session.views.reductions.choices import Choices

Cell = tuple[int, int]  # a column and a row


def offered(choices: Choices) -> dict[str, Reduction]:
    """Return the reductions that can be chosen. The user's comes first, so that chains prefer it."""
    with suppress(InputError):
        if choices.file:
            return {choices.file_name: choices.file.reduction()} | BUILT_IN
    return dict(BUILT_IN)


def open_map(choices: Choices) -> None:
    workspace = choices.workspace

    def dialog() -> Dialog:
        reductions = offered(choices)
        chains = routes(reductions, choices.chain)

        def on_event(event: dict[str, Any]) -> None:
            chain = list(map(str, event["chain"]))
            if all(name in reductions for name in chain):
                choices.choose(chain)
                workspace.close_dialog()

        titles = {problem.name: problem.title for r in reductions.values() for problem in (r.start, r.end)}
        data = {
            "problems": [
                {"name": name, "title": titles[name], "column": column, "row": row}
                for name, (column, row) in cells(reductions).items()
            ],
            "reductions": [
                {
                    "name": name,
                    "from": r.start.name,
                    "to": r.end.name,
                    "note": r.note if name in BUILT_IN else "yours",
                }
                for name, r in reductions.items()
            ],
            "routes": chains,
            "chain": choices.chain,
            "theme": theme_payload(),
        }
        return Dialog(
            "Problems and reductions",
            [Widget("map", "map", data, on_event)],
            workspace.close_dialog,
            wide=True,
        )

    workspace.dialog = dialog


def routes(reductions: Mapping[str, Reduction], preferred: Sequence[str]) -> dict[str, dict[str, list[str]]]:
    """Return a shortest chain from each problem to each that it leads to."""
    names = sorted(reductions, key=lambda name: name not in preferred)
    found = {}
    for start in dict.fromkeys(reduction.start.name for reduction in reductions.values()):
        chains: dict[str, list[str]] = {start: []}
        queue = [start]
        for problem in queue:
            for name in names:
                end = reductions[name].end.name
                if (
                    reductions[name].start.name == problem
                    and end not in chains
                    and len(chains[problem]) < MAX_STEPS
                ):
                    chains[end] = [*chains[problem], name]
                    queue.append(end)
        found[start] = {end: chain for end, chain in chains.items() if chain}
    return found


def cells(reductions: Mapping[str, Reduction]) -> dict[str, Cell]:
    """Place each reduction's ends in neighbouring columns: in one row, or else in the next free one."""
    at: dict[str, Cell] = {}

    def place(problem: str, column: int, row: int) -> None:
        if problem not in at:
            at[problem] = next(
                cell for down in range(len(at) + 1) if (cell := (column, row + down)) not in at.values()
            )

    names = sorted(reductions, key=lambda name: name not in BUILT_IN)
    waiting = [(reductions[name].start.name, reductions[name].end.name) for name in names]
    while waiting:
        start, end = next((ends for ends in waiting if at.keys() & ends), waiting[0])
        waiting.remove((start, end))
        if end in at:
            place(start, at[end][0] - 1 if at[end][0] else 1, at[end][1])
        place(start, 0, 1 + max((row for _, row in at.values()), default=-1))
        place(end, at[start][0] + 1 if at[start][0] < 3 else 3, at[start][1])
    return at
