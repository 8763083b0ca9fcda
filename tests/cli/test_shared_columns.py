"""What leaves this machine holds only the columns that were asked for."""

import base64
import re
import zlib

import pytest

from ssgviz.cli import main
from ssgviz.ui import server, settings


@pytest.fixture
def tasks(tmp_path):
    (path := tmp_path / "a.csv").write_text("id,weight,team,notes\na,1,Core,secret\nb,2,Web,\n")
    return [str(path), "--budget", "2", "--share-column", "team"]


def test_an_html_export(tasks, tmp_path):
    assert main(["export", *tasks, "--no-charts", "-o", str(tmp_path / "a.html")]) == 0
    (packed,) = re.findall(r'"story":"([^"]*)"', (tmp_path / "a.html").read_text("utf-8"))
    story = zlib.decompress(base64.b64decode(packed), 47).decode()
    assert "Core" in story and "secret" not in story


@pytest.mark.parametrize(("private", "columns"), [(True, ["team", "notes"]), (False, ["team"])])
def test_a_file_that_is_served(tasks, monkeypatch, private, columns):
    monkeypatch.setattr(server, "serve", lambda *_: None)
    monkeypatch.setattr(server, "is_private", lambda _: private)
    monkeypatch.setattr(settings, "launch", settings.launch)
    assert main(["app", *tasks]) == 0
    assert list(settings.launch.instance.nodes[0].columns) == columns
