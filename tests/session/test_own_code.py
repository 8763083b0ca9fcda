"""An algorithm from the app's file, and code that is typed on the site."""

import io
import zipfile
from pathlib import Path

import pytest

from ssgviz import InputError
from ssgviz.algorithms.worst_case import worst
from ssgviz.model.user_code import Code
from ssgviz.session import backup, documents, scenes
from ssgviz.session.views import watch
from ssgviz.session.workspace import Launch
from tests.session.tab import Tab

EXAMPLES = Path(__file__).parents[2] / "examples"
SITE = Launch(static=True)
LIGHTEST = """def solve(G, budget):
    sinks = [v for v in G if not G[v] and G.nodes[v]["weight"] <= budget]  # a secret comment
    return sorted(sinks, key=lambda v: G.nodes[v]["weight"])[:1]
"""


def typed(tab, text, kind="algorithm", run=True):
    tab.store[f"code:{kind}"] = {"source": {"value": text, "revision": text}}
    tab.sync()
    if run:
        tab.event("run", widget=f"code-{kind}", text=text)
    return tab


def test_the_app_plays_each_save_of_its_file(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(LIGHTEST)
    tab = Tab(launch=Launch(algorithm=file))
    assert tab.captions[-1].startswith("This algorithm gives 4, the paper's 24") and tab.story["code"]
    assert "mine.py, as saved at" in tab.text and not tab.screen.page.outdated()
    file.write_text(LIGHTEST.replace("[:1]", "[9]"))
    assert tab.screen.page.outdated()
    assert tab.draw().caption.startswith("mine.py, line 3: IndexError")
    file.unlink()
    assert "no algorithm to play" in tab.draw().caption
    assert tab.reload(launch=Launch()).control("method").value == "scheme"


def test_two_versions_of_an_algorithm_are_compared(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(LIGHTEST)
    tab = Tab(launch=Launch(algorithm=file))
    tab.event("compare", how="keep")
    file.write_text((EXAMPLES / "greedy.py").read_text("utf-8"))
    last = tab.draw().story["frames"][-1]
    assert (last["bar"]["text"], last["otherBar"]["text"]) == ("4 of 24", "19 of 24")
    assert tab.set("method", "scheme").share() and "opens without yours" in tab.text
    tab.set("method", "own").workspace.close_dialog()
    file.write_text("def solve(G, budget):\n    1 / 0")
    tab.draw().event("compare", how="keep")
    file.write_text(LIGHTEST)
    assert "The kept run has no answer" in tab.draw().story["note"]


def test_the_server_takes_no_code_from_a_browser():
    tab = typed(Tab(), "raise SystemExit", run=False)
    assert "own" not in tab.control("method").options and not tab.screen.find("code-algorithm")
    tab.workspace.set_options(method="own")
    assert tab.workspace.options.algorithm is None
    with pytest.raises(InputError, match="only from the file"):
        tab.workspace.codes.run("algorithm", LIGHTEST)


def test_typed_code_runs_only_on_request_and_is_in_no_link(monkeypatch):
    tab = Tab(launch=SITE).set("method", "own")
    assert tab.captions[-1].startswith("This algorithm gives")  # the example
    assert "a secret comment" in " ".join(typed(tab, LIGHTEST).captions)
    link = tab.share()
    assert "secret" not in str(documents.unpack(scenes.parameters(link)["run"]))
    work = zipfile.ZipFile(io.BytesIO(backup.backup(tab.workspace.records)))
    assert work.read("code/algorithm.py").decode() == LIGHTEST

    monkeypatch.setattr(Code, "run", lambda *_: pytest.fail("code was run"))
    monkeypatch.setattr(documents, "_code_in_use", {})
    assert tab.reload().control("code-algorithm").data["running"] is None
    other = Tab(link=link, launch=SITE)
    assert other.control("method").value == "scheme" and "A link carries no code" in other.text


def test_what_needs_code_is_no_live_figure_and_its_link_says_so():
    reduction = Tab(launch=SITE).set("view", "Reductions").set("reduction", "file:reduction.py")
    for tab in (Tab(launch=SITE).set("method", "own"), reduction):
        link = tab.share()
        assert "never carries code" in tab.text and not any(
            getattr(control, "key", "") == "embed" for control in tab.screen.controls()
        )
    assert "A link carries no code" in Tab(link=link, launch=SITE).text


def test_a_fault_is_marked_at_its_line():
    tab = typed(Tab(launch=SITE).set("method", "own"), "def solve(G, budget):\n    return G.colour")
    assert tab.control("code-algorithm").data["fault"]["line"] == 2
    tab.set("view", "Reductions").set("reduction", "file:reduction.py")
    assert "they agree" in tab.text
    text = tab.control("code-reduction").data["example"].replace("target.arc(", "target.ark(")
    assert typed(tab, text, "reduction").control("code-reduction").data["fault"]["line"] == 11


def test_a_conjecture_about_typed_code_is_refuted_and_opened(monkeypatch):
    monkeypatch.setattr(worst, "SECONDS_FOR_AN_ALGORITHM", 250)  # it ends by itself, at a factor of 50
    tab = typed(Tab(launch=SITE).set("method", "own"), LIGHTEST).press("bad-case")
    assert "not a number" in tab.set("claim", "most").text
    tab.set("claim", "3/4").set("hunt-class", "path").press("hunt")
    assert "Within 3/4 is refuted" in tab.text
    instance = tab.press("open-worst").workspace.instance
    assert len(instance.arcs) == len(instance.nodes) - 1 and tab.control("code-algorithm")


def test_a_kept_run_and_a_scene_play_their_typed_code_after_a_reload(monkeypatch):
    tab = typed(Tab(launch=SITE).set("method", "own"), LIGHTEST)
    alone = tab.captions
    tab.share()
    tab.press("Add this step").event("compare", how="keep")
    other = LIGHTEST.replace("[:1]", "[:2]")
    both = typed(tab, other).captions
    assert "They end at 4 and 10" in both[0]
    monkeypatch.setattr(documents, "_code_in_use", {})
    tab = tab.reload().set("view", "Learn").set("section", "lecture")
    assert "no algorithm to play" in tab.caption  # nothing starts by itself
    assert typed(tab.set("view", "Watch"), other).captions == both
    assert tab.set("view", "Learn").captions == alone


def test_the_app_says_that_a_kept_runs_code_is_gone(tmp_path, monkeypatch):
    (file := tmp_path / "mine.py").write_text(LIGHTEST)
    tab = Tab(launch=Launch(algorithm=file))
    tab.event("compare", how="keep")
    file.write_text(LIGHTEST.replace("[:1]", "[:2]"))
    monkeypatch.setattr(documents, "_code_in_use", {})
    assert "another version of the code" in tab.reload().text and "secret" not in str(tab.store)


def test_kept_code_in_a_zip_is_offered_and_never_run(monkeypatch):
    tab = typed(Tab(launch=SITE).set("method", "own"), LIGHTEST)
    tab.event("compare", how="keep")
    work = backup.backup(typed(tab, "x = 1", run=False).workspace.records)
    monkeypatch.setattr(documents, "_code_in_use", {})
    other = Tab(launch=SITE)
    backup.restore(other.workspace.graphs, other.workspace.lecture, work)
    assert other.draw().store["code:algorithm"]["replaced"]["value"] == [LIGHTEST]
    typed(other, "def solve(G, budget): return []")
    assert LIGHTEST not in [code.text for code in documents._code_in_use.values()]


def test_a_hunt_draws_its_own_case_if_the_code_then_answers_otherwise(monkeypatch):
    moody = "import os\n" + LIGHTEST.replace("[:1]", "[: 'LUCKY' in os.environ]")
    tell = watch.tell
    monkeypatch.setattr(watch, "tell", lambda *given: monkeypatch.setenv("LUCKY", "1") or tell(*given))
    tab = typed(Tab(launch=SITE).set("method", "own"), moody).set("view", "Explore").set("question", "worst")
    tab.set("claim", "1/2").press("hunt")
    assert "the code gave another answer" in tab.text and tab.caption.endswith("the ratio is 0.")
