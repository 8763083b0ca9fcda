"""A lecture with a scene of every kind, made in the app as a person would make it."""

from functools import cache

from ssgviz.session import scenes
from ssgviz.session.scenes import Scene
from tests.session.tab import Tab

SLIDE = "# The ratio\nAlgorithm 1 reaches 100% of\n$$\\frac{k+1}{k+2}$$\n---\n- of the optimum, for any $k$."


def explore(question, source="A first tour"):
    return lambda tab: tab.set("source", source).set("view", "Explore").set("question", question)


# By title: how to get there, and the place that is shared.
SCENES = {
    "A run": (lambda tab: tab.set("source", "A first tour"), {"step": 5}),
    "A replay": (lambda tab: tab.set("source", "A first tour"), {"step": 1, "runStep": 17, "guess": "6"}),
    "Why b?": (lambda tab: tab.set("source", "A first tour"), {"step": 0, "runStep": 17, "item": 1}),
    "A cell": (lambda tab: tab.set("source", "example:paper-tree"), {"step": 3, "cell": [1, 1]}),
    "A proof": (lambda tab: tab.set("view", "Learn"), {"step": 3}),
    "A reduction": (lambda tab: tab.set("view", "Reductions"), {"step": 99}),
    "A try": (lambda tab: tab.set("source", "A first tour").pick("b"), {}),
    "Four optima": (explore("four"), {}),
    "Budgets": (explore("budgets"), {}),
    "A frontier": (explore("budgets", "example:most-value"), {}),
    "Larger k": (explore("k"), {}),
    "Guesses <b> & 50%_#": (explore("guesses"), {}),
}


@cache
def lecture():
    """Return the scene list's file. A slide comes first."""
    listed = [Scene("slide", settings={"text": SLIDE}, note="A slide")]
    for title, (go, place) in SCENES.items():
        tab = go(Tab())
        tab.share(**place)
        listed += tab.set("scene-note", title).press("Add this step").workspace.lecture.scenes()
    return scenes.write_list(listed)
