"""The Reductions view: a source and its targets side by side, with each side's verdict under them."""

from __future__ import annotations

import time
from dataclasses import replace
from functools import partial

from ssgviz.algorithms import methods
from ssgviz.model import Instance, Problem
from ssgviz.model.errors import InputError
from ssgviz.model.user_code import FILE
from ssgviz.narrators.reductions.reduction import closing_set
from ssgviz.reductions.chain import Chain
from ssgviz.session.controls import (
    Alert,
    Button,
    Choice,
    Control,
    Controls,
    Download,
    Group,
    Page,
    Text,
    badge,
    flattened,
    row,
)
from ssgviz.session.scenes import Scene
from ssgviz.session.views import code_pane, share
from ssgviz.session.views.reductions import change_controls, hunting, sidebar, telling
from ssgviz.session.views.reductions.choices import VIEW, Choices
from ssgviz.session.views.reductions.migration import take_released
from ssgviz.session.views.reductions.telling import Built, Solved, tell
from ssgviz.session.views.stage import stage
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Message, Workspace

__all__ = ["open_scene", "show", "take_released", "tell"]

_VERDICT_LINE, _ERROR_BOX = 56, 92  # pixels
_FAULTS = {"promise": "broken promise", "map forward": "wrong map forward", "map back": "wrong map back"}
_NO_CODE = "This was someone's own reduction. A link carries no code, so here is your own instead."


def open_scene(workspace: Workspace, scene: Scene) -> None:
    experiment = telling.experiment_of(scene)
    Choices(workspace).adopt(experiment)
    if any(name.startswith(FILE) for name in experiment.chain):
        workspace.message = Message(_NO_CODE, good=True)
    workspace.open_scene(replace(scene, instance=None))
    del workspace.settings[VIEW]["experiment"]  # it is now in the choices and the records


def show(workspace: Workspace) -> Page:
    choices = Choices(workspace)
    if choices.file_name not in choices.chain:
        return _page(choices)
    if workspace.codes.waiting("reduction"):
        page = Page([Text("Press Run to build this reduction.")], sidebar.chain_controls(choices))
    else:
        page = _page(choices)
    trouble = "\n".join(
        each.text for each in flattened([*page.body, *page.sidebar]) if isinstance(each, Alert)
    )
    return replace(page, body=code_pane.beside(workspace, "reduction", page.body, trouble))


def _page(choices: Choices) -> Page:
    workspace = choices.workspace
    file, version = choices.file, choices.file_version
    outdated = (lambda: file.version != version) if file else None
    # What comes and goes is in one stack, so that the tabs under it keep their place, and the open one stays.
    top, tabs = list(sidebar.chain_controls(choices)), list[Control | None]()
    try:
        choices.reduction  # noqa: B018 (a file that cannot be loaded says so here)
        change_controls.drop_lapsed(choices)
        hunting.follow(choices)
        top += [*hunting.controls(choices), *sidebar.variants(choices)]
        tabs += sidebar.changing_controls(choices)
        experiment = choices.experiment()
        scene = workspace.with_found(Scene(VIEW, settings={"experiment": experiment.to_document()}))
        scene = replace(scene, code=workspace.codes.source("reduction"))
        built = telling.built_for(scene, workspace.jobs)
    except InputError as error:
        return Page([Alert(sentence(error))], [_top(choices, top), *tabs], outdated=outdated)
    error_box = _error_of(choices, scene, built)
    player = _player(choices, scene, built, _ERROR_BOX * bool(error_box)) if built.sides else None
    body = [player, _under_player(choices, scene, built), error_box]
    status = _picking(choices, built.chain) if built.sides and built.chain.links else ()
    cut = Alert(built.chain.cut, "warning") if built.chain.cut else None
    return Page(body, [_top(choices, top, cut), *tabs], status, outdated)


def _top(choices: Choices, controls: Controls, cut: Control | None = None) -> Control:
    saved = choices.file.saved_at if choices.file and choices.file_name in choices.chain else None
    save = (
        Text(f"As saved at {time.strftime('%H:%M:%S', time.localtime(saved))}.", small=True)
        if saved
        else None
    )
    return Group("stack", [controls[0], save, cut, *controls[1:]], key="chain")


def _error_of(choices: Choices, scene: Scene, built: Built) -> Alert | None:
    """Return an exception in the user's maps or problem, on the picked set or else on a side."""
    chain, experiment = built.chain, telling.experiment_of(scene)
    if not chain.links or not experiment.uses_file:
        return None
    if experiment.picked is not None:
        picked = experiment.picked_in(chain)
        error = choices.workspace.jobs.remembered(
            "error", (built, picked), lambda: chain.judge(*picked).error
        )
        if error:
            return Alert(f"The code fails on this set: {error}.")
    solved = telling.solved_for(scene, built, choices.workspace.jobs)
    return (
        Alert(solved.fault[1].reason)
        if solved and solved.fault and solved.fault[1].fault == "error"
        else None
    )


