"""All of a person's work as one zip file, which opens again in any browser."""

from __future__ import annotations

import io
import json
import re
import zipfile
import zlib
from dataclasses import replace
from typing import Any

from ssgviz import formats, gallery
from ssgviz.algorithms.methods import MARKS
from ssgviz.formats.parsing.limits import MAX_BYTES
from ssgviz.model.errors import InputError
from ssgviz.session import code, documents, scenes
from ssgviz.session.graphs import Graphs, example_id
from ssgviz.session.lecture import Lecture
from ssgviz.session.records import VERSION, Records, new_id
from ssgviz.session.scenes import Scene
from ssgviz.session.wording import file_stem

_RECORDS = "records.json"
_NUMBERS = ("version", "made", "position", "removed")  # lists are sorted by these
_MOST_BYTES = 10 * MAX_BYTES  # once unpacked


def backup(records: Records) -> bytes:
    """Return the records and, for other programs, each graph, scene list and answer file by itself."""
    # Every screen offers this download, and the first must not wait for all reductions and exercises to load.
    from ssgviz.session.practice import Practice
    from ssgviz.session.sources import reduction_scenes
    from ssgviz.teaching.homework import answer_file

    graphs, file = Graphs(records), io.BytesIO()
    edited = [graph for graph in map(example_id, gallery.names()) if records.has(graph, "drawing")]
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(_RECORDS, json.dumps(records.everything()))
        for number, graph in enumerate((*graphs.own(), *edited), 1):
            stem, instance = f"{number} {file_stem(graphs.name(graph))}", graphs.instance(graph)
            archive.writestr(f"graphs/{stem}.json", formats.write(instance, ".json"))
            if (options := graphs.options(graph)).marked:
                scene = Scene("plan", instance, replace(options, method="auto"), note=graphs.name(graph))
                archive.writestr(f"marks/{stem}.json", scenes.write_list([scene]))
        if lecture := Lecture(records).scenes():
            archive.writestr("lecture.json", scenes.write_list(lecture))
        if experiments := reduction_scenes(records):
            archive.writestr("reductions.json", scenes.write_list(experiments))
        for kind in code.KINDS:
            if text := records.get(code.record_of(kind), "source"):
                archive.writestr(f"code/{kind}.py", text)
        practice = Practice(records)
        for homework in filter(practice.name, practice.homeworks()):
            answers = practice.submission(homework)
            archive.writestr(f"homework/{homework.id}/{answers.file_name}", answer_file.write(answers))
    return file.getvalue()


def is_backup(data: bytes) -> bool:
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, NotImplementedError):
        return False
    return any(
        name in (_RECORDS, "lecture.json") or re.fullmatch(r"graphs/\d+ .*\.json", name) for name in names
    )


def restore(graphs: Graphs, lecture: Lecture, data: bytes) -> int:
    """Add the work that this browser lacks, and return how many records that made. Nothing is overwritten."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MOST_BYTES:
                raise InputError(f"the zip file unpacks to more than {_MOST_BYTES:,} bytes")
            files = {name: archive.read(name) for name in archive.namelist()}
    except (zipfile.BadZipFile, RuntimeError, zlib.error, EOFError):
        raise InputError("the zip file is damaged, or is no download of all your work") from None
    before = len(graphs.records.everything())
    with documents.reading("the work in this zip file"):
        if _RECORDS in files:
            _take_records(graphs, json.loads(files[_RECORDS]))
        else:
            _take_files(graphs, lecture, files)
    return len(graphs.records.everything()) - before


def _take_records(graphs: Graphs, saved: dict[str, dict[str, Any]]) -> None:
    records, here = graphs.records, graphs.records.everything()
    for fields in saved.values():
        if not all(isinstance(fields.get(name, 0), int | float) for name in _NUMBERS):
            raise InputError("the work in this zip file is damaged")
        if fields.get("version", VERSION) > VERSION:
            raise InputError("this zip file is from a later ssgviz; upgrade ssgviz")
    kept_code = saved.pop(code.KEPT, {}).get("texts", [])  # that record's code runs unseen
    for record, fields in saved.items():
        kind = record.partition(":")[0]
        if record not in here:
            records.set(record, **fields | {"removed": None})
        elif kind in ("graph", "example", "scene", "source") and _differs(fields, here[record]):
            # Both versions stay, as when two tabs change one thing at once.
            own = {"example": record, "name": graphs.name(record)} if kind == "example" else {}
            if all(_differs(fields, other) for other in here.values()):
                records.set(new_id("graph" if own else kind), **fields | own | {"copied": True})
    for kind in code.KINDS:
        fields = saved.get(record := code.record_of(kind), {})
        texts = [*fields.get("replaced", []), *kept_code * (kind == "algorithm"), fields.get("source")]
        # The pane offers these under "Bring back".
        offered = dict.fromkeys(map(str, filter(None, [*records.get(record, "replaced", []), *texts])))
        if replaced := [text for text in offered if text != records.get(record, "source")]:
            records.set(record, replaced=replaced)


def _differs(saved: dict[str, Any], kept: dict[str, Any]) -> bool:
    work = ("instance", "drawing", "budget", "marks", "group_marks", "scene", "note", "source", "numbers")
    return any(saved.get(field) != kept.get(field) for field in work)


def _take_files(graphs: Graphs, lecture: Lecture, files: dict[str, bytes]) -> None:
    """Until version 3 the zip file had no records."""
    for name, data in files.items():
        folder, _, file_name = name.partition("/")
        if folder == "graphs" and file_name:
            marked = files.get(f"marks/{file_name}")
            options = scenes.read_list(marked, name)[0].options if marked else None
            marks = {kind: getattr(options, kind, ()) for kind in MARKS}
            instance = formats.parse(data, file_name).instance()
            if not graphs.find(instance, marks):
                graphs.add(instance, file_name.partition(" ")[2].removesuffix(".json"), marks)
        elif name in ("lecture.json", "reductions.json"):
            lecture.merge(scenes.read_list(data, name))
