"""Tables: a task list with columns of links, an arc list, or a table of nodes to go with one.

`body` finds the header, `columns` the roles and `rows` the tasks. Each tests what it proposes against the
cells, and leaves a `Doubt` in the draft where they do not settle it.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from ssgviz.formats import links
from ssgviz.formats.attributes import VALUE_WORD, WEIGHT_WORD, may_weigh, mostly_numbers
from ssgviz.formats.draft import Draft
from ssgviz.formats.file_graph import column_named
from ssgviz.formats.parsing.cells import TOTAL, unguard
from ssgviz.formats.parsing.decoding import each_line
from ssgviz.formats.parsing.limits import MAX_ARCS, MAX_NODES, MAX_VALUES, check_counts, over_limit
from ssgviz.formats.parsing.names import casefolded, likely_typos, no_node
from ssgviz.formats.parsing.numerals import RESAVE, UNSAVED
from ssgviz.formats.reading import NONE, Doubt, Grid, Reading, about_rows
from ssgviz.formats.tables import body, headers, outline, writing
from ssgviz.formats.tables.columns import Columns, Roles, adds_a_link
from ssgviz.formats.tables.headers import ABOUT, Header
from ssgviz.formats.tables.rows import Rows
from ssgviz.formats.tables.sheet import Row, Sheet, csv_rows
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted, listed

write = writing.write

_KIND = re.compile(
    r"(?:(?:link|edge|arc|dependency)[ _]?)?(?:type|kind)|relation(?:ship)?|interaction", re.IGNORECASE
)
_WHEN = re.compile(
    r"[0-9]{1,4}([-/])\w{1,3}\1[0-9]{2}|[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4}\b|\b[0-9]{1,2}:[0-9]{2}\b"
)
_INDENT = re.compile(r'(?:[0-9]+[,;\t])?"?( {2,})\w')  # of a name that comes first, or after a number
_MAX_DELIMITERS = 20_000_000  # an arc list's rows are not kept, so it may have more cells than a task list
_SAMPLE = 200  # rows

_Link = tuple[
    int, int, str, bool
]  # its row and column, the key that it names, and whether this row needs that


def parse(text: str, draft: Draft) -> None:
    found = headers.find_delimiter(text, body.asked_names(draft.reading))
    if not found:
        raise InputError(f"this is in no format that ssgviz reads, or {body.NO_HEADER}")
    delimiter, header = found
    most_cells = _MAX_DELIMITERS if header.ends else MAX_VALUES
    if text.count(delimiter) > most_cells:
        raise over_limit(most_cells, "cells")
    # Where lists are divided by semicolons, the comma is the decimal mark. Tabs come from anywhere.
    mark = {",": ".", ";": ","}.get(delimiter, "")
    sheet = Sheet(csv_rows(text, delimiter), "TSV" if delimiter == "\t" else "CSV", usual_mark=mark)
    if "  " in text and not header.ends:
        indents = ((line, _INDENT.match(content)) for line, content in enumerate(each_line(text), 1))
        sheet.levels = {line: len(indent[1]) for line, indent in indents if indent}
    fill(sheet, draft)


def fill(sheet: Sheet, draft: Draft) -> None:
    draft.format, draft.usual_mark = sheet.format, sheet.usual_mark
    draft.node_unit = draft.arc_unit = f"sheet {quoted(sheet.title)}, row" if sheet.title else sheet.unit
    header, rest = body.cut(sheet, draft)
    grid = draft.grid = Grid(_distinct_names(header), {}, [])
    try:
        grid.rows += islice(rest, _SAMPLE)
        if ends := _ends(header, grid, draft):
            _arc_list(sheet, grid, ends, chain(grid.rows, rest), draft)
        else:
            _task_list(sheet, header, grid, rest, draft)
    except InputError as error:
        raise draft.shown(draft.doubts[0] if draft.doubts else error) from None


def _distinct_names(header: Header) -> list[str]:
    names: dict[str, None] = {}
    for column, cell in enumerate(header.names, 1):
        name = unguard(cell) if cell.startswith("'") else " ".join(cell.split())
        names[f"{name} (column {column})" if name in names else name or f"column {column}"] = None
    return list(names)


def _ends(header: Header, grid: Grid, draft: Draft) -> tuple[int, int] | None:
    """Return the two columns of an arc list. Beside a task's name, "from" and "to" may mean other things."""
    reading, ends = draft.reading, header.ends
    if not ends:
        return None
    if reading.id:
        asked = [column_named(name, grid.names) for name in (reading.id, *reading.needs) if name != NONE]
        return ends if asked == list(ends) else ends[::-1] if asked == list(ends[::-1]) else None
    tails, heads = ([cells[end] for _, cells in grid.rows] for end in ends)
    if header.needs and "" in (*tails[:-1], *heads[:-1]) and any(map(WEIGHT_WORD.search, header.names)):
        return None  # "predecessors, successors, duration": in an arc list each row has both ends
    naming = header.called(
        headers.THINGS + (["name", *headers.TITLES] if set(tails).isdisjoint(heads) else [])
    )
    if header.called(headers.NAMING) and all(_WHEN.search(cell[:40]) for cell in tails + heads if cell):
        return None if any(tails + heads) else ends
    if naming:
        task, tail, head = (grid.names[at] for at in (naming[0], *ends))
        answers = {
            "read each row as a task": {"id": task},
            "read each as an arc": {"id": tail, "needs": head},
        }
        message = f"a row may be a task, by {quoted(task)}, or an arc from {quoted(tail)} to {quoted(head)}"
        draft.doubts.append(Doubt(message, answers, columns=[task, tail, head]))
    return ends


