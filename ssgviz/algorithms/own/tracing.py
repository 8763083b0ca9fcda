"""Following a user's function line by line, and noting each change in the locals that hold nodes."""

from __future__ import annotations

import ast
import linecache
import tokenize
from collections import deque
from collections.abc import Collection, ItemsView, KeysView, Mapping, ValuesView
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from types import CodeType, FrameType
from typing import Any, NamedTuple, TypeAlias

MOST_STEPS = 600
_KEPT_WHOLE = 200  # the first steps are never thinned: they show how the algorithm works
_WORK_PER_STRIDE = 400_000  # entries of locals read; after so many, only half as many lines are looked at
_COLLECTIONS = (set, frozenset, list, tuple, deque, KeysView, ValuesView, ItemsView)
_NUMBERS = (int, float, Fraction, Decimal)
_DEPTH = 3  # of the calls whose locals are shown beside those of `solve`
_LONGEST_ENTRY = 3  # nodes; a longer collection in a dict is shown by its size


class Members(NamedTuple):
    """A collection of nodes, by their numbers. Those of a set are sorted."""

    nodes: tuple[int, ...]
    ordered: bool = False


_NOTHING = Members(())  # an empty collection that appears is no change
Number: TypeAlias = int | float | Fraction | Decimal
Entry: TypeAlias = Number | str | Members | None
Local: TypeAlias = int | Members | dict[int, Entry]  # a node, a collection of nodes, or a dict keyed by nodes


class Step(NamedTuple):
    """What was to be seen after `line` had run, and the locals that hold plain numbers."""

    line: int
    locals: dict[str, Local]
    numbers: dict[str, Number]


@dataclass(frozen=True)
class Trace:
    """`code` has the lines of the functions that ran, without their `comments`.

    `answer` names the local that ends up returned, if one does, and `last_line` is the last that ran.
    """

    steps: list[Step]
    code: dict[int, str]
    comments: dict[int, str]
    answer: str
    last_line: int
    abridged: bool


class Tracer:
    """A `watchdog.Listener` for one call. It reads only plain containers, and so uses up no iterator."""

    def __init__(self, file: str, graph: Any, number_of: Mapping[str, int]) -> None:
        self._source, self._number_of, self._graph_type = _Source(file), number_of, type(graph)
        self._graph: Collection[str] = graph
        self._node_view = type(graph.nodes)
        self._weights = {number_of[node]: weight for node, weight in graph.nodes(data="weight")}
        self._stack: list[FrameType] = []
        self._lines: list[int] = []  # for each frame, the line that is running
        self._functions: set[CodeType] = set()
        self._steps: list[Step] = []
        self._seen: dict[str, Local] = {}
        self._returned: list[tuple[str, Members]] = []
        self._stride, self._events, self._work, self._last_line = 1, 0, 0, 0

    def __call__(self, frame: FrameType, event: str, argument: Any) -> None:
        code = frame.f_code
        if event == "call" and not (self._stack and code.co_name.startswith("<")):
            self._functions.add(code)
        if self._stack and self._source.is_expression(code):
            return
        if event == "call":
            self._stack.append(frame)
            self._lines.append(frame.f_lineno)
        elif (
            event == "line"
            and self._stack
            and self._source.in_one_comprehension(self._lines[-1], frame.f_lineno)
        ):
            return  # since Python 3.12 it has no frame of its own
        elif event in ("line", "return") and self._stack:
            self._events += 1
            if not self._events % self._stride or (event == "return" and len(self._stack) == 1):
                self._look(self._lines[-1])
                if event == "return":
                    self._note_returned(frame, argument)
            self._last_line = self._lines[-1] = frame.f_lineno
            if event == "return":
                del self._stack[-1], self._lines[-1]

    def trace(self, answer: Collection[int] | None) -> Trace:
        """Return the steps so far. `answer` is the set that was returned, if the function got that far."""
        nodes = None if answer is None else set(answer)
        names = [name for name, members in reversed(self._returned) if set(members.nodes) == nodes]
        names += [name for name in self._source.returned_names(self._functions) if name in self._seen]
        code = self._source.lines_of(self._functions)
        name = names[0] if names else ""
        return Trace(self._steps, code, self._source.comments, name, self._last_line, self._stride > 1)

    def _look(self, line: int) -> None:
        found, numbers, objects = dict[str, Local](), dict[str, Number](), set[int]()
        for frame in dict.fromkeys((self._stack[0], *self._stack[-_DEPTH:])):
            outer = set(objects)  # a helper's name for its caller's set is no second set
            for name, value in frame.f_locals.items():
                if type(value) in _NUMBERS:
                    numbers[name] = value
                elif id(value) not in outer and name != "_" and (local := self._read(value)) is not None:
                    found[name] = local
                    objects.add(0 if isinstance(local, int) else id(value))
        changed = any(local != self._seen.get(name, _NOTHING) for name, local in found.items())
        if changed or line in self._source.remarks:
            self._steps.append(Step(line, found, numbers))
        self._seen = found
        if len(self._steps) > MOST_STEPS or self._work > _WORK_PER_STRIDE:
            if len(self._steps) > MOST_STEPS:
                del self._steps[_KEPT_WHOLE:-1:2]
            self._stride, self._work = 2 * self._stride + 1, 0  # odd, or it would keep step with a loop

    def _note_returned(self, frame: FrameType, value: object) -> None:
        """Keep the locals that this frame may be returning, the very object last."""
        held = sorted(frame.f_locals.items(), key=lambda item: item[1] is value)
        del self._returned[:-_DEPTH]
        for name, each in held:
            if (each is value or len(self._stack) == 1) and isinstance(
                members := self._seen.get(name), Members
            ):
                self._returned.append((name, members))

    def _read(self, value: object) -> Local | None:
        number_of = self._number_of
        self._work += 1
        if type(value) is str:
            return number_of.get(value)
        if value is self._graph and len(self._graph) == len(number_of):
            return None
        if isinstance(value, dict) and value:
            self._work += len(value)
            if not all(type(key) is str and key in number_of for key in dict.keys(value)):
                return None
            table = {number_of[key]: self._entry(entry) for key, entry in dict.items(value)}
            return None if table == self._weights else table  # the nodes show their weights already
        return self._members(value)

    def _members(self, value: Any) -> Members | None:
        if not isinstance(value, (*_COLLECTIONS, self._graph_type, self._node_view)):
            return None
        number_of, nodes = self._number_of, []
        for item in value:
            # The entries of a heap or a ranking are tuples with one node in them.
            inner = [part for part in item if type(part) is str] if type(item) is tuple else [item]
            if len(inner) != 1 or type(inner[0]) is not str or inner[0] not in number_of:
                return None
            nodes.append(number_of[inner[0]])
        self._work += len(nodes)
        ordered = isinstance(value, list | tuple | deque) and bool(nodes)
        return Members(tuple(nodes if ordered else sorted(nodes)), ordered)

    def _entry(self, value: Any) -> Entry:
        if value is None or type(value) in (*_NUMBERS, bool):
            return value if value == value else "nan"  # which would seem to change at every line
        if type(value) is str:
            return value
        if isinstance(value, _COLLECTIONS):
            return (len(value) <= _LONGEST_ENTRY and self._members(value)) or f"{len(value)} items"
        return "…"


