"""Scenes as one HTML file that plays offline. Its program is browser/player/standalone.js."""

from __future__ import annotations

import base64
import gzip
import hashlib
import html
from itertools import chain
from pathlib import Path

from ssgviz.browser import assets
from ssgviz.export.deck import Deck, DeckScene
from ssgviz.payloads.player import pack, payload, place_payload, to_json
from ssgviz.story.slide import is_slide
from ssgviz.story.story import Story

# A story's guesses are stored until their JSON passes this; compressed, that is about a twentieth.
_REPLAY_CHARACTERS = 3_500_000
_REPLAY_NODES = 20_000  # and until they would take long to tell
_FULL_REPLAYS = 2  # more stories than this share the room of so many
# The page may use what it holds, and nothing else.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


def page(story: Story, charts: bool = True) -> str:
    """Return the page of one story, which opens at the story's place."""
    return deck_page(Deck([DeckScene(story.title, story)]), charts)


def deck_page(deck: Deck, charts: bool = True) -> str:
    """Return the page. Without `charts` it lacks those beside a run, but keeps a scene that is a chart."""
    stories = {_identity(scene.story): scene.story for scene in deck.scenes}
    searches = sum(story.guesses is not None for story in stories.values())
    share = _FULL_REPLAYS / max(searches, _FULL_REPLAYS)
    charts = any(story.chart for story in stories.values()) or (charts and searches > 0)
    data = {
        "stories": [
            {"story": _compressed(to_json(payload(story))), "replays": _compressed(_replays(story, share))}
            for story in stories.values()
        ],
        "scenes": [
            {
                "title": scene.title,
                "story": list(stories).index(_identity(scene.story)),
                "moment": place_payload(scene.story),
                "text": is_slide(scene.story),
            }
            for scene in deck.scenes
        ],
        "stepping": deck.stepping,
        "charts": charts,
    }
    packed = to_json(data)
    name = hashlib.sha256(packed.encode()).hexdigest()[:16]  # under which a tab remembers its place
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(deck.scenes[0].title.encode(errors="replace").decode())}</title>
<link rel="icon" href="data:,">
<style>{assets.styles("player/player.css", "player/standalone.css")}</style>
</head>
<body>
<main></main>
{_script(assets.vis_network())}
<script>({assets.bundle("player/standalone.js")})({packed}, "{name}");</script>
{_script(assets.plotly()) if charts else ""}
</body>
</html>
"""


def _identity(story: Story) -> tuple[int, int]:
    """Return what a story keeps wherever it is opened."""
    return id(story.picture), id(story.frames)


def _script(path: Path) -> str:
    return "<script>" + assets.script(path).replace("</script", "<\\/script") + "</script>"


def _replays(story: Story, share: float) -> str:
    """Return JSON with the frames of as many guesses as fit, starting with those that improved the answer."""
    stored: dict[int, str] = {}
    if guesses := story.guesses:
        most, size = int(share * _REPLAY_NODES) // max(1, guesses.nodes), 0
        for number in chain((number for number, _, _ in guesses.best), range(min(guesses.total, most))):
            if size > share * _REPLAY_CHARACTERS or len(stored) >= most:
                break
            if number not in stored:
                stored[number] = to_json(pack(guesses.replay(number), story.picture))
                size += len(stored[number])
    return "{" + ",".join(f'"{number}":{frames}' for number, frames in stored.items()) + "}"


def _compressed(text: str) -> str:
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()
