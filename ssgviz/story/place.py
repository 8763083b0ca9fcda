"""A story at a place: the frames that the player shows there."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from ssgviz.model.columns import only
from ssgviz.story.story import Bar, Frame, Picture, Place, State, Story


def opened(story: Story, place: Place) -> Story:
    """Return the story at a place, with the frames of its aside if the story has that aside."""
    aside: Sequence[Frame] = ()
    if place.guess is not None and story.guesses and place.guess < story.guesses.total:
        aside = story.guesses.replay(place.guess)
    elif place.item is not None and story.explain and place.item < len(story.picture.items):
        aside = story.explain(place.item)
    elif place.guess is not None or place.item is not None:
        place = Place(place.run_step, view=place.view)
    return replace(story, place=place, aside=tuple(aside))


def on_screen(story: Story) -> Story:
    """Return what a figure draws of an opened story: the aside for the run, and any picked cell lit."""
    frames, place = list(story.aside or story.frames), story.place
    if place.cell:
        frames[story.step] = _with_cell_lit(story, frames[story.step], *place.cell)
    return replace(story, frames=tuple(frames), aside=(), view=place.view)


def without_other_columns(story: Story, names: Collection[str]) -> Story:
    """Return the story with none of the file's other columns but these, as it is shared."""

    def picture(whole: Picture) -> Picture:
        return replace(whole, items=tuple(replace(i, columns=only(i.columns, names)) for i in whole.items))

    def frames(some: Sequence[Frame]) -> tuple[Frame, ...]:
        return tuple(replace(f, picture=picture(f.picture)) if f.picture else f for f in some)

    return replace(
        story, picture=picture(story.picture), frames=frames(story.frames), aside=frames(story.aside)
    )


def _with_cell_lit(story: Story, frame: Frame, row_number: int, cell_number: int) -> Frame:
    """The twin of `withCellLit` in browser/player/timeline.js, which must work with no server."""
    if row_number >= len(frame.rows) or cell_number >= len(frame.rows[row_number].cells):
        return frame
    row = frame.rows[row_number]
    cell = row.cells[cell_number]
    lit = {member for item in cell.items or () for member in (item, *story.picture.items[item].members)}
    states = "".join(
        state if state == State.HIDDEN else State.IN if item in lit else State.OUT
        for item, state in enumerate(frame.states)
    )
    return replace(
        frame,
        caption=(
            f"{row.label} holds {cell.text}, the weight of "
            f"{'the set that is lit' if lit else 'the empty set'}."
        ),
        states=states,
        rows=tuple(
            replace(
                each, cells=tuple(replace(other, lit=other is cell and each is row) for other in each.cells)
            )
            for each in frame.rows
        ),
        bar=Bar(f"{cell.text} of {row.budget}", cell.share),
        arcs=(),
        badges={},
        legend={State.IN: "in this set"},
        about=(),
    )
