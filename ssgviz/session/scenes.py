"""A scene says what is on screen. It is saved as a link, or with others as a scene list.

Every story in the app is told from a scene (see `views.tell`), so a link, a reload, a saved lecture and an
exported figure cannot disagree with the screen.
"""

from __future__ import annotations

import json
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode

from ssgviz.algorithms import methods
from ssgviz.algorithms.methods import Options
from ssgviz.formats import instance_file
from ssgviz.formats.parsing.decoding import decode
from ssgviz.formats.parsing.limits import check_size
from ssgviz.model import Instance
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.user_code import Code
from ssgviz.session import documents
from ssgviz.session.documents import counting_number, place_document, place_from
from ssgviz.story.story import Frame, Place, Story

VERSION = 3
FIRST_AS_NOW = 3  # the first version whose places count frames
LIST_FORMAT = "ssgviz-scenes"
MAX_LINK_CHARACTERS = 8_000  # what servers and mail programs can be trusted to pass on
MAX_SCENES = 200
_MAX_LINK_BYTES = 5_000_000  # once unpacked


@dataclass(frozen=True)
class Scene:
    """A view, its inputs, and a place in its story.

    `settings` is the view's own JSON, such as the question under Explore. `found` holds what searches had
    found, since one that was stopped, or that breaks ties by chance, would not find the same again.
    `code` is a reduction of one's own. It is never saved, so no link can name code to run.
    """

    view: str = "watch"
    instance: Instance | None = None
    options: Options = field(default_factory=Options)
    settings: Mapping[str, Any] = field(default_factory=dict)
    place: Place = field(default_factory=Place)
    found: Mapping[str, Any] = field(default_factory=dict)
    note: str = ""
    place_version: int = VERSION  # see `converted`
    code: Path | Code | None = field(default=None, compare=False)

    @cached_property
    def key(self) -> str:
        """What tells this scene's inputs from all others. The place and the note play no part."""
        instance = self.instance and (documents.graph_digest(self.instance), self.instance.budget)
        options = documents.options_document(self.options)
        return documents.digest(self.view, instance, options, sorted(self.settings.items()))

    @cached_property
    def search_key(self) -> str:
        """What its searches depend on. A moved node or a hand pick changes none, and Plan's are Watch's."""
        instance = self.instance and (documents.solving_digest(self.instance), self.instance.budget)
        options = documents.options_document(self.options)
        if self.options.method == "auto":
            options = {name: options.get(name) for name in ("problem", "method", *methods.MARKS)}
        settings = sorted(item for item in self.settings.items() if item[0] != "try")
        return documents.digest("watch" if self.view == "plan" else self.view, instance, options, settings)

    @property
    def graph(self) -> Instance:
        """The instance, for a view that cannot do without one."""
        if self.instance is None:
            raise InputError("it has no instance")
        return self.instance

    def place_in(self, story: Story) -> Place:
        return converted(self.place, self.place_version, story)

    def setting(self, name: str, default: Any) -> Any:
        """Return a setting, which must be of the default's type: a link may hold anything."""
        value = self.settings.get(name, default)
        if type(value) is not type(default):
            raise InputError(f"the scene's {quoted(name)} cannot be {quoted(value)}")
        return value


def to_document(scene: Scene) -> dict[str, Any]:
    optional = {"note": scene.note, "settings": dict(scene.settings), "found": dict(scene.found)}
    document: dict[str, Any] = {
        "view": scene.view,
        **{key: value for key, value in optional.items() if value},
    }
    document |= {"place_version": scene.place_version} if scene.place_version < VERSION else {}
    document |= place_document(scene.place) | documents.options_document(scene.options)
    return document | ({"instance": instance_file.to_document(scene.instance)} if scene.instance else {})


