"""How things show themselves in a notebook: a run as a player, and the rest as pictures.

The writers are imported late, so that `import ssgviz` stays quick.
"""

from __future__ import annotations

import base64
import gzip
import html

from ssgviz.algorithms.worst_case.worst import Worst
from ssgviz.model import Instance, Result
from ssgviz.model.pictured import picture_of
from ssgviz.story.story import Story

_MOST_NODES = 300  # more are no picture but a haze, and would swell the notebook
_WIDEST = 720  # pixels; JupyterLab cuts off what is wider than a cell
# The page is compressed, since a notebook stores every cell's output whole.
_UNPACKING = """<!doctype html><script>
(async () => {
  const bytes = Uint8Array.from(atob("%s"), (letter) => letter.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const page = await new Response(unpacked).text();
  document.open();
  document.write(page);
  document.close();
})();
</script>"""


def player(page: bytes) -> str:
    """Return a page in a frame of its own, which keeps its keys and styles from every other player's."""
    document = html.escape(_UNPACKING % base64.b64encode(gzip.compress(page, mtime=0)).decode())
    style = "width:100%;height:620px;border:0"
    return f'<iframe title="ssgviz player" srcdoc="{document}" style="{style}" allowfullscreen></iframe>'


@picture_of.register
def _instance(instance: Instance) -> str | None:
    from ssgviz.narrators.stills import of_instance

    return _svg(of_instance(instance)) if len(instance.nodes) <= _MOST_NODES else None


@picture_of.register
def _result(result: Result) -> str | None:
    from ssgviz.narrators.stills import of_result

    instance = vars(result).get("_instance")
    return _svg(of_result(instance, result)) if instance and len(instance.nodes) <= _MOST_NODES else None


@picture_of.register
def _worst(case: Worst) -> str | None:
    from ssgviz.narrators.stills import of_worst

    return _svg(of_worst(case)) if len(case.instance.nodes) <= _MOST_NODES else None


def _svg(story: Story) -> str:
    from ssgviz.export.figure.composition import figure
    from ssgviz.export.svg import element

    drawn = figure(story, 0)
    return element(drawn, story.title, story.frames[0].caption, min(0.8, _WIDEST / drawn.width))
