"""What the stories of the tree programmes and of the easy classes must all satisfy."""

from fractions import Fraction

from ssgviz.story.story import State
from tests.brute import weigh

TAKEN = (State.IN, State.NEW)


def ids(instance, items):
    return frozenset(instance.nodes[item].id for item in items if item < len(instance.nodes))


def painted(frame, *states):
    return [item for item, state in enumerate(frame.states) if state in states]


def assert_fits_the_screen(story, longest_caption=160):
    assert len(story.pseudocode) <= 9 and all(len(line.text) <= 42 for line in story.pseudocode)
    lines = {line.name for line in story.pseudocode}
    for frame in story.frames:
        legend = frame.legend or story.legend
        assert len(legend) <= 6 and all(len(text.split()) <= 3 for text in legend.values())
        assert set(frame.states) <= {State.OPEN, *legend}, frame.caption
        assert len(frame.states) == len(story.picture.items) and " " not in frame.act
        assert len(frame.caption) <= longest_caption and frame.caption.endswith("."), frame.caption
        assert not lines or frame.line in {"", *lines}
        assert set(frame.arcs) <= set(story.picture.arcs)
        assert len(frame.rows) <= 4 and all(len(row.cells) <= row.slots <= 64 for row in frame.rows)
        assert all(0 <= cell.at <= 1 for row in frame.rows for cell in row.cells)


def assert_true_to(instance, story):
    """Each cell's set has the cell's weight, and the trace and the last frame show the result."""
    for frame in story.frames:
        for cell in (cell for row in frame.rows for cell in row.cells if cell.items is not None):
            assert weigh(instance, ids(instance, cell.items)) == Fraction(cell.text) <= instance.budget
    traced = [frame for frame in story.frames if frame.act == "Trace"]
    for frame in [*traced[-1:], story.frames[-1]]:
        assert ids(instance, painted(frame, *TAKEN)) == set(story.result.nodes)
