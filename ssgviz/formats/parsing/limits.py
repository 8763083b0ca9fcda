"""How large a file may be. docs/reference/files.md states the same figures."""

from ssgviz.model.errors import InputError

MAX_BYTES = 100_000_000
MAX_NODES = 200_000
MAX_ARCS = 1_000_000
MAX_DEPTH = 100
MAX_VALUES = 6_000_000  # cells of a table, or values in JSON
MAX_COLUMNS = 1_000
MAX_UNPACKED = 20_000_000  # of a workbook, all of which openpyxl holds in memory
MAX_WORKBOOK_CELLS = 600_000  # about as many as fit in that
MAX_LINE = 10_000_000  # characters: once split into words, a line takes twenty times the room


def over_limit(limit: int, things: str) -> InputError:
    return InputError(f"the file is past the limit of {limit:,} {things}")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise over_limit(MAX_BYTES // 1_000_000, "MB")


def check_counts(nodes: int = 0, arcs: int = 0) -> None:
    if nodes > MAX_NODES:
        raise over_limit(MAX_NODES, "nodes")
    if arcs > MAX_ARCS:
        raise over_limit(MAX_ARCS, "arcs")


def check_attributes(count: int) -> None:
    if count > MAX_COLUMNS:
        raise over_limit(MAX_COLUMNS, "attributes")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise over_limit(MAX_DEPTH, "levels of nesting")
