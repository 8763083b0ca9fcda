"""A place in a story, and the frames that the player shows there."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace

from ssgviz.model.columns import only
from ssgviz.story.story import Bar, Frame, Picture, State, Story, View

LAST_STEP = 10**9


@dataclass(frozen=True)
class Place:
    """Where the player is. All numbers count from 0, and a step past the end means the last.

    With `guess` or `item`, the player has left the run at `run_step` for an aside: a replay of that guess, or
    the explanation of that item. `step` is then a step of the aside. `cell` is a picked cell of the step's
    rows, by its row and its place in that row. `view` is how a large picture is looked at.
    """

    step: int = 0
    guess: int | None = None
    item: int | None = None
    run_step: int = 0
    cell: tuple[int, int] | None = None
    view: View = field(default_factory=View)


@dataclass(frozen=True)
class Moment:
    """A story, opened at a place. `aside` has the frames of the place's aside, if it has one."""

    story: Story
    place: Place
    aside: tuple[Frame, ...] = ()

    @classmethod
    def of(
        cls, story: Story, place: Place, explain: Callable[[int], Sequence[Frame]] | None = None
    ) -> Moment:
        """`explain` returns the frames that explain an item. An aside that the story lacks is left out."""
        aside: Sequence[Frame] = ()
        if place.guess is not None and story.guesses and place.guess < story.guesses.total:
            aside = story.guesses.replay(place.guess)
        elif place.item is not None and explain and place.item < len(story.picture.items):
            aside = explain(place.item)
        elif place.guess is not None or place.item is not None:
            place = Place(place.run_step, view=place.view)
        return cls(story, place, tuple(aside))

    def with_columns(self, names: Collection[str]) -> Moment:
        """Return it with none of the file's other columns but these, as it is shared."""

        def picture(whole: Picture) -> Picture:
            return replace(
                whole, items=tuple(replace(i, columns=only(i.columns, names)) for i in whole.items)
            )

        def frames(some: Sequence[Frame]) -> tuple[Frame, ...]:
            return tuple(replace(f, picture=picture(f.picture)) if f.picture else f for f in some)

        story = replace(self.story, picture=picture(self.story.picture), frames=frames(self.story.frames))
        return replace(self, story=story, aside=frames(self.aside))

    @property
    def step(self) -> int:
        return min(self.place.step, len(self.aside or self.story.frames) - 1)

    @property
    def shown(self) -> Story:
        """The story as it is on screen: the aside in place of the run, and any picked cell lit at `step`."""
        frames = list(self.aside or self.story.frames)
        if self.place.cell:
            frames[self.step] = _with_cell_lit(self.story, frames[self.step], *self.place.cell)
        return replace(self.story, frames=tuple(frames), view=self.place.view)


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
