"""A story is a picture and its frames. The player, SVG, TikZ and GIF all draw these and nothing else."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from ssgviz.model import Result
from ssgviz.model.columns import NO_COLUMNS
from ssgviz.story.maths.notation import Math, Prose
from ssgviz.story.names import Names

LAST_STEP = 10**9


class State(StrEnum):
    """How an item looks in one frame. `layout.theme` gives each its colours, border and shape."""

    OPEN = "."
    FOCUS = "f"  # under discussion: a component, a subtree, a gadget
    KEY = "k"  # in the set, and the reason why others are: guessed, pinned or picked
    IN = "i"
    NEW = "n"  # joined the set in this frame
    CANDIDATE = "c"
    CHOSEN = "p"  # the candidate under test
    ALONG = "w"  # would come along with it
    RULED_OUT = "x"
    DROPPED = "d"  # was tried, and did not fit
    OUT = "o"  # not in the answer
    FAULT = "b"  # shows that something is wrong
    HIDDEN = " "  # not drawn, and nor are its arcs


@dataclass(frozen=True)
class Item:
    """Something drawn as a node. Items are known by their place in `Picture.items`.

    An item with `members` is a group: it is drawn, in place of them, only in frames that fold it.
    `weight` and `value` are exact text, or empty. The picture can be folded by any of `columns`.
    `related` items are lit while the pointer is on this one. `share` is its weight as a share of the budget.
    """

    name: str
    weight: str = ""
    x: float | None = None
    y: float | None = None
    members: tuple[int, ...] = ()
    related: tuple[int, ...] = ()
    value: str = ""
    columns: Mapping[str, str] = NO_COLUMNS
    share: float | None = None


@dataclass(frozen=True)
class Heading:
    """A title drawn above the box around some items."""

    text: str
    items: tuple[int, ...]


@dataclass(frozen=True)
class Picture:
    """What stays the same through a story. Groups come after all other items, and do not nest.

    Arcs and undirected edges join items that are no groups. One with an end in a folded group is
    drawn to the group, or not at all if both ends are in it.
    """

    items: tuple[Item, ...]
    arcs: tuple[tuple[int, int], ...] = ()
    edges: tuple[tuple[int, int], ...] = ()
    headings: tuple[Heading, ...] = ()
    done: tuple[int, ...] = ()  # items that are already there, which a folding does not count
    unit: str | None = None  # of the items' weights. With None, they are shown just as they are given

    @cached_property
    def names(self) -> Names:
        """The items' names as captions write them: `picture.names[item]`."""
        return Names([item.name for item in self.items])

    @cached_property
    def node_count(self) -> int:
        """How many of the items are no groups."""
        return sum(not item.members for item in self.items)


@dataclass(frozen=True)
class Bar:
    """The budget bar. `used` and `trying` are shares of the budget, and their sum may pass 1.

    `marks` are bounds, each a share and its label. `parts` split the bar from the left, in the same form.
    `segments` split `used` into the additions that made it, each a share and its items. `tried` has the items
    that weigh `trying`.
    """

    text: str
    used: float
    trying: float = 0.0
    marks: tuple[tuple[float, str], ...] = ()
    parts: tuple[tuple[float, str], ...] = ()
    segments: tuple[tuple[float, tuple[int, ...]], ...] = ()
    tried: tuple[int, ...] = ()
    label: str = "Budget"


@dataclass(frozen=True)
class ProofLine:
    """A line of an argument: words, perhaps a claim in symbols, and the same in this instance's numbers.

    Pointing at the line lights `items`.
    """

    words: Prose
    claim: Math | None = None
    numbers: Math | None = None
    items: tuple[int, ...] = ()
    heading: bool = False


@dataclass(frozen=True)
class Cell:
    """A reachable weight in a row, at `at` (0 to 1) along it. Picking it lights `items`, if it has them."""

    at: float
    text: str
    items: tuple[int, ...] | None
    lit: bool
    share: float  # of the budget


@dataclass(frozen=True)
class Row:
    """A strip of reachable weights. `slots` is how many cells would fill it; `note` says what is left out.

    If it is `to_fill`, its slots are the weights from 0, and a click on one picks it. As picks, they are
    numbered on from the picture's items.
    """

    label: str
    cells: tuple[Cell, ...]
    slots: int
    note: str
    budget: str
    to_fill: bool = False


@dataclass(frozen=True)
class Prediction:
    """A choice that the next frame makes, for "predict the next step". Any of `right` is accepted."""

    prompt: str
    right: tuple[int, ...]
    explanation: str