def _arc_list(sheet: Sheet, grid: Grid, ends: tuple[int, int], rows: Iterator[Row], draft: Draft) -> None:
    draft.arcs_only = True
    draft.format += " arc list"
    grid.roles = {ends[0]: "id", ends[1]: "needs"}
    kinds = [column for column, name in enumerate(grid.names) if _KIND.fullmatch(name)]
    reading, halves, hidden = draft.reading, [], []
    for line, cells in rows:
        tail, head = unguard(cells[ends[0]]), unguard(cells[ends[1]])
        if line in reading.skip_rows or (not head and TOTAL.match(tail) and line not in reading.keep_rows):
            grid.left_out[line] = "skipped" if line in reading.skip_rows else "sum"
        if line in grid.left_out:
            continue
        if line in sheet.hidden_rows and line not in reading.keep_rows:
            hidden.append(line)
        for end in (tail, head):
            if end and end not in draft.index:
                draft.add_node(_saved(end, line, draft), line, {})
        if not (tail and head):
            halves.append(line)
            continue
        kind = ""
        for column in kinds:
            if cells[column].lower() == "undirected":  # Gephi's "Type"
                draft.edges.add((tail, head))
            elif cells[column].lower() != "directed":
                kind = kind or cells[column]
        draft.add_arc(tail, head, line, kind)
    if hidden:
        draft.doubts.append(about_rows(f"{draft.node_unit} {hidden[0]} is hidden, or filtered out", hidden))
    if halves:
        place = f"{draft.node_unit} {halves[0]}" + (f" and {len(halves) - 1:,} more" if halves[1:] else "")
        draft.notices.append(f"An end is missing in {place}, so no arc was made there.")
    if numbers := [quoted(name) for name in grid.names if WEIGHT_WORD.search(name[:200])]:
        draft.notices.append(
            f"The numbers on the arcs ({listed(numbers)}) were not used: weights are on nodes."
        )
    draft.notices += likely_typos(draft.index)
    _mention_left_out(grid, draft)


