"""The frames in which one target is built: its gadgets, its numbers and its promises."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ssgviz.layout.sides.gadgets import Gadget
from ssgviz.model.text import capitalised, counted, listed
from ssgviz.narrators.reductions.side_by_side import SideBySide
from ssgviz.reductions.promises import Promise
from ssgviz.reductions.question import Question
from ssgviz.reductions.reduction import ends_of
from ssgviz.reductions.wording import asked, braced, has_unique_labels, with_article
from ssgviz.story.story import Frame, State

_MOST_GADGET_FRAMES = 60  # over the whole chain


def frames(sides: SideBySide, side: int) -> Iterator[Frame]:
    """A gadget among many gets a close-up. What speaks of a large side as a whole shows a sample of it."""
    yield from _gadget_frames(sides, side)
    shown = sides
    if sides.crowded:
        breakers = [v for promise in sides.chain.promises(side - 1) for v in promise.breakers]
        shown = sides.excerpt({side: dict.fromkeys([*breakers, *sides.sample(side)])}, side)
    for frame in (*_number_frames(shown, side), *_promise_frames(shown, side)):
        yield frame if shown is sides else replace(frame, picture=shown.picture, whole=True)


def broken(target: Question, promise: Promise) -> str:
    return f"The promise “{promise.text}” is broken by {named(target, promise.breakers)}."


def named(side: Question, nodes: tuple[str, ...]) -> str:
    """Ids are not drawn, so a set that needs them is pointed at and not spelled out."""
    if len(nodes) <= 6 and has_unique_labels(side, nodes):
        return braced(side, nodes)
    return f"the set of {counted(len(nodes), side.shape.noun, side.shape.nouns)}"


def _act(sides: SideBySide, name: str, side: int) -> str:
    """In a chain, each reduction is one act, named for its target."""
    return name if len(sides.chain.links) == 1 else sides.chain.sides[side].definition.title


def _gadget_frames(sides: SideBySide, side: int) -> Iterator[Frame]:
    gadgets, most = sides.gadgets[side], _MOST_GADGET_FRAMES // len(sides.chain.links)
    singly = len(gadgets) if len(gadgets) <= most else most - 1
    built: dict[str, None] = {}
    source_lines = set(sides.lines[side - 1])
    for batch in filter(None, [*([gadget] for gadget in gadgets[:singly]), gadgets[singly:]]):
        new = dict.fromkeys(v for gadget in batch for v in gadget.nodes)
        built |= new
        links = [(u, v) for u, v in sides.lines[side] if (u in new or v in new) and u in built and v in built]
        if len(batch) == 1:
            caption, origin = _describe(sides, side, batch[0], links), batch[0].origin
        else:
            caption, origin = (
                f"The other {len(batch):,} gadgets follow, with {counted(len(new), 'node')}.",
                None,
            )
        ends = ends_of(origin)
        states = sides.paint(
            side, (side, built, State.OPEN), (side, new, State.NEW), (side - 1, ends, State.FOCUS)
        )
        lit = sides.links(side, links) + sides.links(side - 1, source_lines.intersection([origin]))
        about = [sides.item[side][v] for v in new] + [sides.item[side - 1][v] for v in ends]
        yield Frame(
            _act(sides, "Gadgets", side), caption, states, arcs=lit, about=tuple(about * (len(batch) == 1))
        )


def _describe(sides: SideBySide, side: int, gadget: Gadget, links: list[tuple[str, str]]) -> str:
    link, target = sides.chain.links[side - 1], sides.chain.sides[side]
    parts = [link.record.parts[v] for v in gadget.nodes if v in link.record.parts]
    noun, count = target.noun(parts[0].id), len(parts)
    plural = target.shape.nouns if noun == target.shape.noun else ""
    what = with_article(noun) if count == 1 else counted(count, noun, plural)
    if target.definition.weighted and parts[0].id in target.weights:
        workings = list(dict.fromkeys(part.working for part in parts))
        what += f" of weight{'s' * (len(workings) > 1)} {listed(workings)}"
    if held := [v for v in gadget.nodes if v not in link.record.parts]:  # the literals of clauses
        details = [f"the literals {listed(list(map(target.label, held)))}"] if count == 1 else []
    else:
        details = list(_link_phrases(sides, side, gadget.nodes, links))
    subject = _subject(sides, side, gadget, parts[0].role)
    return f"{subject} {what}" + (f", with {', and '.join(details)}." if details else ".")


def _subject(sides: SideBySide, side: int, gadget: Gadget, role: str) -> str:
    source, origin = sides.chain.sides[side - 1], gadget.origin
    if origin is None:
        return f"The {role} {'part ' * (role == 'extra')}is"
    name = sides.origin_name(side, origin)
    if not isinstance(origin, str):
        return f"{capitalised(source.shape.link) if origin in source.edges else 'The pair'} {name} becomes"
    owner = source.extras[origin].owner if origin in source.extras else ""
    return f"{capitalised(source.noun(origin))} {name}{f' of {owner}' if owner else ''} becomes"


def _link_phrases(
    sides: SideBySide, side: int, nodes: tuple[str, ...], links: list[tuple[str, str]]
) -> Iterator[str]:
    target = sides.chain.sides[side]
    directed = target.shape.directed
    noun = "arc" if directed else "edge" if target.edges else "link"
    if inner := sum(u in nodes and v in nodes for u, v in links):
        yield f"{counted(inner, noun)} among them"
    heads, tails = (Counter(link[end] for link in links if link[end] not in nodes) for end in (1, 0))
    for word, others in {"to": heads, "from": tails}.items() if directed else [("to", heads + tails)]:
        if others:
            names = [sides.short_labels[side][v] for v in others]
            names = [f"({text})" if "," in text else text for text in names]
            yield f"{with_article(noun) if others.total() == 1 else noun + 's'} {word} {listed(names)}"


def _number_frames(sides: SideBySide, side: int) -> Iterator[Frame]:
    link, states, target = sides.chain.links[side - 1], sides.paint(side + 1), sides.chain.sides[side]
    shape, symbols = target.shape, target.definition.symbols
    act, legend = _act(sides, "Budget" if "budget" in symbols else "Question", side), {State.OPEN: shape.noun}
    for name, (_, working) in link.record.asked.items():
        # In the formula, a symbol that both sides have is the source's.
        symbol = "" if symbols[name] in link.source.numbers else f", {symbols[name]},"
        yield Frame(act, f"The target's {name}{symbol} is {working}.", states, legend=legend)
    size = counted(len(target.vertices), shape.noun, shape.nouns)
    size += f" and {counted(shape.link_count(target), shape.link)}" if shape.link else ""
    yield Frame(
        act, f"On these {size}, {target.definition.title} asks: {asked(target)}", states, legend=legend
    )


def _promise_frames(sides: SideBySide, side: int) -> Iterator[Frame]:
    act, legend = _act(sides, "Promises", side), {State.FAULT: "breaks a promise"}
    promises = sides.chain.promises(side - 1)
    if kept := [promise.text for promise in promises if not promise.breakers]:
        caption = f"The reduction promises, and this target keeps: {'; '.join(kept)}."
        yield Frame(act, caption, sides.paint(side + 1), legend=legend)
    for promise in promises:
        if promise.breakers:
            states = sides.paint(side + 1, (side, promise.breakers, State.FAULT))
            yield Frame(act, broken(sides.chain.sides[side], promise), states, legend=legend)