def _player(choices: Choices, scene: Scene, built: Built, more_below: int) -> Control:
    workspace, sides, experiment = choices.workspace, built.sides, telling.experiment_of(scene)
    assert sides

    def pick(item: int) -> None:
        shown = (
            sides if experiment.picked is None else telling.picked_for(experiment, built, workspace.jobs)[1]
        )
        # The steps of a crowded story have different pictures, which agree only on the source.
        # So a first click on another side goes on from the set that the story ends on, unchanged.
        if experiment.picked is None and sides.crowded and item >= len(sides.item[0]):
            solved = telling.solved_for(scene, built, workspace.jobs)
            choices.pick(closing_set(solved.answers, solved.fault) if solved else (0, ()))
        else:
            choices.pick(experiment.with_toggled(sides.chain, *shown.nodes_at(item)).picked)

    return stage(
        workspace,
        scene,
        tell(scene, workspace.jobs),
        name=f"{built.key} {experiment.picked is None}",  # the same while a set is picked, so the zoom stays
        below=_VERDICT_LINE + more_below if sides.chain.links else _ERROR_BOX,
        invitation="Click nodes to pick them." if experiment.picked and not experiment.picked[1] else "",
        on_pick=pick if sides.chain.links else None,
    )


def _picking(choices: Choices, chain: Chain) -> Controls:
    picked = choices.picked
    if picked is None:
        what = chain.sides[0].shape.solution
        return [Button("pick", f"Pick {what}", partial(choices.pick, (0, ())), help="Or just click a node")]
    clear = Button("clear-pick", "Clear", partial(choices.pick, (0, ())), "tertiary") if picked[1] else None
    return [clear, Button("stop-picking", "Back to the construction", partial(choices.pick, None))]


def _under_player(choices: Choices, scene: Scene, built: Built) -> Control:
    if not built.chain.links:
        return Alert(built.trouble)
    solved = telling.solved_for(scene, built, choices.workspace.jobs)
    verdicts = _verdicts(built.chain, solved) if solved else Text("Solving each side on its own…")
    line = row(verdicts, _take_target(choices, built), key="verdicts")
    return Group("stack", [Alert(built.trouble, "info"), line]) if built.trouble else line


def _verdicts(chain: Chain, solved: Solved) -> Text:
    badges = [
        badge(
            f"{side.definition.title}: {said}",
            "blue" if said == "yes" else "orange" if said == "no" else "gray",
        )
        for side, said in zip(chain.sides, (answer.says for answer in solved.answers), strict=True)
    ]
    if solved.fault:
        fault = solved.fault[1].fault
        return Text(*badges, badge(f"✗ {_FAULTS.get(fault, fault)}", "red"))
    if any(answer.says == "unknown" for answer in solved.answers):
        return Text(*badges, " The search was stopped, or is past its limits.")
    promised = any(chain.promises(link) for link in range(len(chain.links)))
    return Text(*badges, badge(f"✓ they agree{', promises kept' * promised}", "green"))


def _take_target(choices: Choices, built: Built) -> Control:
    workspace, links = choices.workspace, built.chain.links
    titles = {str(side): link.target.definition.title for side, link in enumerate(links, 1)}
    chosen = workspace.memory.get("target", "")
    side = int(chosen) if chosen in titles else len(links)
    link, choose = links[side - 1], partial(workspace.memory.__setitem__, "target")
    controls: list[Control | None] = [
        Choice("target", "Target", str(side), choose, titles, "radio") if len(links) > 1 else None,
        Text(link.description, small=True),
    ]
    if link.target.shape.rigid:
        suffix = link.target.shape.suffixes[0]
        write = partial(link.target.shape.write, link.target, suffix, link.title, link.description)
        controls.append(Download("target-file", suffix, f"target{suffix}", write))
    else:
        instance = workspace.jobs.remembered(
            "target", (built, side), lambda: built.sides.instance(side) if built.sides else link.instance
        )
        problem = link.target.definition.name
        controls.append(
            Button("open-target", "Open it as an instance", partial(_open, workspace, instance, problem))
        )
        controls += share.graph_files(instance, "target")
    return Group("menu", controls, "Open or download the target")


def _open(workspace: Workspace, instance: Instance, problem: str) -> None:
    workspace.open(instance)
    # Only four of the problems can be watched; for the others, SSG shows whether the budget is met.
    options = methods.choose(problem if problem in list(Problem) else "ssg")
    workspace.watch(problem=options.problem, method=options.method)
