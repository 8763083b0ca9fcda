"""A seeded monkey that works every control on screen, with sensible values and silly ones.

`python -m tests.session.monkey FIRST LAST` runs those seeds, and prints each distinct fault.
"""

import copy
import json
import random
import sys
import traceback
from contextlib import suppress

from ssgviz import InputError
from ssgviz.algorithms.methods import MARKS
from ssgviz.session import controls, documents, drawing, scenes
from ssgviz.session.jobs import Jobs
from tests.session.tab import Tab

NAMES = ["a", "b", "c", "007", "<b>&\"'", "$x^{$", "a,b", "=1+1", "Größe 🙂", "%s {0} \\", "view", "x" * 300]
AMOUNTS = ["0", "0", "1", "1", "2", "3", "5", "8", "0.25", "1e-9", str(2**70)]
TEXTS = [
    *NAMES,
    *AMOUNTS,
    *("", " ", "-1", "40%", "100%", "0%", "nan", "1e999", "1/3", "0.1", "2-3", "3-2", "1, 2, 4", "n + k"),
    *("gain / count", "-w", "1 / (w - 1)", "gain ^ gain ^ gain", "left", "a\nb", "\0", "$\\frac{$"),
]
JSON = [None, True, -1, 0, 2, 1.5, 10**30, "", "x", "a", [], [[]], [0], [-1, 99], ["a"], [{}], {}, {"x": 1}]
FILES = [
    ("id,cost,value,needs,Status\na,2,5,,Done\nb,3,0,a,\nc,1.5,4,b,\nd,,9,,Open\n", "tasks.csv"),
    ("id,cost,value,needs\na,2,5,\nb,7,1,a\ne,1,1,b\n", "tasks.csv"),
    ("a b\nb c\nc a\nc d\n", "arcs.txt"),
    ("digraph { a [weight=0]; b [weight=0]; a -> b }", "zero.dot"),
    ("p cnf 3 2\n1 2 3 0\n-1 -2 3 0\n", "formula.cnf"),
    ("3 5 8", "numbers.txt"),
    ("", "empty.json"),
    ("{]\0", "<b>.json"),
]
SLOW_FILES = (".gif", ".html")


class HastyJobs(Jobs):
    """Each job is stopped after so many polls, so that the monkey is quick and meets stopped searches."""

    def __init__(self, polls):
        super().__init__()
        self.polls = polls

    def start(self, job, patience=0):
        left = iter(range(self.polls))
        job.interrupted = lambda: next(left, None) is None
        job.run()


