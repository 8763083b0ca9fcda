"""The last frames of an approximate run: its answer beside the paper's rule and the optimum."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from fractions import Fraction

from ssgviz.model import Instance, Result, numbered
from ssgviz.model.amounts import Amount
from ssgviz.model.result import score, written_score
from ssgviz.story import wording
from ssgviz.story.excerpt import drawable
from ssgviz.story.story import Frame, State, Story


@dataclass(frozen=True)
class Comparison:
    """`optimum` and `ratio` are in words, which say so if they are only bounds."""

    proven: bool
    reached: bool
    optimum: str
    ratio: str
    only_ours: tuple[str, ...]
    only_best: tuple[str, ...]


def tightest_bound(ours: Result, best: Result) -> Amount:
    return (max if ours.problem.maximal else min)(ours.bound, best.bound)


def ratio(ours: Result, best: Result) -> Fraction | None:
    """Return our total over the optimum, or over the proven bound on it. None is some weight over 0."""
    bound = tightest_bound(ours, best)
    if score(ours) == bound:
        return Fraction(1)
    return Fraction(score(ours)) / Fraction(bound) if bound else None


def compare(ours: Result, best: Result) -> Comparison:
    """Return how `ours` stands to `best`, the exact method's result, which may have been stopped."""
    maximal, bound, share = ours.problem.maximal, tightest_bound(ours, best), ratio(ours, best)
    if score(ours) <= score(best) if maximal else score(ours) >= score(best):
        best = ours  # an equally good set is no difference worth showing
    proven = score(best) == bound
    if proven:
        optimum, quotient = written_score(ours, bound), wording.ratio(share)
    else:
        low, high = sorted((score(best), bound))
        close = written_score(ours, low) == written_score(ours, high)  # once they are rounded
        optimum = f"between {written_score(ours, low, close)} and {written_score(ours, high, close)}"
        limit = "at most" if maximal else "at least"
        quotient = "not known" if share is None else f"{limit} about {wording.ratio(share)}"
    mine, theirs = set(ours.nodes), set(best.nodes)
    only_ours = tuple(node for node in ours.nodes if node not in theirs)
    return Comparison(
        proven,
        share == 1,
        optimum,
        quotient,
        only_ours,
        tuple(node for node in best.nodes if node not in mine),
    )


def beside_optimum(story: Story, instance: Instance, best: Result) -> Story:
    """Return a run's story with one more frame that compares its answer with `best`."""
    ours = story.result
    assert ours is not None
    found = compare(ours, best)
    if found.reached:
        caption = f"The proven optimum is {found.optimum}, so this run reached it ({wording.promise(ours)})."
    else:
        known = "the proven optimum" if found.proven else "an optimum not yet proven, which lies"
        caption = (
            f"{written_score(ours)} against {known} {found.optimum}: "
            f"the ratio is {found.ratio} ({wording.promise(ours)})."
        )
    if story.baseline and not story.baseline.stopped:
        optimum = f"{'the proven optimum is' if found.proven else 'the optimum lies'} {found.optimum}"
        papers = getattr(story.baseline, ours.objective)
        caption = (
            f"This {_kind(ours)} gives {written_score(ours)}, the paper's {written_score(ours, papers)}, "
            f"and {optimum}: the ratio is {found.ratio} ({wording.promise(ours)})."
        )
    other = "optimum only" if found.proven else "better set only"
    return _beside(story, instance, "Optimum", caption, found.only_ours, found.only_best, other)


def beside_paper(
    story: Story, instance: Instance, papers: Result, subject: str = "With the same guesses, the paper's rule"
) -> Story:
    """Return the story of one's own rule or algorithm with one more frame: what the paper's gives."""
    ours = story.result
    assert ours is not None
    reached = getattr(papers, ours.objective)
    if papers.stopped:
        caption = f"{subject} was stopped, and had reached {written_score(ours, reached)}."
    elif reached == score(ours):
        caption = f"{subject} also ends at {written_score(ours, reached)}."
    else:
        better = (reached < score(ours)) == ours.problem.maximal
        caption = (
            f"{subject} ends at {written_score(ours, reached)}, "
            f"which is {'better' if better else 'worse'} than this {_kind(ours)}'s {written_score(ours)}."
        )
    mine, theirs = set(ours.nodes), set(papers.nodes)
    story = replace(story, baseline=papers)
    return _beside(
        story, instance, "Paper", caption, mine - theirs, theirs - mine, f"paper's {_kind(ours)} only"
    )


def _kind(ours: Result) -> str:
    return "algorithm" if ours.method == "own" else "rule"


def _beside(
    story: Story,
    instance: Instance,
    act: str,
    caption: str,
    only_ours: Collection[str],
    only_other: Collection[str],
    other: str,
) -> Story:
    """Return the story with one more frame: its answer, and where another set differs from it."""
    answer = next(frame for frame in reversed(story.frames) if frame.act != "Paper")
    states = list(answer.states)
    if drawable(instance):
        for ids, state in ((only_ours, State.NEW), (only_other, State.ALONG)):
            for item in numbered(instance).numbers(ids):
                states[item] = state.value
    legend = {State.IN: "in both", State.NEW: "this run only", State.ALONG: other, State.OUT: "in neither"}
    frame = Frame(act, caption, "".join(states), answer.bar, legend=legend if only_ours or only_other else {})
    return replace(story, frames=(*story.frames, frame))
