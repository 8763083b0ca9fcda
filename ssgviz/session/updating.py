"""Giving a graph another reading of its file, or a newer file, and keeping what the person did to it.

This is a three-way merge by the nodes' keys, of the earlier reading, the edited graph and the new reading.
"""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ssgviz.model import Instance, Node, has_values
from ssgviz.model.amounts import Amount, plain
from ssgviz.model.errors import InputError
from ssgviz.model.units import factor, in_unit
from ssgviz.model.units import typed as typed_number
from ssgviz.planning.remarks import finished
from ssgviz.session import drawing, uploads
from ssgviz.session.drawing import Keyed
from ssgviz.session.graphs import Graphs, budget_text, by_kind, with_budget
from ssgviz.session.records import VERSION

_AMOUNTS = ("weight", "value")
_ROW_NUMBER = re.compile(r"[0-9.]+")  # or a WBS code
_PLACES = 6  # to which 20 min is given in hours


@dataclass(frozen=True)
class Update:
    """`fields` are to be written to the graph's record, which then holds `merged`."""

    fields: dict[str, Any]
    merged: Keyed
    moved: Mapping[str, str]  # the new key of each node whose key changes
    newly_done: tuple[str, ...] = ()  # keys
    reopened: tuple[str, ...] = ()
    # Each is a key, "weight" or "value", and the file's new amount.
    overruled: tuple[tuple[str, str, Amount], ...] = ()


def reread(graphs: Graphs, graph: str, read: Instance, choices: Mapping[str, Any], **fields: Any) -> None:
    """Replace the graph's reading by `read`, which `choices` gave, as one step of undo."""
    update = merge(graphs, graph, read, choices, same_rows=True)
    graphs.change(graph, "how the file is read", **update.fields | fields)


