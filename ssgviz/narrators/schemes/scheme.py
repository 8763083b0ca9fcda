"""A guess-and-greedy run as a short story: the first guess, each improvement and the answer.

If the empty guess is never beaten, one more guess is played, so that the viewer sees how guessing works.
"""

from __future__ import annotations

from functools import partial

from ssgviz.algorithms.schemes.guesses import guess_at, number_of, spell_count
from ssgviz.algorithms.schemes.rules import Rule
from ssgviz.algorithms.schemes.search import Search
from ssgviz.model import Instance, Result
from ssgviz.model.text import counted
from ssgviz.narrators.schemes.guess import GuessNarrator
from ssgviz.story import acts, introduction, wording
from ssgviz.story.display import Display
from ssgviz.story.excerpt import drawable
from ssgviz.story.story import Frame, Guesses, Line, State, Story

_CHOICES_IN_STORY, _CHOICES_IN_REPLAY = 16, 200
_MOST_REPLAYS = 10**100  # a guess's number must be short enough to print
_NODES_IN_ALL_GUESSES = 8_000  # so a large graph plays fewer of its improvements
_LARGEST_SHOWN_GUESS = 3


def tell(instance: Instance, result: Result, search: Search, k: int) -> Story:
    """Return the story of a search. Unless the graph is drawn whole, no guess is played in it."""
    display, problem = Display(instance, search.condensation), result.problem
    drawn = drawable(instance)
    numbers = [found.number for found in search.improvements] if drawn and search.tried else []
    room = max(2, _NODES_IN_ALL_GUESSES // max(1, len(instance.nodes)))
    played = numbers if len(numbers) <= room else [numbers[0], *numbers[1 - room :]]
    frames = acts.opening(display, problem) + introduction.method_frames(display, problem, k)
    for number in played:
        frames += _play(display, search, _CHOICES_IN_STORY, number)
    if played == [0] and k and len(display.graph):
        played = [0, number_of(len(display.graph), _instructive_guess(display, search, k))]
        frames.append(_why_shown(display, search, played[1]))
        frames += _play(display, search, _CHOICES_IN_STORY, played[1])
    frames += acts.closing(display, result)

    def point(number: int, weight: int) -> tuple[int, float, str]:
        return number, display.share(weight), display.text(weight)

    histogram = sorted(search.histogram.items()) if search.tried > len(search.values) else []
    guesses = Guesses(
        total=min(search.total, _MOST_REPLAYS),
        tried=search.tried,
        nodes=len(instance.nodes),
        budget=float(result.budget) if 1e-300 < result.budget < 1e300 else 1.0,  # else charts show shares
        points=tuple(point(n, weight) for n, weight in enumerate(search.values) if weight is not None),
        best=tuple(point(found.number, found.weight) for found in search.improvements),
        histogram=tuple((display.share(weight), count) for weight, count in histogram),
        replay=partial(_play, display, search, _CHOICES_IN_REPLAY if drawn else 0),
    )
    title = f"{wording.title(problem)} · {search.rule.title}, k = {k}"
    note = _note(search, played)
    return Story(
        title,
        display.picture,
        tuple(frames),
        _legend(search.rule),
        _pseudocode(search.rule, k),
        note,
        guesses if search.tried else None,
        result,
    )


def _instructive_guess(display: Display, search: Search, k: int) -> list[int]:
    """Return up to k nodes of the answer's kernel: those that no other node of it points at.

    Such a guess fits. Nodes with arcs both in and out come first, since they show all that a guess does.
    """
    graph = display.graph
    inside = {v for v, members in enumerate(display.members) if members[0] in search.outcome.nodes}
    tops = [v for v in sorted(inside) if inside.isdisjoint(graph.pred[v])] or sorted(inside)[:1]
    tops.sort(key=lambda v: (not graph.succ[v], not graph.pred[v], -graph.weights[v]))
    return sorted(tops[: min(k, _LARGEST_SHOWN_GUESS)]) or [0]  # if the answer is empty, any node shows why


def _why_shown(display: Display, search: Search, number: int) -> Frame:
    best = display.text(search.improvements[0].weight)
    if search.outcome.stopped:
        unbeaten = f"No guess had beaten {best} when the search was stopped"
    elif search.tried < search.total:
        unbeaten = f"No set can beat {best}, so the search ends early"
    else:
        unbeaten = f"No other guess beats {best}"
    source = "from the answer's kernel" if search.rule.problem.strong else "from the answer"
    caption = (
        f"{unbeaten}; to show how a guess works, here is one {source if search.outcome.nodes else 'more'}."
    )
    return Frame("Guess", caption, display.blank(), display.bar(0), "guess", display.groups, guess=number)


def _play(display: Display, search: Search, detail: int, number: int) -> tuple[Frame, ...]:
    problem, heading = search.rule.problem, f"Guess {number + 1:,} of {spell_count(search.total)}"
    if number and any(found.number == number for found in search.improvements):
        heading += " is worth a look, as it improves on all before it"
    narrator = GuessNarrator(display, search.rule, number, heading, detail)
    guess = guess_at(len(display.graph), number)
    weight = narrator.play(guess)
    earlier = [found.weight for found in search.improvements if found.number < number]
    if weight is None:
        verdict = f"That is already more than the budget of {display.budget}, so this guess is skipped."
    elif not earlier:
        verdict = f"The first guess ends at {display.text(weight)}, which is the best so far."
    else:
        ends, best = f"This guess ends at {display.text(weight)}", display.text(earlier[-1])
        better = "lighter" if problem.maximal else "heavier"
        if not (weight < earlier[-1] if problem.maximal else weight > earlier[-1]):
            verdict = f"{ends}, no {better} than the best so far, {best}: the best stays."
        elif number < search.tried:
            verdict = f"{ends}, {better} than the best so far, {best}: it is the new best."
        else:
            verdict = f"{ends}, {better} than {best}, but the search was stopped before it."
    narrator.verdict(verdict)
    return tuple(narrator.frames)


def _note(search: Search, played: list[int]) -> str:
    skipped = search.tried - sum(number < search.tried for number in played)
    untried = search.total - len(played) - skipped  # one that is played only to show the idea is not counted
    note = f"Plays {len(played):,} of {wording.guesses(search.total)}."
    if skipped:
        all_improvements = len(played) >= len(search.improvements)
        note += f" Left out: {skipped:,}" + (" that did not improve." if all_improvements else ".")
    if untried:
        why = "the search was stopped" if search.outcome.stopped else "none could do better"
        note += f" Not tried: {spell_count(untried)}, as {why}."
    return note


def _legend(rule: Rule) -> dict[State, str]:
    return {
        State.FOCUS: "component",
        State.KEY: "guessed",
        State.IN: "in the set",
        State.NEW: "just added",
        State.CANDIDATE: rule.words.legend,
        State.ALONG: "would come too",
        State.DROPPED: "too heavy",
        State.RULED_OUT: "ruled out",
        State.OUT: "left out",
    }


def _pseudocode(rule: Rule, k: int) -> tuple[Line, ...]:
    problem, words = rule.problem, rule.words
    body = [Line(name, text.format(best=words.best), indent) for name, text, indent in words.pseudocode]
    return (
        Line("condense", "condense the graph" if problem.strong else "keep the graph as it is"),
        Line("guess", f"for each guess of at most {counted(k, 'node')}:"),
        *body,
        Line("verdict", f"keep S if it is the {'lightest' if problem.maximal else 'heaviest'} so far", 1),
        Line("answer", "return the best S" + (", expanded" if problem.strong else "")),
    )
