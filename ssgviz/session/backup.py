"""All of a person's work as one zip file, for when the browser cannot keep it."""

from __future__ import annotations

import io
import re
import zipfile
from dataclasses import replace

from ssgviz import formats
from ssgviz.algorithms.methods import Options
from ssgviz.session import scenes
from ssgviz.session.graphs import Graphs
from ssgviz.session.lecture import Lecture
from ssgviz.session.records import Records
from ssgviz.session.scenes import Scene


def backup(records: Records) -> bytes:
    """Return each graph as an instance file, its marks as a scene, scene lists, and answer files."""
    # Every screen offers this download, and the first must not wait for all reductions and exercises to load.
    from ssgviz.session.practice import Practice
    from ssgviz.session.sources import reduction_scenes
    from ssgviz.teaching.homework import answer_file

    graphs, file = Graphs(records), io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, graph in enumerate(graphs.own(), 1):
            stem = f"{number} " + re.sub(r"[^\w. ()-]", "_", graphs.name(graph))[:80]
            instance, marks = graphs.instance(graph), graphs.marks(graph)
            archive.writestr(f"graphs/{stem}.json", formats.write(instance, ".json"))
            if any(marks.values()):
                scene = Scene("watch", instance, replace(Options(), **marks), note=graphs.name(graph))  # type: ignore[arg-type]
                archive.writestr(f"marks/{stem}.json", scenes.write_list([scene]))
        if lecture := Lecture(records).scenes():
            archive.writestr("lecture.json", scenes.write_list(lecture))
        if experiments := reduction_scenes(records):
            archive.writestr("reductions.json", scenes.write_list(experiments))
        practice = Practice(records)
        for homework in filter(practice.name, practice.homeworks()):
            answers = practice.submission(homework)
            archive.writestr(f"homework/{homework.id}/{answers.file_name}", answer_file.write(answers))
    return file.getvalue()