@dataclass(frozen=True)
class Frame:
    """One step of a story. It is complete in itself, so any frame can be drawn without those before it.

    - `act`: the part of the story that it belongs to, such as "Condense".
    - `caption`: one sentence of plain text.
    - `states`: one State character for each item.
    - `line`, `arcs`: the lit line of pseudocode, by name, and the lit arcs or edges, by their ends.
    - `folded`: the groups that are drawn in place of their members.
    - `badges`: short texts beside items.
    - `guess`: the number of the guess being played, if any.
    - `about`: the items that the step is about, the main one first. Those that the caption names need not
      be listed, as they are found there. A drawing too large to read shows all of them in a close-up.
    - `whole`: whether the step is about all of the picture, and so gets no close-up.
    - `proof`, `outlines`: the lines of the argument so far, and outlines round some items.
    - `legend`, `picture`: if given, they replace the story's for this frame, whose items are then that
      picture's.
    - `other_bar`: in a comparison, the second run's bar.
    - `steps`: how many single steps it tells at once. Links of versions 1 and 2 count those.
    """

    act: str
    caption: str
    states: str
    bar: Bar | None = None
    line: str = ""
    folded: tuple[int, ...] = ()
    arcs: tuple[tuple[int, int], ...] = ()
    badges: Mapping[int, str] = field(default_factory=dict)
    rows: tuple[Row, ...] = ()
    question: Prediction | None = None
    guess: int | None = None
    legend: Mapping[State, str] = field(default_factory=dict)
    about: tuple[int, ...] = ()
    proof: tuple[ProofLine, ...] = ()
    outlines: tuple[Heading, ...] = ()
    picture: Picture | None = None
    whole: bool = False
    other_bar: Bar | None = None
    steps: int = 1


@dataclass(frozen=True)
class Line:
    """A line of pseudocode."""

    name: str
    text: str
    indent: int = 0


@dataclass(frozen=True)
class Guesses:
    """The search behind a story, for its charts. Weights are shares of the budget, with exact text beside.

    `points` has (number, share, text) for guesses that fit, and `best` the same for each improvement.
    `histogram` has (share, count), and stands in for `points` when there are too many.
    `replay` returns the frames of the guess with a given number, which is below `total`; its cost
    grows with `nodes`, the size of the instance.
    """

    total: int
    tried: int
    nodes: int
    budget: float
    points: tuple[tuple[int, float, str], ...]
    best: tuple[tuple[int, float, str], ...]
    histogram: tuple[tuple[float, int], ...]
    replay: Callable[[int], tuple[Frame, ...]]


@dataclass(frozen=True)
class View:
    """How the viewer looks at a large picture: folded by a column, and whether `whole`, with no close-ups.

    `close_up` says whether one was on screen, which depends on its size. Figures follow it; no link holds it.
    """

    fold: str = ""
    whole: bool = False
    close_up: bool | None = None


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
class Story:
    """A picture and at least one frame. `legend` says what each state means here; others go unlisted.

    `note` says what the story leaves out. With `foldable`, a double click folds or unfolds a group.
    The fields from `place` on say how it is being shown, and play no part in equality.
    """

    title: str
    picture: Picture
    frames: tuple[Frame, ...]
    legend: Mapping[State, str] = field(default_factory=dict)
    pseudocode: tuple[Line, ...] = ()
    note: str = ""
    guesses: Guesses | None = None
    result: Result | None = None
    foldable: bool = False
    chart: Mapping[str, Any] | None = None  # a plotly figure, which is shown in place of the graph
    baseline: Result | None = None  # of the paper's rule, if `result` is that of a rule of one's own
    view: View = View()
    fork: int | None = None  # in a comparison, the first step at which the runs choose differently
    code: bool = False  # whether `pseudocode` is a program's own text, with its lines' numbers as their names
    tip: str = ""  # what can be clicked in any player; it follows the note there, and is in no figure
    place: Place = field(default_factory=Place, compare=False)  # where it opens
    aside: tuple[Frame, ...] = field(default=(), compare=False)  # that of `place`; see place.opened
    explain: Callable[[int], Sequence[Frame]] | None = field(default=None, compare=False)  # a clicked item
    found: Mapping[str, Any] = field(default_factory=dict, compare=False)  # by its searches, for a link
    stopped: bool = field(default=False, compare=False)  # whether one of those was cut short

    @property
    def step(self) -> int:
        """The step at which it opens."""
        return min(self.place.step, len(self.aside or self.frames) - 1)