def _task_list(sheet: Sheet, header: Header, grid: Grid, rest: Iterator[Row], draft: Draft) -> None:
    # With only a task and what it needs, a task may take several rows, or none of its own.
    most = MAX_ARCS if len(header.needs + header.needed_by) + 1 == len(grid.names) > 1 else MAX_NODES
    grid.rows += islice(rest, most + _SAMPLE)
    if len(grid.rows) > most + _SAMPLE:
        raise over_limit(most, "arcs" if most == MAX_ARCS else "nodes")
    rows = _take_about(header, [row for row in grid.rows if row[0] not in grid.left_out], draft)
    draft.own = headers.is_written(header)
    columns = Columns(sheet, header, grid.names, rows, draft)
    roles = columns.roles()
    grid.roles = dict.fromkeys(roles.needs + roles.worded, "needs") | dict.fromkeys(
        roles.needed_by, "needed_by"
    )
    grid.roles |= ({} if roles.label is None else {roles.label: "label"}) | {roles.id: "id"}
    attributes = {
        name: column
        for column, name in enumerate(grid.names)
        if column not in grid.roles and header.names[column].lower() not in ("", *ABOUT)
    }
    draft.arcs_only = bool(roles.links) and not attributes and roles.label is None
    draft.lacks_links = not roles.links and NONE not in draft.reading.needs
    draft.format += " task list" if roles.links else " node table"

    finder = columns.finder(roles.keys, roles.label)
    found = _links(rows, roles, finder, draft)
    row_of = {key: row for row, key in roles.keys.items()}
    linked = {link[0] for link in found} | {row_of.get(key, 0) for _, _, key, _ in found}
    sorter = Rows(sheet, grid.rows, roles, _amount_columns(attributes, rows, draft), linked, draft)
    if len(rows) < len(grid.rows):
        unread = dict(grid.rows).keys() - dict(rows).keys() - grid.left_out.keys()
        grid.left_out |= dict.fromkeys(unread, "empty row")
    sorter.sort(outline.find_outline(sheet, header, rows, roles, finder))

    ids = _add_nodes(rows, roles, attributes, columns, draft)
    _add_arcs(found, header, roles.worded, ids, row_of, finder, draft)
    subtasks = {
        ids[row]: [ids[at] for at in parts if at in ids] for row, parts in sorter.parts.items() if row in ids
    }
    if subtasks:
        outline.add_summaries(subtasks, draft)
    draft.hidden = {name for name, column in attributes.items() if column in sheet.hidden_columns}
    draft.merged = {name: sheet.merged_down[at] for name, at in attributes.items() if at in sheet.merged_down}
    nameless = [column for column, name in enumerate(header.names) if not name and column not in grid.roles]
    for line, cells in rows if nameless else ():
        for column in nameless:
            if cells[column] and not (column == 0 and cells[0].isdigit()):  # pandas numbers the rows
                draft.skip("cell with no header", f"{draft.node_unit} {line}", plural="cells with no header")
    _mention_left_out(grid, draft)


def _take_about(header: Header, rows: list[Row], draft: Draft) -> list[Row]:
    """Read the columns on the whole instance. A row that holds nothing else is no task."""
    about = {column: key for column, name in enumerate(header.names) if (key := ABOUT.get(name.lower()))}
    for column, key in about.items():
        cell = next((cells[column] for _, cells in rows if cells[column]), "")
        draft.describe({key: unguard(cell) if cell.startswith("'") else cell})
    if about and rows and not any(cell for column, cell in enumerate(rows[0][1]) if column not in about):
        return rows[1:]
    return rows


def _amount_columns(attributes: dict[str, int], rows: list[Row], draft: Draft) -> list[int]:
    """Return the columns in which a total would show: those that may be the weight or the value."""

    def numeric(column: int) -> bool:
        cells = [cells[column] for _, cells in rows[:_SAMPLE] if cells[column]]
        return mostly_numbers(cells) or UNSAVED in cells

    names = [name for name, column in attributes.items() if may_weigh(name) and numeric(column)]
    asked = [column_named(name, names) for name in (draft.reading.weight, draft.reading.value) if name]
    likely = [names[at] for at in asked if at is not None]
    likely += [name for name in names if WEIGHT_WORD.search(name) or VALUE_WORD.search(name)]
    return [attributes[name] for name in dict.fromkeys(likely or names)][:4]


