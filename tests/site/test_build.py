"""`ssgviz site` without a browser: what it refuses, and what it leaves behind."""

import hashlib
import json

import pytest

from ssgviz.cli import main
from ssgviz.site import runtime
from ssgviz.site.worker import Worker
from tests.session.tab import Tab


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A stand-in for the unpacked npm package, on a machine with no npm and an empty cache."""
    (folder := tmp_path / "package").mkdir()
    for name in runtime.SHA256:
        (folder / name).write_text(name)
        monkeypatch.setitem(runtime.SHA256, name, hashlib.sha256(name.encode()).hexdigest())
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return folder


def test_with_no_way_to_get_pyodide_it_says_what_to_do_and_writes_nothing(package, tmp_path, capsys):
    assert main(["site", str(tmp_path / "site")]) == 2
    assert "--runtime" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [package]


def test_another_pyodide_is_refused(package, tmp_path, capsys):
    (package / "pyodide.mjs").write_text("changed")
    assert main(["site", str(tmp_path / "site"), "--runtime", str(package)]) == 2
    assert "pyodide.mjs" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [package]


def test_a_second_site_replaces_the_first_and_nothing_else(package, tmp_path):
    site, command = tmp_path / "site", ["site", str(tmp_path / "site"), "--runtime", str(package)]
    assert main(command) == 0
    (site / "CNAME").write_text("example.org")
    tab = Tab()
    tab.share()
    (scenes := tmp_path / "talk.json").write_bytes(
        tab.press("Add this step")
        .set("view", "Learn")
        .set("section", "lecture")
        .press("export-lecture")
        .download("save-list")
    )
    assert main([*command, "--scenes", str(scenes)]) == 0
    (files,) = [path for path in site.iterdir() if path.is_dir()]
    assert files.name in (site / "index.html").read_text() and (site / "CNAME").exists()
    assert (files / "lecture.json").read_bytes() == scenes.read_bytes()
    assert main(command) == 0
    assert (files / "lecture.json").read_bytes() == scenes.read_bytes()
    # Jekyll, if the folder has it, leaves out names with _ or . in front; nginx has no type for .mjs.
    assert not [path for path in site.rglob("*") if path.name[0] in "._" or path.suffix == ".mjs"]
    (site / "index.md").write_text("my own page")
    assert main(command) == 2
    (site / "index.md").unlink()
    (site / "index.html").write_text("my own page")
    assert main(command) == 2
    assert (site / "index.html").read_text() == "my own page"


def test_the_worker_takes_actions_by_key_and_answers_with_files():
    worker = Worker("{}", "")
    hello = {"kind": "hello", "serial": 1, "session": "", "trouble": "", "url": "", "tabIds": [""]}
    actions = [{"key": "budget", "value": "13"}, {"key": "gone"}, {"key": "manage"}, {"key": "kept-txt"}]
    reply = json.loads(worker.turn(json.dumps({"messages": [hello], "actions": actions})))
    assert [label for label, _ in reply["screen"]["tabs"]["options"]] == [
        "Watch",
        "Plan",
        "Explore",
        "Reductions",
        "Learn",
    ]
    assert reply["outgoing"]["writes"][0]["values"]["budget"] == "13"
    assert [name for name, _ in reply["files"]] == ["Starting a café.txt"]