def merge(graphs: Graphs, graph: str, read: Instance, choices: Mapping[str, Any], same_rows: bool) -> Update:
    """Return what the graph becomes with a new reading. With `same_rows`, that is of the same file."""
    records = graphs.records
    before, edited = _earlier_reading(graphs, graph), graphs.keyed(graph)
    earlier = records.get(graph, "choices", {})
    moved = _moved_keys(before, edited, read, same_rows)
    old = {moved.get(node.id, node.id): node for node in before.nodes}
    keys = [moved.get(key, key) for key in edited.keys]
    typed = _typed_amounts(old, dict(zip(keys, edited.instance.nodes, strict=True)))
    set_aside = {
        column: {moved.get(key, key): cell for key, cell in cells.items()}
        for column, cells in records.get(graph, "set_aside", {}).items()
    }
    for part in _AMOUNTS:
        was, now = (f"{part} {each.get(part)}" for each in (earlier, choices))
        if same_rows and was != now:  # hours that were typed are no euros
            set_aside[was], typed[part] = typed[part], set_aside.pop(now, {})
        elif part == "weight":
            typed[part] = {key: _converted(cell, before, read) for key, cell in typed[part].items()}

    new = {node.id: node for node in read.nodes}
    nodes: dict[str, Node] = {}
    for key, former, node in zip(keys, edited.keys, edited.instance.nodes, strict=True):
        if key in new and key in old:
            name = key if node.id == former else node.id
            label = new[key].label if node.label in (None, old[key].label) else node.label
            place: dict[str, Any] = (
                {} if (node.x, node.y) == (old[key].x, old[key].y) else {"x": node.x, "y": node.y}
            )
            amounts = {part: typed[part][key] for part in _AMOUNTS if key in typed[part]}
            nodes[key] = replace(new[key], id=name, label=label, **place, **amounts)
        elif key in new:
            nodes[key] = replace(new[key], x=node.x, y=node.y)
        elif key not in old:
            nodes[key] = replace(node, weight=_converted(plain(node.weight), before, read))
    added = {key: node for key, node in new.items() if key not in old and key not in nodes}
    nodes |= added
    nodes = {key: nodes[key] for key in (*new, *nodes) if key in nodes} if _in_order(keys, old) else nodes

    key_of = dict(zip((node.id for node in edited.instance.nodes), keys, strict=True))
    drawn = dict.fromkeys((key_of[tail], key_of[head]) for tail, head in edited.instance.arcs)
    had = dict.fromkeys((moved.get(tail, tail), moved.get(head, head)) for tail, head in before.arcs)
    way = -1 if bool(earlier.get("reverse")) != bool(choices.get("reverse")) else 1
    deleted = {arc[::way] for arc in had if arc not in drawn}
    arcs = [
        *(arc for arc in read.arcs if arc not in deleted),
        *(arc[::way] for arc in drawn if arc not in had),
    ]

    merged = _assembled(read, nodes, arcs)
    unedited = (merged.instance.nodes, merged.instance.arcs) == (read.nodes, read.arcs)
    # A row that has left the file takes its marks along, so that no later row with its id gets them.
    lasting = {former for former, key in zip(edited.keys, keys, strict=True) if key in nodes}

    def carried(formers: Iterable[str]) -> dict[str, str]:
        return {former: moved.get(former, former) for former in formers if same_rows or former in lasting}

    layers = (graphs.layer(graph, field) for field in ("marks", "group_marks"))
    single, grouped = ({key: kinds[former] for former, key in carried(kinds).items()} for kinds in layers)
    fields = {
        "version": VERSION,
        "instance": graphs.packed(read),
        "choices": dict(choices),
        "drawing": None if unedited else {"graph": drawing.to_graph(merged, read), "faults": 0},
        "set_aside": {column: cells for column, cells in set_aside.items() if cells} or None,
        "picks": list(carried(records.get(graph, "picks", ())).values()) or None,
        **_budget(graphs.budget_text(graph), before.unit, merged.instance),
    }
    if (kept := records.get(graph, "kept")) and "keys" in kept:
        now_keyed = carried(kept["keys"].values())
        fields["kept"] = kept | {
            "keys": {node: now_keyed[key] for node, key in kept["keys"].items() if key in now_keyed}
        }
    overruled = tuple(
        (key, part, amount)
        for part in _AMOUNTS
        for key in typed[part]
        if key in new
        and key in old
        and key in nodes
        and (amount := getattr(new[key], part))
        not in (None, getattr(old[key], part), getattr(nodes[key], part))
    )
    update = Update(fields, merged, moved, overruled=overruled)
    if not same_rows and graphs.marks(graph)["done"]:
        update = _following_the_status(update, edited, single, grouped)
    return replace(update, fields=fields | {"marks": by_kind(single), "group_marks": by_kind(grouped)})


def _earlier_reading(graphs: Graphs, graph: str) -> Instance:
    """Version 2 folded edits into `instance`, so there the file is read again to tell them apart."""
    records = graphs.records
    if records.get(graph, "version") == 2 and records.has(graph, "files"):
        with suppress(InputError):
            files = uploads.files_from(records.get(graph, "files"))
            return files.read(uploads.reading_from(records.get(graph, "choices", {})))
    return graphs.base(graph)


def _moved_keys(before: Instance, edited: Keyed, read: Instance, same_rows: bool) -> dict[str, str]:
    """Return the new key of each node whose row has another id now, or whose own name now has a row."""
    old, new = ([node.id for node in instance.nodes] for instance in (before, read))
    if same_rows and len(old) == len(new) and set(old) != set(new):
        return dict(zip(old, new, strict=True))
    moved = {} if same_rows else _renumbered(before, read)
    with_rows = set(old).intersection(new) | moved.keys()
    fresh = set(new) - set(old) - set(moved.values())
    nodes = zip(edited.keys, edited.instance.nodes, strict=True)
    return moved | {key: node.id for key, node in nodes if key not in with_rows and node.id in fresh}