class Monkey:
    """Any exception but InputError is a fault, and so is a link that reopens with other captions."""

    def __init__(self, seed, slow_files=False):
        self.random, self.slow_files, self.trail = random.Random(seed), slow_files, []
        self.polls = self.random.choice([2, 30, 400, 400])
        self.tab = Tab(jobs=HastyJobs(self.polls))

    def play(self, moves):
        for _ in range(moves):
            move = self.random.choices(
                [
                    self.work_control,
                    self.change_view,
                    self.draw_graph,
                    self.use_widget,
                    self.share,
                    self.reload,
                    self.undo,
                ],
                [24, 3, 2, 6, 3, 1, 2],
            )[0]
            move()

    def work_control(self):
        tab, pick = self.tab, self.random.choice
        shown = controls.flattened(tab.screen.dialog.body) if tab.screen.dialog else tab.screen.controls()
        kinds = (controls.Input, controls.Button, controls.Download, controls.Upload)
        usable = [c for c in shown if isinstance(c, kinds) and not getattr(c, "disabled", False)]
        if tab.screen.dialog and (not usable or self.random.random() < 0.2):
            tab.session.do(tab.screen.dialog.close)
            tab.draw()
            return
        control = pick(usable)
        self.trail.append(control.key)
        if isinstance(control, controls.Button):
            tab.session.do(control.action)
        elif isinstance(control, controls.Download):
            self.download(control)
        elif isinstance(control, controls.Upload):
            files = self.random.sample(FILES, pick([1, 1, 2]) if control.several else 1)
            self.trail.append(files)
            tab.upload(*files, key=control.key)
        else:
            self.trail.append(value := self.value_for(control))
            tab.session.do(control.change, value)
        tab.draw()

    def value_for(self, control):
        pick = self.random.choice
        if isinstance(control, controls.Choice):
            return pick(list(control.options))
        if isinstance(control, controls.Several):
            return [option for option in control.options if pick([True, False])]
        if isinstance(control, controls.Number):
            least = -1 if control.least is None else control.least
            return min(pick([least, least + 1, least + 2, least + 3, 12]), control.most or 12)
        return not control.value if isinstance(control, controls.Switch) else pick(TEXTS)

    def download(self, control):
        if self.slow_files or not control.file_name.endswith(SLOW_FILES):
            with suppress(InputError):
                assert isinstance(control.make(), bytes)

    def change_view(self):
        self.close_dialog()
        self.trail.append(view := self.random.choice(list(self.tab.screen.tabs.options)))
        self.tab.set("view", view)

    def close_dialog(self):
        self.tab.workspace.close_dialog()
        self.tab.draw()

    def draw_graph(self):
        """Replace the open graph in the editor. Marks stay behind on the nodes that go."""
        self.close_dialog()
        tab, pick = self.tab, self.random.choice
        if drawing.obstacle(tab.workspace.instance):
            return
        names, valued = self.random.sample(NAMES, pick([0, 1, 3, 5, 7])), pick([True, False])
        amounts = pick([AMOUNTS, AMOUNTS[:8], AMOUNTS[:8], ["0"]])
        nodes = [
            {"id": n, "weight": pick(amounts), "value": pick(amounts) if valued else None} for n in names
        ]
        arcs = [[a, b] for a in names for b in names if a != b and self.random.random() < 0.15]
        self.trail.append(graph := {"nodes": nodes, "arcs": arcs})
        tab.edit(graph)

    def place(self):
        aside = self.random.choice(
            [{}, {}, {"guess": self.random.randrange(5)}, {"item": self.random.randrange(5)}]
        )
        return {"step": self.random.choice([0, 1, 3, 10**9]), **aside}

    def use_widget(self):
        self.close_dialog()
        tab, pick = self.tab, self.random.choice
        if not (stage := tab.screen.find("stage")):
            return
        items = len(tab.story["picture"]["nodes"])
        events = [("aside", {"place": self.place()}), ("leave", {"direction": pick([-1, 1])})]
        if items and stage.data["picks"]:
            events += [("pick", {"item": self.random.randrange(items), "items": items})] * 4
        if stage.data["points"]:
            events.append(("point", {"point": pick("123")}))
        if stage.kind == "plan" and (nodes := tab.workspace.instance.nodes):
            events += [("mark", {"ids": [pick(nodes).id], "mark": pick([*MARKS, None])})] * 4
            events += [("value", {"ids": [pick(nodes).id], "value": pick(TEXTS)})] * 2
            events += [("why", {"node": self.random.randrange(len(nodes))})] * 2
        self.trail.append(event := pick(events))
        tab.event(event[0], **event[1])

    def share(self):
        """Open the link in another browser, then a forged one, and perhaps pass the lecture on as a file."""
        self.close_dialog()
        tab = self.tab
        if not tab.screen.find("stage"):
            return
        self.trail.append(("share", place := self.place()))
        stopped = any(job.stopped for job in tab.jobs.on_screen)
        captions, link = tab.captions, tab.share(**place)
        if not link:
            return
        other = Tab(link=link, jobs=HastyJobs(self.polls))
        if not stopped and not any(job.stopped for job in other.jobs.on_screen):
            assert other.captions == captions, "the link shows other captions"
        self.open_forged(link)
        if self.random.random() < 0.5:
            tab.press("add-scene")
            kept = tab.workspace.lecture.scenes()
            again = scenes.read_list(scenes.write_list(kept), "lecture.json")
            assert [scene.key for scene in again] == [scene.key for scene in kept]

    def open_forged(self, link):
        query, pick = scenes.parameters(link), self.random.choice
        document = documents.unpack(query["run"])
        for key in ("settings", "found"):
            document.setdefault(key, {})
        holders = [document, *(h for key in ("settings", "found") for h in _holders(document[key]))]
        holder = pick(holders)
        keys = range(len(holder)) if isinstance(holder, list) else [*holder, *holder, *_RARE_KEYS]
        holder[pick(keys)] = copy.deepcopy(pick(JSON))
        self.trail.append(("forged", {key: part for key, part in document.items() if key != "instance"}))
        jobs = HastyJobs(self.polls)
        Tab(link=f"?v=2&run={documents.pack(document)}", jobs=jobs).reload(jobs=jobs)
        listed = {
            "format": scenes.LIST_FORMAT,
            "version": 2,
            "scenes": [documents.unpack(documents.pack(document))],
        }
        lecture = Tab(jobs=jobs).set("view", "Learn").set("section", "lecture")
        lecture.upload((scenes.instance_file.dumps(listed), "forged.json"), key="scene-file")
        assert lecture.screen.find("add-slide"), "a bad scene locks the lecture"
        self.trail.pop()

    def undo(self):
        if self.tab.steps:
            self.trail.append("undo")
            self.tab.undo()

    def reload(self):
        self.trail.append("reload")
        tab = self.tab
        before = (tab.workspace.view, tab.workspace.instance, tab.workspace.options, tab.graphs)
        self.tab = tab = tab.reload(jobs=HastyJobs(self.polls))
        assert (tab.workspace.view, tab.workspace.instance, tab.workspace.options, tab.graphs) == before


_RARE_KEYS = ("view", "self", "rule", "done", "item", "cell", "fold", "stopped", "run", "question", "text")


def _holders(value):
    """Yield each object, and each list that is not empty, within some JSON."""
    if isinstance(value, dict) or (isinstance(value, list) and value):
        yield value
        for part in value.values() if isinstance(value, dict) else value:
            yield from _holders(part)


if __name__ == "__main__":
    seen = set()
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        monkey = Monkey(seed, slow_files=seed % 10 == 0)
        try:
            monkey.play(100)
        except Exception as error:
            if (where := traceback.extract_tb(error.__traceback__)[-1][:2]) not in seen:
                seen.add(where)
                trail = json.dumps(monkey.trail[-6:], default=str)[-900:]
                print(
                    f"seed {seed}, {monkey.tab.workspace.view}: {trail}\n{traceback.format_exc(-4)[-1500:]}",
                    flush=True,
                )