class _Source:
    """A file's lines and comments. A comment on a line of its own belongs to the next line.

    `remarks` are the commented lines that only jump, such as `continue`: each is a step with no change.
    """

    def __init__(self, file: str) -> None:
        self._lines = [line.rstrip() for line in linecache.getlines(file)]
        self.comments: dict[int, str] = {}
        self._tree: ast.AST = ast.Module([], [])
        with suppress(SyntaxError, tokenize.TokenError):  # a notebook's cell may hold its magic commands
            self._tree = ast.parse("\n".join(self._lines))
        with suppress(SyntaxError, tokenize.TokenError):
            for token in list(tokenize.generate_tokens(iter([f"{line}\n" for line in self._lines]).__next__)):
                if token.type == tokenize.COMMENT:
                    self._take_comment(*token.start, token.string.lstrip("# "))
        jumps = ast.Continue, ast.Break, ast.Pass, ast.Return
        self.remarks = {each.lineno for each in ast.walk(self._tree) if isinstance(each, jumps)}
        self.remarks &= self.comments.keys()
        self._comprehension_at = {
            line: each.lineno
            for each in reversed(list(ast.walk(self._tree)))  # so that the outermost has the last word
            if isinstance(each, ast.ListComp | ast.SetComp | ast.DictComp)
            for line in range(each.lineno, (each.end_lineno or 0) + 1)
        }
        self._only_return = {
            (each.name, min([each.lineno, *(part.lineno for part in each.decorator_list)]))
            for each in ast.walk(self._tree)
            if isinstance(each, ast.FunctionDef)
            and isinstance(each.body[-1], ast.Return)
            and len(each.body) == 1 + bool(ast.get_docstring(each))
        }

    def is_expression(self, code: CodeType) -> bool:
        """A comprehension, a lambda or a helper that only returns is part of the line that uses it.

        A helper such as `weight(nodes)` is called for each candidate, and would bury the steps that matter.
        """
        return code.co_name.startswith("<") or (code.co_name, code.co_firstlineno) in self._only_return

    def in_one_comprehension(self, line: int, other: int) -> bool:
        return self._comprehension_at.get(line, 0) == self._comprehension_at.get(other, -1)

    def _take_comment(self, line: int, column: int, text: str) -> None:
        self._lines[line - 1] = self._lines[line - 1][:column].rstrip()
        if text.startswith(("noqa", "type:", "fmt:")):
            return
        if self._lines[line - 1]:
            self.comments[line] = text
        else:
            self.comments[line + 1] = f"{self.comments.pop(line, '')} {text}".strip()

    def _definitions(self, functions: set[CodeType]) -> list[ast.FunctionDef | ast.Lambda]:
        starts = {code.co_firstlineno for code in functions}
        return [
            each
            for each in ast.walk(self._tree)
            if isinstance(each, ast.FunctionDef | ast.Lambda)
            and min(part.lineno for part in (each, *getattr(each, "decorator_list", ()))) in starts
        ]

    def lines_of(self, functions: set[CodeType]) -> dict[int, str]:
        """Return the lines of these functions that hold code, which a docstring does not."""
        numbers, docstrings = set[int](), set[int]()
        for each in self._definitions(functions):
            numbers.update(range(each.lineno, (each.end_lineno or 0) + 1))
            if isinstance(each, ast.FunctionDef) and ast.get_docstring(each):
                docstrings.update(range(each.body[0].lineno, (each.body[0].end_lineno or 0) + 1))
        return {line: self._lines[line - 1] for line in sorted(numbers - docstrings) if self._lines[line - 1]}

    def returned_names(self, functions: set[CodeType]) -> list[str]:
        """Return the names that follow `return`, for a run that ends before it gets there."""
        definitions = sorted(
            self._definitions(functions), key=lambda each: getattr(each, "name", "") != "solve"
        )
        returns = (
            each for function in definitions for each in ast.walk(function) if isinstance(each, ast.Return)
        )
        return [each.value.id for each in returns if isinstance(each.value, ast.Name)]