def _renumbered(before: Instance, read: Instance) -> dict[str, str]:
    """Where ids only count the rows, a new row shifts all below it, and a task is known by its label."""
    if not all(_ROW_NUMBER.fullmatch(node.id) for each in (before, read) for node in each.nodes):
        return {}
    old, new = ({node.id for node in each.nodes} for each in (before, read))
    was, now = _by_label(before), _by_label(read)
    pairs = ((key, now[label]) for label, key in was.items() if label in now)
    # If neither number is used twice, they are a tracker's: one ticket has gone and another has come.
    moved = {key: to for key, to in pairs if key != to and (key in new or to in old)}
    return {to: f"{to}, gone" for to in moved.values() if to in old} | moved


def _by_label(instance: Instance) -> dict[tuple[str, int, int], str]:
    """Return the ids by label. Rows that share one are told apart by their order, while they are as many."""
    counts, seen, ids = Counter(node.label for node in instance.nodes), Counter[str](), {}
    for node in instance.nodes:
        if node.label:
            ids[node.label, seen[node.label], counts[node.label]] = node.id
            seen[node.label] += 1
    return ids


def _converted(weight: str, before: Instance, read: Instance) -> Amount:
    """Return a typed weight in the unit of the new reading, if the two units convert."""
    unit = before.unit if factor(before.unit, read.unit) else ""
    return in_unit(f"{weight} {unit}", read.unit, "the weight", places=_PLACES)


def _typed_amounts(old: Mapping[str, Node], edited: Mapping[str, Node]) -> dict[str, dict[str, Any]]:
    """Return the weights and the values that were typed over the file's, by key."""
    return {
        part: {
            key: plain(amount)
            for key, node in edited.items()
            if key in old and (amount := getattr(node, part)) not in (None, getattr(old[key], part))
        }
        for part in _AMOUNTS
    }


def _in_order(keys: list[str], old: Mapping[str, Node]) -> bool:
    """Whether the file's nodes are still in the file's order. Order breaks ties, so another one is kept."""
    present = set(keys)
    return [key for key in keys if key in old] == [key for key in old if key in present]


def _assembled(read: Instance, nodes: Mapping[str, Node], arcs: list[tuple[str, ...]]) -> Keyed:
    valued = any(node.value is not None for key, node in nodes.items() if has_values(read) or node.value)
    # A new row may have the name that a node was given by hand. That node keeps it.
    taken = {node.id for key, node in nodes.items() if node.id != key}
    used, ids = {node.id for node in nodes.values()}, {}
    for key, node in nodes.items():
        free = (name for number in itertools.count(2) if (name := f"{key} ({number})") not in used)
        ids[key] = next(free) if node.id == key and key in taken else node.id
    named = (
        replace(node, id=ids[key], value=(node.value or 0) if valued else None) for key, node in nodes.items()
    )
    joined = dict.fromkeys((ids[tail], ids[head]) for tail, head in arcs if tail in ids and head in ids)
    return Keyed(replace(read, nodes=tuple(named), arcs=tuple(joined)), tuple(nodes))


def _budget(text: str, unit: str, merged: Instance) -> dict[str, str]:
    """The typed budget stays, unless it has the unit of another column. 150 minutes do not become hours."""
    bare = (number := typed_number(text)) and not number.unit
    if bare and factor(unit, merged.unit) not in (None, 1):
        return {"budget": f"{text} {unit}"}
    try:
        with_budget(merged, text)
    except InputError:
        return {"budget": budget_text(merged)}
    return {}


def _following_the_status(
    update: Update, edited: Keyed, single: dict[str, str], grouped: dict[str, str]
) -> Update:
    """Once anything is marked as done, those marks follow the file's status column. This changes them."""
    formers, now = (keyed.keys_of(finished(keyed.instance)[1]) for keyed in (edited, update.merged))
    was = [update.moved.get(key, key) for key in formers]
    marks, present, before, after = single | grouped, set(update.merged.keys), set(was), set(now)
    done = tuple(key for key in now if key not in before and marks.get(key) != "done")
    reopened = tuple(key for key in was if key in present and key not in after and marks.get(key) == "done")
    for key in (*done, *reopened):
        single.pop(key, None)
        grouped.pop(key, None)
    single |= dict.fromkeys(done, "done")
    return replace(update, newly_done=done, reopened=reopened)
