"""The plotly views of a study. A point's `customdata` says which run a click on it opens."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ssgviz.model.amounts import Amount, plain, subtract
from ssgviz.model.result import written_score
from ssgviz.model.units import written
from ssgviz.narrators.studies import GuessMap, Pair
from ssgviz.payloads.plotting import as_text, figure, trace
from ssgviz.story import wording

FULL_PAGE = {
    "font": {"color": "@text", "size": 14},
    "margin": {"l": 10, "r": 10, "t": 40, "b": 10},
    "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    "showlegend": True,
}


def _titled(text: str, **axis: Any) -> dict[str, Any]:
    return {"title": {"text": text}, **axis}


def budgets(pairs: Sequence[Pair], total: Amount) -> dict[str, Any]:
    """Return the optimum and the scheme against the budget."""
    pairs = sorted(pairs, key=lambda pair: pair.best.budget)
    # Past the range of floats, the axes count in the total weight.
    largest = Fraction(max(total, pairs[-1].best.budget))
    unit = 1 if Fraction(1, 10**300) < largest < 10**300 else largest

    def at(amount: Amount) -> float:
        return float(Fraction(amount) / unit)

    x = [at(pair.best.budget) for pair in pairs]
    text = [
        f"budget {written(pair.best.budget, pair.best.unit)}<br>"
        f"{'optimum' if pair.best.optimal else 'best found'} "
        f"{written_score(pair.best)}<br>"
        f"scheme {written_score(pair.scheme)}{' (stopped)' * pair.scheme.stopped}"
        for pair in pairs
    ]
    shared = {
        "x": x,
        "text": text,
        "customdata": [plain(pair.best.budget) for pair in pairs],
        "mode": "lines+markers",
    }
    unproven = [pair.best for pair in pairs if not pair.best.optimal]
    optimum = {"line": {"color": "@blue"}, "marker": {"size": 11}}
    scheme = {"line": {"color": "@darkAmber", "dash": "dash"}, "marker": {"size": 7, "symbol": "diamond"}}
    traces = []
    for results, name, look in (
        ([pair.best for pair in pairs], "optimum, or best found" if unproven else "optimum", optimum),
        ([pair.scheme for pair in pairs], f"guess and greedy, k = {pairs[0].k}", scheme),
    ):
        traces.append(trace(y=[at(result.weight) for result in results], name=name, **look, **shared))
        # The two curves lie close together, and part more plainly in what they leave.
        left = [at(subtract(result.budget, result.weight)) for result in results]
        traces.append(trace(y=left, yaxis="y2", showlegend=False, **look, **shared))
    bounds = {"x": [at(best.budget) for best in unproven], "y": [at(best.bound) for best in unproven]}
    tick = {"color": "@text", "symbol": "line-ew-open", "size": 14}
    traces.append(trace(mode="markers", name="proven bound", hoverinfo="skip", marker=tick, **bounds))
    return figure(
        traces,
        xaxis=_titled("budget", anchor="y2"),
        yaxis=_titled("weight of the answer", domain=[0.42, 1]),
        yaxis2=_titled("budget left", domain=[0, 0.35]),
        **FULL_PAGE,
    )


def ratios(pairs: Sequence[Pair]) -> dict[str, Any]:
    """Return the ratio reached against k, with the guaranteed ones and the number of guesses."""
    best = pairs[0].best
    shared = {"x": [pair.k for pair in pairs], "customdata": [str(pair.k) for pair in pairs]}
    against = "optimum" if best.optimal else "proven bound"
    text = [
        f"k = {pair.k}: {written_score(pair.scheme)}, a ratio of {wording.ratio(pair.ratio)}<br>"
        f"{wording.promise(pair.scheme)}<br>{wording.guesses(pair.guesses)}"
        for pair in pairs
    ]
    traces = [
        trace(
            "bar",
            y=[float(pair.guesses) for pair in pairs],
            name="guesses",
            yaxis="y2",
            hovertext=text,
            text=[f"{pair.guesses:,}" for pair in pairs],
            textposition="auto",
            width=0.4,
            marker={"color": "@paleBlue", "line": {"color": "@blue", "width": 1}},
            **shared,
        ),
        trace(
            y=[None if pair.ratio is None else float(min(pair.ratio, Fraction(10**300))) for pair in pairs],
            name=f"reached, over the {against}",
            text=text,
            mode="lines+markers",
            line={"color": "@blue"},
            marker={"size": 12},
            **shared,
        ),
        *(
            trace(
                y=[float(ratio) for pair in pairs if (ratio := getattr(pair.scheme, field))],
                name=name,
                text=text,
                mode="lines+markers",
                showlegend=bool(pairs[0].scheme.guarantee),
                line={"color": "@darkAmber", "dash": dash},
                marker={"size": 9, "symbol": symbol},
                **shared,
            )
            for field, name, dash, symbol in (
                ("sharp_guarantee", "guaranteed, and tight", "dash", "diamond"),
                ("guarantee", "the paper's guarantee", "dot", "diamond-open"),
            )
        ),
    ]
    return figure(
        traces,
        xaxis=_titled("guess size k", dtick=1, anchor="y2"),
        yaxis=_titled(f"weight ÷ {against}", domain=[0.36, 1]),
        yaxis2=_titled(
            "guesses (log scale)", domain=[0, 0.28], type="log", showgrid=False, showticklabels=False
        ),
        **FULL_PAGE,
    )


def guess_map(found: GuessMap, maximal: bool) -> dict[str, Any]:
    """Return a heat map of pairs with single nodes on its diagonal, or a point for each single node."""
    display, n = found.display, len(found.display.graph)
    names = [as_text(display.short_name(v, 16)) for v in range(n)]
    cells = [
        (
            guess,
            str(number),
            None if weight is None else 100 * display.share(weight),
            f"{as_text(display.names(guess))}: "
            f"{'over the budget' if weight is None else display.text(weight)}",
        )
        for number, (guess, weight) in enumerate(found.values)
        if guess
    ]
    layout = {**FULL_PAGE, "showlegend": False, "margin": {"l": 10, "r": 10, "t": 10, "b": 10}}
    if found.k == 1:
        columns = zip(*cells, strict=True) if cells else ((), (), (), ())
        guesses, numbers, shares, texts = columns
        points = trace(
            x=[g[0] + 1 for g in guesses],
            y=shares,
            text=texts,
            customdata=numbers,
            mode="markers",
            marker={"color": "@blue", "size": 6},
        )
        return figure([points], xaxis=_titled("guessed node"), yaxis=_titled("% of the budget"), **layout)

    number, share, text = (list[list[Any]]([None] * n for _ in range(n)) for _ in range(3))
    for guess, *cell in cells:
        for row, column in ((guess[0], guess[-1]), (guess[-1], guess[0])):
            number[row][column], share[row][column], text[row][column] = cell
    every = -(-n // 40)
    axis = {
        "tickvals": list(range(0, n, every)),
        "ticktext": names[::every],
        "tickfont": {"size": 11},
        "showgrid": False,
        "constrain": "domain",
    }
    gap = 1 if n <= 60 else 0
    heat = trace(
        "heatmap",
        z=share,
        text=text,
        customdata=number,
        xgap=gap,
        ygap=gap,
        **_colours([share for _, _, share, _ in cells if share is not None], maximal),
    )
    upright = {**axis, "autorange": "reversed", "scaleanchor": "x"}
    return figure([heat], xaxis=axis, yaxis=upright, **{**layout, "plot_bgcolor": "@panel"})


def _colours(shares: Sequence[float], maximal: bool) -> dict[str, Any]:
    """Return a scale that ends short of the worst twentieth, which would leave the rest all one colour."""
    title, ends = "% of the budget", {}
    ranked = sorted(shares, reverse=not maximal)
    worst = [share for share in ranked[len(ranked) * 19 // 20 :] if share != ranked[0]]
    if len(set(worst)) > 1:
        title += f" (darkest: {worst[0]:.4g} or {'more' if maximal else 'less'})"
        ends = {"zmin": min(ranked[0], worst[0]), "zmax": max(ranked[0], worst[0])}
    bar = {"title": {"text": title, "side": "right"}}
    return {"colorscale": "Cividis", "reversescale": maximal, "colorbar": bar, **ends}
