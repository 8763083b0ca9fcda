"""One guess, told step by step: its closure, then each greedy choice."""

from __future__ import annotations

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Context

from ssgviz.algorithms.schemes.rules import Rule
from ssgviz.algorithms.schemes.search import complete
from ssgviz.algorithms.schemes.steps import Candidate, Choice, Event, Start
from ssgviz.algorithms.task import Stopped
from ssgviz.model import budget_units
from ssgviz.model.formula import Number
from ssgviz.model.text import listed
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, Prediction, State

_MOST_BADGES = 24
# The nodes that the paper's code may visit, for each choice to be told in detail and for a whole guess.
# A count, not a time, so that a story is the same on every machine.
_WORK_FOR_A_CHOICE, _MOST_WORK = 3_000, 300_000
_FEWEST_CHOICES = 2  # these may take all the work of a guess


class GuessNarrator:
    """Listens to the paper's code as it completes a guess, and keeps a frame for what it hears.

    The first `detail` choices get two frames each, but consecutive drops share one. Later choices are told
    several to a frame. On a large graph the paper's code is cut short, and one frame tells the rest.
    """

    def __init__(self, display: Display, rule: Rule, number: int, heading: str, detail: int) -> None:
        self.frames: list[Frame] = []
        self._display, self._rule, self._words = display, rule, rule.words
        self._number, self._heading, self._detail = number, heading, detail
        self._states = display.blank()
        self._used = 0
        self._additions: list[Sequence[int]] = []
        self._bar = display.bar(0)
        self._dropped: list[int] = []  # since the last addition
        self._taken: set[int] = set()
        self._work, self._choices = 0, 0
        self._allowance = min(_MOST_WORK, detail * _WORK_FOR_A_CHOICE)
        self._guess: Sequence[int] = ()
        self._batch: list[tuple[int, Sequence[int]]] = []
        self._batch_fits = False

    def play(self, guess: Sequence[int]) -> int | None:
        """Return the weight that the guess reaches, or None if it is over the budget."""
        self._guess = guess
        graph, budget = self._display.graph, budget_units(self._display.instance)
        try:
            solution = self._rule.complete(graph, budget, guess, self._hear)
        except Stopped:
            solution = complete(self._rule, graph, budget, guess)
        self._flush()
        if solution is None:
            return None
        if rest := sorted(solution - self._taken):
            self._take(rest, f"The rule goes on in the same way, and takes {self._display.names(rest)}")
        return self._used

    def verdict(self, caption: str) -> None:
        self._add("Verdict", "verdict", caption)

    def _hear(self, event: Event) -> None:
        if isinstance(event, Start):
            self._start(event)
        elif isinstance(event, Candidate):
            self._work += 5 + event.count
            if self._work > (
                _MOST_WORK if self._detail and self._choices < _FEWEST_CHOICES else self._allowance
            ):
                raise Stopped
        else:
            self._work += len(self._display.graph) // 8
            self._choices += 1
            self._tell(event)

    def _tell(self, choice: Choice) -> None:
        if self._detail > 0:
            self._detail -= 1
            self._choice(choice)
        elif not choice.fits and not self._rule.drops:
            self._flush()
            self._choice(choice)  # the last one, which says why the guess ends
        else:
            if choice.fits != self._batch_fits or len(self._batch) >= max(4, len(self._display.graph) // 15):
                self._flush()
            self._batch_fits = choice.fits
            self._batch.append((choice.chosen, choice.brings if choice.fits else ()))

    def _add(
        self,
        act: str,
        line: str,
        caption: str,
        *layers: tuple[Sequence[int], State],
        candidate: Sequence[int] = (),
        spread: Sequence[int] = (),
        badges: Mapping[int, str] | None = None,
        question: Prediction | None = None,
        about: Sequence[int] = (),
    ) -> None:
        display = self._display
        self.frames.append(
            Frame(
                act,
                caption,
                display.paint(self._states, *layers),
                display.with_candidate(self._bar, self._used, candidate),
                line,
                display.groups,
                self._forcing_arcs(spread),
                badges or {},
                question=question,
                guess=self._number,
                about=tuple(display.item_of[v] for v in about[:_MOST_BADGES]),
            )
        )

    def _forcing_arcs(self, nodes: Sequence[int]) -> tuple[tuple[int, int], ...]:
        """Return the arcs along which the first of `nodes` brought in the rest."""
        display = self._display
        if self._rule.problem.strong:
            return display.arcs(nodes, nodes)
        return tuple((u, v) for v in nodes[1:] if v not in self._guess for u in display.graph.pred[v])

    def _keep(self, nodes: Sequence[int], state: State) -> None:
        self._states = self._display.paint(self._states, (nodes, state))

    def _join(self, nodes: Sequence[int]) -> None:
        self._additions.append(nodes)
        self._bar = self._display.segmented_bar(self._additions)
        self._taken.update(nodes)
        self._used += self._display.graph.weigh(nodes)
        self._dropped = []

    def _drop(self, nodes: Sequence[int], steps: int) -> None:
        """Note the drops that the last frame tells, and make one frame of all since the last addition."""
        display, frame = self._display, self.frames.pop()
        self._keep(nodes, State.DROPPED)
        if self._dropped:
            steps += self.frames.pop().steps
            dropped = [*self._dropped, *nodes]
            left = display.left(self._used)
            why = "nothing is left" if left == "0" else f"each would add more than the {left} left"
            frame = replace(
                frame,
                caption=f"Drop {display.names(dropped)}, one after another: {why}.",
                states=self._states,
                arcs=(),
                badges={},
                about=tuple(display.item_of[v] for v in dropped[:_MOST_BADGES]),
            )
        self._dropped += nodes
        self.frames.append(replace(frame, steps=steps))

    def _start(self, start: Start) -> None:
        display, guess = self._display, self._guess
        if not guess:
            caption = (
                f"{self._heading} is the empty set, "
                f"so the greedy rule starts with all {display.budget} to spend."
            )
            self._add("Guess", "guess", caption)
            return
        self._keep(guess, State.KEY)
        self._join(guess)
        caption = (
            f"{self._heading}: suppose that the answer holds {display.names(guess)}, "
            f"weighing {display.text(self._used)}."
        )
        self._add("Guess", "guess", caption)

        brought = [v for v in start.closure if v not in guess]
        if brought:
            gain = display.graph.weigh(brought)
            names, total = display.names(brought), display.text(self._used + gain)
            caption = (
                f"The guess brings all that it reaches, {names}, which makes {total}."
                if self._rule.problem.strong
                else f"That forces {names}, whose inputs are now all in, which makes {total}."
            )
            self._add(
                "Guess", "close", caption, (brought, State.NEW), candidate=brought, spread=start.closure
            )
            self._keep(brought, State.IN)
            self._join(brought)
        if start.kernel and self._used <= budget_units(display.instance):
            self._kernel(start)

    def _kernel(self, start: Start) -> None:
        display = self._display
        reached = [v for v in self._guess if v not in start.kernel]
        self._keep(reached, State.IN)
        caption = f"The set's kernel, which nothing else in it reaches, is {display.names(start.kernel)}"
        if reached:
            caption += f", without {display.names(reached)}"
        self._add("Guess", "kernel", caption + ("." if start.ruled_out else "; nothing lies above it."))
        if start.ruled_out:
            self._keep(start.ruled_out, State.RULED_OUT)
            caption = (
                "Nothing above the kernel may join, or it would not be the kernel: "
                f"rule out {display.names(start.ruled_out)}."
            )
            self._add("Guess", "kernel", caption, spread=[*start.ruled_out, *start.kernel])

    def _choice(self, choice: Choice) -> None:
        display, gains, z = self._display, choice.gains, choice.chosen
        candidates = list(gains if self._words.all_offered else choice.scores)
        leading = heapq.nlargest(_MOST_BADGES, candidates, key=lambda v: choice.scores.get(v, -gains[v]))
        badges = {display.item_of[v]: self._badge(choice, v) for v in (z, *leading)}
        offered = (candidates, State.CANDIDATE)
        dropped = not choice.fits and self._rule.drops
        # Of the choices that end in a drop, only a guess's first is worth a frame that lists the candidates.
        listed_first = len(candidates) > 1 and not (dropped and self._choices > 1)
        if listed_first:
            caption = f"With {display.left(self._used)} left, {self._on_offer(choice, candidates)}."
            question = self._question(choice) if choice.scores else None
            self._add(
                "Greedy",
                "candidates",
                caption,
                offered,
                candidate=choice.brings,
                badges=badges,
                question=question,
            )

        caption, along = self._outcome(choice), choice.brings[1:]
        if choice.fits:
            layers = [offered, (choice.brings, State.NEW)]
        else:
            layers = [offered, (along, State.ALONG), ([z], State.DROPPED)]
        line = "add" if choice.fits else "drop"
        self._add(
            "Greedy",
            line,
            caption,
            *layers,
            candidate=choice.brings,
            spread=choice.brings,
            badges=badges,
            about=[z],
        )
        if choice.fits:
            self._keep(choice.brings, State.IN)
            self._join(choice.brings)
        elif dropped:
            self._drop([z], 1 + (len(candidates) > 1 and not listed_first))

    def _badge(self, choice: Choice, v: int) -> str:
        gain = self._display.text(choice.gains[v])
        if v not in choice.scores:
            return f"+{gain}"
        return self._words.badge.format(gain=gain, score=_score_text(choice.scores[v]))

    def _on_offer(self, choice: Choice, candidates: Sequence[int]) -> str:
        gains, kind = choice.gains, self._words.all_offered or self._words.candidates
        if len(candidates) <= 3:
            each = listed([f"{self._display.name(v)} ({self._badge(choice, v)})" for v in sorted(candidates)])
            if len(each) <= 70:
                return f"the {kind} are {each}"
        if "{score}" in self._words.badge:
            least, most = (_score_text(pick(choice.scores.values())) for pick in (min, max))
            return f"there are {len(candidates):,} {kind}, scoring from {least} to {most}"
        low, high = (self._display.text(pick(gains[v] for v in candidates)) for pick in (min, max))
        adds = low if low == high else f"between {low} and {high}"
        return f"there are {len(candidates):,} {kind}, each adding {adds}"

    def _outcome(self, choice: Choice) -> str:
        display, words, z = self._display, self._words, choice.chosen
        along = display.names(choice.brings[1:], 3)
        return (words.takes if choice.fits else words.rejects).format(
            name=display.name(z),
            gain=display.text(choice.gains[z]),
            score=_score_text(choice.scores.get(z, 0)),
            left=display.left(self._used),
            only_left=display.little_left(self._used),
            along=along and words.along.format(names=along),
        )

    def _question(self, choice: Choice) -> Prediction:
        display, words, z = self._display, self._words, choice.chosen
        tied = [v for v, score in choice.scores.items() if score == choice.scores[z]]
        why = (
            f"The rule takes the {words.noun} that {words.prefers}: "
            f"{display.name(z)}, with {self._badge(choice, z).lstrip('+')}"
        )
        why += (
            f"; it ties with {display.names(v for v in tied if v != z)}, but comes first in the input."
            if tied[1:]
            else "."
        )
        return Prediction(f"Which {words.noun} is tried next?", tuple(display.item_of[v] for v in tied), why)

    def _flush(self) -> None:
        if not self._batch:
            return
        display, count = self._display, len(self._batch)
        chosen = [z for z, _ in self._batch]
        brought = [v for _, brings in self._batch for v in brings]
        self._batch = []
        names = f"{self._words.noun}{'s' if count > 1 else ''} {display.names(chosen)}"
        if self._batch_fits:
            self._take(brought, f"By the same rule, take {names}")
        else:
            self._keep(chosen, State.DROPPED)
            self._add(
                "Greedy",
                "drop",
                f"By the same rule, drop {names}: too heavy for the {display.left(self._used)} left.",
                about=chosen,
            )
            self._drop(chosen, 1)

    def _take(self, nodes: Sequence[int], opening: str) -> None:
        """Add the nodes of several choices in one frame."""
        display, gain = self._display, self._display.graph.weigh(nodes)
        caption = f"{opening}: that adds {display.text(gain)} of the {display.left(self._used)} left."
        self._add("Greedy", "add", caption, (nodes, State.NEW), candidate=nodes, about=nodes)
        self._keep(nodes, State.IN)
        self._join(nodes)


def _score_text(score: Number) -> str:
    """Return a score exactly if that is short, and else to four digits.

    >>> from fractions import Fraction
    >>> _score_text(-7), _score_text(Fraction(9, 2)), _score_text(Fraction(1, 3)), _score_text(10**30)
    ('−7', '4.5', '≈0.3333', '1.000e+30')
    """
    if score.denominator == 1 and -(10**9) < score < 10**9:
        return str(score).replace("-", "−")
    rounded = Context(prec=4).divide(score.numerator, score.denominator)
    return f"{'' if rounded == score else '≈'}{rounded:g}".replace("-", "−")
