"""A session worked as a person would work it, with a dictionary standing in for the browser.

tab = Tab().press("new-graph")
tab.reload().caption
"""

import json
from urllib.parse import parse_qsl, urlsplit

from ssgviz.payloads.player import to_json
from ssgviz.session import controls, drawing
from ssgviz.session.jobs import Jobs
from ssgviz.session.session import Session
from ssgviz.session.workspace import Launch


def through_json(value):
    return json.loads(to_json(value))


def fail(fault):
    raise fault


class Tab:
    """`store` is what the browser keeps; give two tabs the same one. By default, jobs end at once."""

    def __init__(self, store=None, *, state=None, link="", launch=Launch(), jobs=None, released=()):  # noqa: B008
        self.store, self.state, self.launch = {} if store is None else store, state, launch
        self.jobs = jobs or Jobs()
        self.session = Session(lambda _: self.jobs, launch, dict(parse_qsl(urlsplit(link).query)), fail)
        self.workspace, self.serial, self.written = self.session.workspace, 0, 0
        hello = {"url": "http://127.0.0.1/", "tabIds": ["tab"], "tab": state, "released": list(released)}
        self.send("hello", records=self.store, **hello)
        if "#" in link:
            self.send("link", link=link)

    def reload(self, **changes):
        """Return the tab after a reload, or with no `jobs`, after a restart of the server."""
        return Tab(self.store, **{"state": self.state, "launch": self.launch} | changes)

    def send(self, kind, **message):
        self.serial += 1
        envelope = {"serial": self.serial, "session": self.session.id, "written": self.written, "trouble": ""}
        self.session.receive([through_json({"kind": kind, **envelope, **message})])
        return self.draw()

    def draw(self):
        self.screen = self.session.screen()
        keys = [control.key for control in self.screen.controls() if getattr(control, "key", "")]
        assert len(keys) == len(set(keys)), keys
        self.outgoing = through_json(self.session.outgoing())
        self.state = self.outgoing["tab"]
        for write in self.outgoing["writes"]:
            if write["serial"] > self.written:
                if "step" in write:
                    self._note_step(write["id"], write["values"], write["action"])
                self._store(write["id"], write["values"], write.get("revision"))
                self.written = write["serial"]
        return self

    def _store(self, record, values, revision):
        if values is None:
            del self.store[record]
            return None
        fields = {field: {"value": value, "revision": revision} for field, value in values.items()}
        self.store.setdefault(record, {}).update(fields)
        return fields

    def _note_step(self, record, values, action):
        """Keep the history as browser/store/document.js does, but with no redo."""
        fields = self.store.setdefault(record, {})
        past = fields.setdefault("steps", {"value": [], "revision": ""})["value"]
        before = {field: fields.get(field, {}).get("value") for field in values}
        past.append([action, before | (past.pop()[1] if past and past[-1][0] == action else {})])

    def write(self, **values):
        """Change the open graph as the browser does."""
        self._note_step(self.workspace.graph, values, f"{self.session.id} {self.serial}")
        return self._tell(values)

    def _tell(self, values):
        record = self.workspace.graph
        return self.send(
            "records", records={record: self._store(record, values, f"{self.session.id} {self.serial}")}
        )

    @property
    def steps(self):
        """The open graph's steps of undo."""
        return self.store.get(self.workspace.graph, {}).get("steps", {}).get("value", [])

    def undo(self):
        return self._tell(self.steps.pop()[1])

    def sync(self):
        """Take what other tabs have stored."""
        return self.send("records", records=self.store)

    def control(self, key):
        found = self.screen.find(key)
        assert found, f"there is no {key!r} on a screen that says: {self.text}"
        return found

    def set(self, key, value):
        """Enter a value. In a choice, give the option or a part of its label."""
        control = self.control(key)
        if isinstance(control, controls.Choice) and value not in control.options:
            value = next(option for option, label in control.options.items() if value in label)
        self.session.do(control.change, value)
        return self.draw()

    def press(self, key_or_label):
        buttons = [control for control in self.screen.controls() if isinstance(control, controls.Button)]
        (button,) = [button for button in buttons if key_or_label in (button.key, button.label)]
        assert not button.disabled
        self.session.press(button)
        return self.draw()

    def upload(self, *files, key="upload"):
        """Each file is a path, or a pair of text and a name."""
        given = [(f[0].encode(), f[1]) if isinstance(f, tuple) else (f.read_bytes(), f.name) for f in files]
        self.session.do(self.control(key).receive, given)
        return self.draw()

    def role(self, column, role):
        """Give a column a role on the grid of the uploaded file."""
        if not self.screen.find("file-grid"):
            self.press("upload-details" if self.screen.find("upload-details") else "reread")
        self.event("role", "file-grid", column=column, role=role)
        return self

    def download(self, key):
        return self.control(key).make()

    def event(self, kind, widget="stage", **details):
        """Send what a widget would, and return the session's answer."""
        name = self.control(widget).data.get("name")
        self.send("event", widget=widget, event={"kind": kind, "name": name, **details}, asks=True)
        return dict(self.outgoing["replies"])[self.serial]

    def pick(self, name):
        nodes = [node["name"] for node in self.story["picture"]["nodes"]]
        self.event("pick", item=nodes.index(name), items=len(nodes))
        return self

    @property
    def drawing(self):
        """The open graph as the editor gets it."""
        graphs, graph = self.workspace.graphs, self.workspace.graph
        return drawing.to_graph(graphs.keyed(graph), graphs.base(graph))

    def edit(self, graph, faults=0):
        """Store a drawing as the editor does: an instance, or what `drawing` gives."""
        graph = graph if isinstance(graph, dict) else drawing.to_graph(drawing.Keyed.of(graph))
        return self.write(drawing={"graph": graph, "faults": faults})

    def rename(self, old, new):
        graph = self.drawing
        nodes = [node | {"id": new} if node["id"] == old else node for node in graph["nodes"]]
        return self.edit(
            {"nodes": nodes, "arcs": [[new if end == old else end for end in arc] for arc in graph["arcs"]]}
        )

    def update(self, *files):
        """Give the open graph newer files, as far as the list of changes."""
        return self.press("begin-update").upload(*files, key="update-file")

    def share(self, **place):
        """Open the Share dialog at a place, such as step=3, and return the link in it, if there is one."""
        self.event("share", place={"step": 0, **place}, unshared=[])
        return next((c.text for c in self.screen.controls() if isinstance(c, controls.Copyable)), None)

    @property
    def story(self):
        """The story as the player gets it."""
        return json.loads(self.control("stage").data["story"])

    @property
    def captions(self):
        return [frame["caption"] for frame in self.story["frames"]]

    @property
    def opening(self):
        """The place at which the player is told to open, with its aside."""
        data = through_json(self.control("stage").data)
        return data["jump"] or data["start"]

    @property
    def caption(self):
        """The caption at which the player opens."""
        frames = self.opening["aside"] or self.story["frames"]
        return frames[min(self.opening["place"]["step"], len(frames) - 1)]["caption"]

    @property
    def text(self):
        """All the paragraphs and alerts on screen."""
        shown = [c for c in self.screen.controls() if isinstance(c, controls.Text | controls.Alert)]
        errors = [c.error for c in self.screen.controls() if isinstance(c, controls.Field) and c.error]
        return "\n".join([*(c.text if isinstance(c, controls.Alert) else str(c) for c in shown), *errors])

    @property
    def graphs(self):
        """The names of the person's own graphs."""
        return [self.workspace.graphs.name(graph) for graph in self.workspace.graphs.own()]
