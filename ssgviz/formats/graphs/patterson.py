"""Patterson's project format (.rcp): a stream of numbers in which line breaks mean nothing."""

from __future__ import annotations

from ssgviz.formats.draft import Draft
from ssgviz.formats.parsing.decoding import numbered_lines, whole_number
from ssgviz.formats.parsing.limits import MAX_COLUMNS, check_counts, over_limit
from ssgviz.model.errors import InputError, quoted


def parse(text: str, draft: Draft) -> None:
    words = ((word, line) for line, content in numbered_lines(text) for word in content.split())

    def take(what: str) -> tuple[str, int]:
        if found := next(words, None):
            return found
        raise InputError(f"the file is cut off within {what}")

    jobs, resources = (whole_number(*take("its first line")) for _ in range(2))
    check_counts(nodes=jobs)
    if resources > MAX_COLUMNS:
        raise over_limit(MAX_COLUMNS, "resources")
    names = [f"R{number + 1}" for number in range(resources)]
    for _ in names:
        whole_number(*take("the resources' capacities"))
    for job in map(str, range(1, jobs + 1)):
        record = f"job {job} of {jobs}"
        duration, line = take(record)
        draft.add_node(job, line, {"duration": duration} | {name: take(record)[0] for name in names})
        successors = whole_number(*take(record))
        check_counts(arcs=len(draft.arcs) + successors)
        for _ in range(successors):
            successor, line = take(record)
            draft.add_arc(str(whole_number(successor, line)), job, line)
    if extra := next(words, None):
        raise InputError(f"line {extra[1]}: {quoted(extra[0])} follows the last of the {jobs} jobs")
    draft.weight_by_format = "duration"