def _links(rows: list[Row], roles: Roles, finder: links.NodeFinder, draft: Draft) -> list[_Link]:
    found: list[_Link] = []
    columns = [(column, column in roles.needs) for column in roles.needs + roles.needed_by]
    for line, cells in rows:
        for column in roles.worded:
            named = links.worded(cells[column], finder)
            found += [(line, column, key, needs) for key, needs in named if needs is not None]
        for column, needs in columns:
            if cell := cells[column]:
                keys = finder.several(cell)
                found += [(line, column, key, needs) for key in keys]
                if (
                    "," in cell
                    and line not in draft.reading.skip_rows
                    and (name := finder.other_reading(cell, keys))
                ):
                    raise InputError(
                        f"{draft.node_unit} {line}: {quoted(name)} may be one task or several; "
                        "put semicolons between the tasks"
                    )
        if len(found) > 2 * MAX_ARCS:  # a link may be listed at both of its ends
            check_counts(arcs=len(found))
    return found


def _add_nodes(
    rows: list[Row], roles: Roles, attributes: dict[str, int], columns: Columns, draft: Draft
) -> dict[int, str]:
    """Return the id for each row that is a node."""
    assert draft.grid
    ids: dict[int, str] = {}
    first_rows: dict[str, list[str]] = {}
    name = quoted(draft.grid.names[roles.id])
    for line, cells in rows:
        if line in draft.grid.left_out:
            continue
        ids[line] = task = unguard(_saved(cells[roles.id], line, draft))
        if task in first_rows and (draft.arcs_only or adds_a_link(roles.links, first_rows[task], cells)):
            continue
        if not task or task in first_rows:
            fault = f"a node has no id, as its cell under {name} is empty"
            if task:
                fault = f"the id {quoted(task)} is repeated from {draft.place_of(draft.index[task])}"
            answers = {
                f"name the nodes by {quoted(other)}": {"id": other}
                for other in columns.others_that_name(roles.id)
            }
            raise Doubt(
                f"{draft.node_unit} {line}: {fault}",
                {"leave it out": {"skip_rows": [line]}, **answers},
                [line],
            )
        first_rows[task] = cells
        values = {
            name: unguard(cell) if cell[0] == "'" else cell
            for name, column in attributes.items()
            if (cell := cells[column])
        }
        if roles.label is not None:
            values["label"] = unguard(cells[roles.label])
        draft.add_node(task, line, values)
    # A column exists even if all of it is empty. With one of labels, no other is taken for them.
    draft.defaults = dict.fromkeys(["label", *attributes])
    return ids


def _add_arcs(
    found: list[_Link],
    header: Header,
    worded: list[int],
    ids: dict[int, str],
    row_of: dict[str, int],
    finder: links.NodeFinder,
    draft: Draft,
) -> None:
    kinds = {
        column: link[2] for column, name in enumerate(header.names) if (link := headers.issue_link(name))
    }
    outside, dropped, tasks = set[str](), set[str](), len(draft.ids)
    numbered = any(node[0].isdigit() for node in draft.ids)
    for line, column, key, needs in found:
        if line not in ids:
            continue
        if (other := ids.get(row_of.get(key, 0))) is None:
            _saved(key, line, draft)
            if key in draft.index and key in row_of:  # its last row was left out, but not its first
                other = key
            elif key in row_of or column in kinds or column in worded:
                # An export is a search's result, so Jira's links may leave it.
                (dropped if key in row_of else outside).add(key)
                continue
            elif draft.arcs_only and (numbered or not key[0].isdigit()):
                other = key
            else:
                ambiguous = casefolded(key) in finder.aliases
                fault = (
                    f"{quoted(key)}, which fits several rows; write its id"
                    if ambiguous
                    else no_node(key, row_of)
                )
                verb = "depends on" if needs else "is needed by"
                raise InputError(f"{draft.node_unit} {line}: {quoted(ids[line])} {verb} {fault}")
        tail, head = (ids[line], other) if needs else (other, ids[line])
        draft.add_arc(tail, head, line, kinds.get(column, ""))
    if len({link[3] for link in found}) > 1:  # a link that is listed at both of its ends is no repeat
        draft.drop_repeated_arcs()
    for keys, what in (
        (outside, ("issue outside this file", "issues outside this file")),
        (dropped, ("skipped row",)),
    ):
        if keys:
            draft.notices.append(
                f"Left out the links to {counted(len(keys), *what)}, such as {quoted(min(keys))}."
            )
    # Only Blocks is built into Jira. A site defines its other link types, and may do so either way round.
    draft.notices += [
        f"An outward {quoted(kind)} link was read as: this issue needs the other."
        for kind in sorted({kinds[column] for _, column, _, _ in found if column in kinds})
        if not kind.lower().startswith("block")
    ]
    if draft.arcs_only:
        draft.imply_nodes()
        if implied := draft.ids[tasks:]:
            draft.notices.append(
                f"Added {len(implied):,} with no row of their own, such as {quoted(implied[0])}."
            )
        draft.notices += likely_typos(draft.index)


