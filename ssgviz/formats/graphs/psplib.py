"""PSPLIB's single-mode projects (.sm). A job needs its predecessors, and its duration is its weight.

The psplib package reads only from a path, and its errors name no line.
"""

from __future__ import annotations

import re

from ssgviz.formats.draft import Draft
from ssgviz.formats.parsing.decoding import numbered_lines, whole_number
from ssgviz.formats.parsing.limits import MAX_COLUMNS, MAX_NODES, MAX_VALUES, check_counts, over_limit
from ssgviz.model.errors import InputError

_PRECEDENCE, _DURATIONS = "PRECEDENCE RELATIONS", "REQUESTS/DURATIONS"
_Rows = list[tuple[int, list[str]]]


def parse(text: str, draft: Draft) -> None:
    declared = re.search(r"^ *jobs[^:\n]*:\s*([0-9]{1,18})", text, re.IGNORECASE | re.MULTILINE)
    if declared:
        check_counts(nodes=int(declared[1]))
    precedence, _ = _section(text, _PRECEDENCE)
    durations, heading = _section(text, _DURATIONS)
    jobs = int(declared[1]) if declared else len(precedence)
    for title, rows in ((_PRECEDENCE, precedence), (_DURATIONS, durations)):
        for line, words in rows:
            if len(words) < 3:
                raise InputError(f"line {line}: a job needs at least three numbers under {title}")
            if whole_number(words[1], line) != 1:
                raise InputError(
                    f"line {line}: the job has several modes; only single-mode projects are read"
                )
        if len(rows) != jobs:
            raise InputError(f"{title} lists {len(rows):,} jobs, but the project has {jobs:,}")
    resources = [f"{kind}{number}" for kind, number in re.findall(r"\b([RND]) ?([0-9]+)", heading)]
    if len(resources) > MAX_COLUMNS:
        raise over_limit(MAX_COLUMNS, "resources")
    for line, (job, _, *amounts) in durations:
        if resources and len(amounts) != 1 + len(resources):
            raise InputError(f"line {line}: expected a duration and {len(resources)} requests")
        draft.add_node(
            str(whole_number(job, line)), line, dict(zip(["duration", *resources], amounts, strict=False))
        )
    for line, (job, _, count, *successors) in precedence:
        if whole_number(count, line) != len(successors):
            raise InputError(
                f"line {line}: the job should have {count} successors, but lists {len(successors)}"
            )
        for successor in successors:
            draft.add_arc(str(whole_number(successor, line)), str(whole_number(job, line)), line)
    draft.weight_by_format = "duration"


def _section(text: str, title: str) -> tuple[_Rows, str]:
    """Return the rows under a title, and their heading. A row of stars ends them."""
    found = re.search(rf"^[ \t]*{title}", text, re.IGNORECASE | re.MULTILINE)
    if not found:
        raise InputError(f"there is no section {title}; the file may be cut off")
    before = text.count("\n", 0, found.start())
    rows: _Rows = []
    heading, number, values = "", 0, 0
    for number, line in numbered_lines(text[found.end() :]):
        if line.startswith("*"):
            return rows, heading
        if line.lower().startswith("jobnr"):
            heading = line.upper()
        elif line.strip(":-"):
            rows.append((before + number, line.split()))
            values += len(rows[-1][1])
            if title == _PRECEDENCE:
                check_counts(arcs=values - 3 * len(rows))
            elif values > MAX_VALUES:
                raise over_limit(MAX_VALUES, "values")
            if len(rows) > MAX_NODES:
                check_counts(nodes=len(rows))
    raise InputError(f"the file is cut off in line {before + number}, within {title}")
