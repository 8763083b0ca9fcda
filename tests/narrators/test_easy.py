"""The stories of the easy classes."""

import pytest

from ssgviz.algorithms import easy, methods
from ssgviz.narrators import easy as easy_narrator
from ssgviz.story.story import State
from tests import trees
from tests.brute import PROBLEMS
from tests.story.checks import TAKEN, assert_fits_the_screen, assert_true_to, ids, painted
from tests.trees import task_of


def easy_story(instance, problem):
    task = task_of(instance, problem)
    return easy_narrator.tell(instance, methods.result_of(instance, task.problem, "easy", easy.solve(task)))


@pytest.mark.parametrize(
    "generate", [trees.random_tournament, trees.random_eulerian, trees.random_uniform_dag]
)
def test_easy_stories(generate):
    for seed in range(100):
        instance = generate(seed, 60 if seed % 10 == 0 else 8)
        story = easy_story(instance, PROBLEMS[seed % 2])
        assert_fits_the_screen(story)
        assert_true_to(instance, story)
        assert len(story.frames) < 70
        for frame, following in zip(story.frames, story.frames[1:], strict=False):
            assert ids(instance, painted(frame, *TAKEN)) <= set(story.result.nodes)
            if frame.question:
                assert set(frame.question.right) & set(painted(following, State.CHOSEN, State.NEW))