def _saved(cell: str, line: int, draft: Draft) -> str:
    if cell == UNSAVED:
        raise InputError(f"{draft.node_unit} {line}: an id or a link is {RESAVE}")
    return cell


def _mention_left_out(grid: Grid, draft: Draft) -> None:
    first = {what: row for row, what in sorted(grid.left_out.items(), reverse=True)}
    for what, count in Counter(grid.left_out.values()).items():
        if what not in ("skipped", "empty row"):
            thing = counted(count, {"sum": "total", "header": "repeated header"}.get(what, what))
            draft.notices.append(
                f"Left out {thing}{', the first' * (count > 1)} in {draft.node_unit} {first[what]}."
            )


def read_sheets(sheets: list[Sheet], reading: Reading) -> list[Draft]:
    """Return the draft of the sheet that lists tasks, and that of the one that lists arcs, if any does."""
    titles = [sheet.title for sheet in sheets]
    asked = None if reading.sheet is None else column_named(reading.sheet, titles, loosely=False)
    ranks: list[dict[int, tuple[bool, int]]] = [{}, {}]  # of the sheets of nodes, and of those of arcs
    for at, sheet in enumerate(sheets):
        if header := body.header_of(list(islice(sheet.rows, headers.HEADER_WITHIN)), reading):
            columns = header.needs + header.needed_by
            of_arcs = bool(header.ends) or len(columns) + 1 == sum(map(bool, header.names)) > 1
            # A task list beats a plain table, which beats a cover sheet.
            ranks[of_arcs][at] = bool(columns) and not of_arcs, min(header.known, 2)
    if ranks[1]:
        ranks[0] = {at: rank for at, rank in ranks[0].items() if rank[1] or at == asked}
    chosen = []
    for ranked in filter(None, ranks):
        best = [asked] if asked in ranked else [at for at in ranked if ranked[at] == max(ranked.values())]
        if best[1:] or (reading.sheet is not None and asked is None):
            found = (
                f"there is no sheet {quoted(reading.sheet)} in view"
                if asked is None and reading.sheet
                else "several sheets hold a table"
            )
            raise Doubt(found, {f"read {quoted(titles[at])}": {"sheet": titles[at]} for at in best[:12]})
        chosen += best
    if not chosen or (asked is not None and asked not in chosen):
        raise InputError(body.NO_HEADER)
    if asked in ranks[0] and ranks[0][asked][0]:
        chosen = [asked]
    drafts = [Draft(titles[at], reading if at == chosen[0] else None) for at in chosen]
    for at, draft in zip(chosen, drafts, strict=True):
        fill(sheets[at] if sheets[1:] else replace(sheets[at], title=""), draft)
        draft.finish()
    assert drafts[0].grid
    drafts[0].grid.sheets = [titles[at] for at in dict.fromkeys([chosen[0], *(ranks[0] or ranks[1])])]
    return drafts