def from_document(document: object, version: int = VERSION) -> Scene:
    if not isinstance(document, dict) or ("instance" not in document and "view" not in document):
        raise InputError("it has no instance")
    options, instance = documents.options_from(document), None
    if "instance" in document:
        instance = instance_file.from_document(document["instance"])
        methods.task_of(instance, options)  # says so if there is no budget, or no such node to pin
    parts = {key: document.get(key) or {} for key in ("settings", "found")}
    for key, part in parts.items():
        if not isinstance(part, dict):
            raise InputError(f"its {quoted(key)} is {quoted(part)}, but it must be an object")
        try:
            json.dumps(part)
        except TypeError:  # it was read as a Decimal, which the browser could not be sent
            raise InputError(f"its {quoted(key)} may hold no numbers but whole ones") from None
    # Version 1 named no view: it had only runs, and showed pins and bans under Explore.
    view = str(document.get("view", "explore" if version == 1 and options.marked else "watch"))
    if view == "explore" and parts["settings"].get("question") == "try":  # until version 3 it was a question
        view, parts = "watch", {"settings": {"try": parts["settings"].get("try", [])}, "found": {}}
    # Until version 3 the plan was a question under Explore, and a table that could be shown in Watch.
    asked = parts["settings"].get("question", "why") if view == "explore" else ""
    if asked == "why" or (view == "watch" and "table" in parts["found"] and options.method == "auto"):
        view, parts = "plan", parts | {"settings": {}}
    counted = 1 if document.get("of_version_1") is True else _version(document.get("place_version", version))
    settings, note = parts["settings"], str(document.get("note") or "")
    return Scene(view, instance, options, settings, place_from(document), parts["found"], note, counted)


def link(url: str, scene: Scene) -> str | None:
    """Return the scene's link, or None if it is too large for one. No server is sent what follows a "#"."""
    document = to_document(scene)
    place = {key: document.pop(key) for key in ("guess", "step") if key in document}
    query = urlencode([("v", VERSION), *place.items(), ("run", documents.pack(document))])
    return f"{url}#{query}" if len(query) <= MAX_LINK_CHARACTERS else None


def parameters(link: str) -> dict[str, str]:
    """Return a link's parameters. Until version 3 they followed a "?"."""
    address, _, fragment = link.strip().partition("#")
    return dict(parse_qsl(address.rpartition("?")[2])) | dict(parse_qsl(fragment))


def from_link(query: Mapping[str, str]) -> Scene:
    """Return the scene of a link's parameters."""
    try:
        version = _version(query.get("v"))
        document = documents.unpack(query.get("run", ""), _MAX_LINK_BYTES)
        return from_document(
            document | {key: query[key] for key in ("guess", "step") if key in query}, version
        )
    except InputError as error:
        raise InputError(f"this link cannot be opened: {error}") from None


def converted(place: Place, version: int, story: Story) -> Place:
    """Return the place that shows what `place` did in an earlier version, which counted other steps."""
    if version >= FIRST_AS_NOW:
        return place
    # Version 1 played only the guesses that improve on all before them.
    best = {None, *(number for number, _, _ in story.guesses.best)} if story.guesses else None
    counts = [f.steps * (version > 1 or not best or f.guess in best) for f in story.frames]
    if place.guess is None and place.item is None:
        return replace(place, step=_frame(place.step, counts))
    replay: Sequence[Frame] = ()
    if place.guess is not None and story.guesses and place.guess < story.guesses.total:
        replay = story.guesses.replay(place.guess)
    step = _frame(place.step, [frame.steps for frame in replay])
    return replace(place, step=step, run_step=_frame(place.run_step, counts))


def _frame(step: int, counts: Sequence[int]) -> int:
    """Return the frame that holds an old step, given how many each holds."""
    return bisect_right(list(accumulate(counts)), step) + max(0, step - sum(counts))


def write_list(scenes: Sequence[Scene]) -> bytes:
    document = {"format": LIST_FORMAT, "version": VERSION, "scenes": list(map(to_document, scenes))}
    return (instance_file.dumps(document) + "\n").encode()


def read_list(data: bytes, name: str) -> list[Scene]:
    where = name
    try:
        check_size(len(data))
        document = instance_file.loads(decode(data))
        if not isinstance(document, dict) or document.get("format") != LIST_FORMAT:
            raise InputError(f'this is no scene list: its "format" is not "{LIST_FORMAT}"')
        version, entries = _version(document.get("version")), document.get("scenes")
        if not isinstance(entries, list) or not 0 < len(entries) <= MAX_SCENES:
            raise InputError(f'"scenes" must be a list of 1 to {MAX_SCENES} scenes')
        scenes = []
        for number, entry in enumerate(entries, 1):
            where = f"{name}, scene {number}"
            scenes.append(from_document(entry, version))
        return scenes
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _version(value: object) -> int:
    version = counting_number(value, "the version")
    if version > VERSION:
        raise InputError(f"it is of version {version}, and this ssgviz reads up to {VERSION}; upgrade ssgviz")
    return version
