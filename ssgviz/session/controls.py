"""What a view shows, as plain values. The Streamlit app and the static site each draw these.

All text here is shown as it is, never as Markdown or HTML, so users' names are safe anywhere.
A control's `key` names it for the shell and for tests, and is unique on a screen. Its action may raise
InputError, which the session then shows.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

Colour: TypeAlias = Literal["blue", "green", "orange", "red", "gray"]
File: TypeAlias = tuple[bytes, str]  # its content and its name


@dataclass(frozen=True)
class Span:
    """Words within a `Text` that stand out."""

    text: str
    style: Literal["plain", "strong", "emphasis", "badge"] = "plain"
    colour: Colour | None = None


def strong(text: str) -> Span:
    return Span(text, "strong")


def emphasis(text: str) -> Span:
    return Span(text, "emphasis")


def coloured(text: str, colour: Colour) -> Span:
    return Span(text, colour=colour)


def badge(text: str, colour: Colour) -> Span:
    return Span(text, "badge", colour)


class Control:
    """Anything that a view can put on its page."""


class Text(Control):
    """A paragraph. In a row it takes the spare width."""

    def __init__(self, *parts: str | Span, small: bool = False, help: str = "") -> None:
        self.spans = [Span(part) if isinstance(part, str) else part for part in parts if part]
        self.small, self.help = small, help

    def __str__(self) -> str:
        return "".join(span.text for span in self.spans)


@dataclass(frozen=True)
class Alert(Control):
    text: str
    kind: Literal["error", "warning", "info"] = "error"


@dataclass(frozen=True)
class Copyable(Control):
    """A line with a button that copies it."""

    text: str
    key: str = "link-to-copy"
    label: str = "The link"

    @property
    def widget(self) -> Widget:
        return Widget(self.key, "copy", {"text": self.text, "label": self.label}, lambda _: self.text)


@dataclass(frozen=True)
class Button(Control):
    """With `removes`, the second half of a double click is ignored: it would remove the next thing too."""

    key: str
    label: str
    action: Callable[[], object]
    style: Literal["primary", "secondary", "tertiary"] = "secondary"
    disabled: bool = False
    help: str = ""
    wide: bool = False
    removes: bool = False


@dataclass(frozen=True)
class Download(Control):
    """`make` runs only when the file is asked for, and perhaps on another thread."""

    key: str
    label: str
    file_name: str
    make: Callable[[], bytes]


@dataclass(frozen=True)
class Input(Control):
    """What the controls that hold a value share. `hint` follows the label in grey."""

    key: str
    label: str
    value: Any
    change: Callable[[Any], object]
    help: str = field(default="", kw_only=True)
    hint: str = field(default="", kw_only=True)
    labelled: bool = field(default=True, kw_only=True)  # if not, only screen readers get the label
    width: int | None = field(default=None, kw_only=True)  # pixels


@dataclass(frozen=True)
class Choice(Input):
    """`options` maps each value to its label, and `hints` some to grey words after it. None is no choice."""

    options: Mapping[str, str]
    style: Literal["list", "radio", "tabs"] = "list"
    hints: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Several(Input):
    """Its value is a list of some of `options`' keys."""

    options: Mapping[str, str]
    placeholder: str = "None"


@dataclass(frozen=True)
class Field(Input):
    """If `change` refuses a text, the session keeps it in the field, with the reason as `error`.

    `subject` is the record that it belongs to, if that is not the open graph.
    """

    placeholder: str = ""
    lines: int = 1
    error: str = ""
    subject: str = ""


@dataclass(frozen=True)
class Number(Input):
    least: int | None = None
    most: int | None = None


@dataclass(frozen=True)
class Switch(Input):
    pass


@dataclass(frozen=True)
class Upload(Control):
    key: str
    label: str
    receive: Callable[[list[File]], object]
    several: bool = False
    labelled: bool = False


@dataclass(frozen=True)
class Progress(Control):
    """`read` gives a share, if one is known, and words. A shell calls it again and again."""

    key: str
    read: Callable[[], tuple[float | None, str]]
    stop: Callable[[], None]


@dataclass(frozen=True)
class Widget(Control):
    """A part of the browser program, such as the player; browser/app/widgets.js lists the kinds.

    `data` is JSON. `on_event` gets each event that the widget sends, and returns any answer to it.
    The widget fills the window's height but for `below` pixels.
    """

    key: str
    kind: str
    data: Mapping[str, Any]
    on_event: Callable[[dict[str, Any]], object]
    below: int = 16


@dataclass(frozen=True)
class Group(Control):
    """Controls together.

    | style | is |
    |---|---|
    | row, right | side by side, from the left or against the right |
    | stack | one under the other |
    | box | a row with a border |
    | columns | side by side, each child in a column as wide as its entry in `shares` |
    | menu, fold | behind a button, or in a section that opens, called `label` |
    | tabs | one child at a time; each is a stack with a `label` |
    """

    style: Literal["row", "right", "stack", "box", "columns", "menu", "fold", "tabs"]
    children: Sequence[Control | None]
    label: str = ""
    key: str = ""
    shares: Sequence[int] = ()


def row(*children: Control | None, key: str = "") -> Group:
    return Group("row", children, key=key)


def stack(*children: Control | None, key: str = "") -> Group:
    return Group("stack", children, key=key)


Controls: TypeAlias = Sequence[Control | None]  # None is skipped, so `x if wanted else None` reads well


@dataclass(frozen=True)
class Dialog:
    title: str
    body: Controls
    close: Callable[[], object]
    wide: bool = False


@dataclass(frozen=True)
class Page:
    """One view. `status` lies beside the tabs, so that nothing in it pushes the graph down.

    While `outdated` is given, a shell asks it several times a second, and draws again once it is true.
    """

    body: Controls
    sidebar: Controls = ()
    status: Controls = ()
    outdated: Callable[[], bool] | None = None


@dataclass(frozen=True)
class Screen:
    """All that is on screen: a view's page, and what is around every view."""

    tabs: Choice
    notices: Controls
    page: Page
    dialog: Dialog | None = None
    bare: bool = False  # a figure in another page has no tabs and no sidebar, and its status comes last

    def controls(self) -> Iterator[Control]:
        page, dialog = self.page, self.dialog.body if self.dialog else ()
        return flattened([self.tabs, *page.status, *self.notices, *page.sidebar, *page.body, *dialog])

    def find(self, key: str) -> Control | None:
        return next((control for control in self.controls() if getattr(control, "key", "") == key), None)


def flattened(controls: Controls) -> Iterator[Control]:
    for control in controls:
        if control is not None:
            yield control
        if isinstance(control, Group):
            yield from flattened(control.children)


def as_json(value: Any) -> Any:
    """Return a screen or a control as JSON. Its type is named, and its functions are left out."""
    value = value.widget if isinstance(value, Copyable) else value
    if isinstance(value, Widget):
        return {
            "type": "Widget",
            "key": value.key,
            "kind": value.kind,
            "data": value.data,
            "below": value.below,
        }
    if isinstance(value, Control | Span | Screen | Page | Dialog):
        fields = {name: as_json(part) for name, part in vars(value).items() if not callable(part)}
        if isinstance(value, Choice | Several):
            fields["options"] = list(value.options.items())  # JavaScript would reorder keys that are numbers
        if isinstance(value, Progress):
            fields["progress"] = value.read()
        return {"type": type(value).__name__, **fields}
    if isinstance(value, list | tuple):
        return [as_json(part) for part in value if part is not None]
    return value
