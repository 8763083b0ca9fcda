"""The sidebar of the Reductions view: the chain of reductions, its source, and changes to it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ssgviz.model.user_code import FILE
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.experiment import reduction_named
from ssgviz.reductions.reduction import Reduction
from ssgviz.session.controls import (
    Button,
    Choice,
    Control,
    Controls,
    Group,
)
from ssgviz.session.views.reductions import change_controls, problem_map, source_controls
from ssgviz.session.views.reductions.choices import Choices


def chain_controls(choices: Choices) -> Controls:
    chain, offered = choices.chain, problem_map.offered(choices)
    titles = {"+".join(chain): _chain_title(chain, offered)}
    titles = {
        name: _chain_title([name], offered) for name in filter(None, [choices.file_name, *BUILT_IN])
    } | titles
    if choices.workspace.codes.typed:
        titles[choices.file_name] = "Your own, in Python"

    def choose(key: str) -> None:
        choices.choose(chain if key == "+".join(chain) else [key])

    return [
        Choice("reduction", "Reduction", "+".join(chain), choose, titles),
        Button("open-map", "Chain them on the map", partial(problem_map.open_map, choices), wide=True),
    ]


def _chain_title(chain: tuple[str, ...] | list[str], offered: dict[str, Reduction]) -> str:
    if any(name.startswith(FILE) for name in chain):
        return ", then ".join(
            BUILT_IN[name].title if name in BUILT_IN else name.removeprefix(FILE) for name in chain
        )
    steps = [BUILT_IN[name] for name in chain if name in BUILT_IN]
    if len(steps) != 1:
        return " → ".join([*(step.start.title for step in steps[:1]), *(step.end.title for step in steps)])
    return steps[0].title + f", {steps[0].note}" * (len(_alternatives(steps[0], offered)) > 1)


def _alternatives(reduction: Reduction, offered: dict[str, Reduction]) -> dict[str, str]:
    """Return the reductions with the same ends as this one."""
    alike = {name: other for name, other in offered.items() if other.title == reduction.title}
    return {name: f"{other.title}, {other.note or name.removeprefix(FILE)}" for name, other in alike.items()}


def changing_controls(choices: Choices) -> Controls:
    chain = choices.chain
    chosen = choices.get("step", "")
    name = chosen if chosen in chain else chain[0]
    steps = {each: reduction_named(each, choices.file).title for each in chain}

    def step_choice(key: str) -> Choice | None:
        change = lambda step: choices.set(step=step)  # noqa: E731
        return Choice(key, "In the reduction", name, change, steps) if len(steps) > 1 else None

    source = [*source_controls.controls(choices), change_controls.condition_choice(choices)]
    formulas = [step_choice("formula-step"), *change_controls.formula_fields(choices, name)]
    links = [step_choice("link-step"), *change_controls.link_choices(choices, name)]
    tabs = [
        Group("stack", source, "Source"),
        Group("stack", formulas, "Formulas"),
        Group("stack", links, "Arcs"),
    ]
    undo = Button("undo-changes", "Undo all changes", partial(change_controls.undo_all, choices), wide=True)
    return [
        Group("tabs", tabs, key="reduction-tabs"),
        change_controls.version_choice(choices),
        undo if choices.edits() else None,
    ]


def variants(choices: Choices) -> Iterator[Control]:
    chain, offered = choices.chain, problem_map.offered(choices)

    def swap(place: int, name: str) -> None:
        choices.choose([*chain[:place], name, *chain[place + 1 :]])

    for place, name in enumerate(chain):
        if len(chain) > 1 and len(options := _alternatives(offered[name], offered)) > 1:
            notes = {
                other: title.removeprefix(f"{offered[name].title}, ") for other, title in options.items()
            }
            yield Choice(f"variant-{place}", offered[name].title, name, partial(swap, place), notes)
