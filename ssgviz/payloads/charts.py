"""The two plotly figures beside the player."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

from ssgviz.payloads.plotting import figure, trace
from ssgviz.story.story import Bar, Guesses

_Point: TypeAlias = tuple[int, float, str]
_MOST_POINTS = 600  # more would overlap, and slow the player


def within_guess(guesses: Guesses, bars: Sequence[Bar] = ()) -> dict[str, Any]:
    """Return the weight at each step of a guess, given its budget bars. The player fills in its own."""
    steps = [(x, bar, bar.used + bar.trying > 1 + 1e-12) for x, bar in enumerate(bars, 1)]
    held = [(x, bar.used + bar.trying * (not over), bar.text) for x, bar, over in steps]
    refused = [(x, min(bar.used + bar.trying, 1.2), bar.text) for x, bar, over in steps if over]

    def placed(points: list[_Point]) -> dict[str, Any]:
        weights = [share * guesses.budget for _, share, _ in points]
        return {"x": [x for x, _, _ in points], "y": weights, "text": [text for _, _, text in points]}

    line = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": guesses.budget, "y1": guesses.budget}
    return figure(
        [
            trace(
                mode="lines+markers",
                line={"color": "@blue", "shape": "hv"},
                marker={"size": 5},
                **placed(held),
            ),
            trace(mode="markers", marker={"color": "@red", "symbol": "x", "size": 8}, **placed(refused)),
        ],
        xaxis={"showticklabels": False},
        yaxis={"showgrid": False, "range": [-0.05 * guesses.budget, 1.28 * guesses.budget]},
        shapes=[{**line, "line": {"color": "@text", "width": 1, "dash": "dash"}}],
    )


def all_guesses(guesses: Guesses) -> dict[str, Any]:
    """Return each guess's weight by its number, or a histogram of too many, with the improvements.

    A point's `customdata` is the guess that a click replays.
    """

    def described(points: Sequence[_Point]) -> dict[str, Any]:
        return {
            "text": [f"guess {number + 1:,}: {text}" for number, _, text in points],
            "customdata": [str(number) for number, _, _ in points],
        }

    def weights(points: Sequence[_Point]) -> list[float]:
        return [share * guesses.budget for _, share, _ in points]

    star = {
        "marker": {"color": "@amber", "size": 10, "symbol": "diamond", "line": {"color": "@text", "width": 1}}
    }
    best = guesses.best
    if guesses.histogram:
        shares, counts = zip(*guesses.histogram, strict=True)
        bars = trace(
            "bar",
            hoverinfo="skip",
            x=[s * guesses.budget for s in shares],
            y=counts,
            marker={"color": "@blue"},
        )
        found = trace(
            x=weights(best), y=[0] * len(best), mode="markers", cliponaxis=False, **star, **described(best)
        )
        axes = {"xaxis": {"title": {"text": "weight"}}, "yaxis": {"title": {"text": "guesses"}}}
        return figure([bars, found], meta={"byNumber": False}, **axes)

    points = _thinned(guesses.points)
    low, high = min(weights(points)), max(weights(points))
    pad = (high - low) * 0.15 or guesses.budget * 0.1
    dots = {"color": "@blue", "size": 7 if len(points) < 100 else 4, "opacity": 0.7}
    # The line of the best so far runs on to the last guess. Its ends must not take a click from a point.
    steps = {"x": [*(n + 1 for n, _, _ in best), guesses.tried], "y": weights([*best, best[-1]])}
    return figure(
        [
            trace(
                x=[n + 1 for n, _, _ in points],
                y=weights(points),
                mode="markers",
                marker=dots,
                **described(points),
            ),
            trace(x=[n + 1 for n, _, _ in best], y=weights(best), mode="markers", **star, **described(best)),
            trace(mode="lines", line={"color": "@darkAmber", "shape": "hv"}, hoverinfo="skip", **steps),
            trace(
                x=[],
                y=[low - pad, high + pad],
                mode="lines",
                line={"color": "@text", "width": 1},
                hoverinfo="skip",
            ),
        ],
        meta={"byNumber": True},
        xaxis={
            "range": [0.5 - guesses.tried * 0.03, guesses.tried * 1.03 + 0.5],
            **({"dtick": 1} if guesses.tried < 6 else {}),
        },
        yaxis={"nticks": 5, "range": [low - pad, high + pad]},
    )


def _thinned(points: Sequence[_Point]) -> Sequence[_Point]:
    """Return at most _MOST_POINTS: of each stretch of guesses, the lightest and the heaviest."""
    if len(points) <= _MOST_POINTS:
        return points
    size = -(-len(points) * 2 // _MOST_POINTS)
    stretches = (points[start : start + size] for start in range(0, len(points), size))
    return sorted({pick(stretch, key=lambda point: point[1]) for stretch in stretches for pick in (min, max)})
