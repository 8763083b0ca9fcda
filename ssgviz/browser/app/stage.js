// @ts-check
// The player as a widget. Its other half is session/views/stage.py.

import { Editor } from "../editor/editor.js";
import { Player } from "../player/player.js";
import { recall, remember } from "../store/storage.js";

/** @import {Host, Live, Place, Story} from "../player/types.js" */

const PLACES = "ssgviz-places";
const PROJECTING = "ssgviz-projecting";
const STATES = ["answered", "outdated", "waiting"];
const MOST_PLACES = 60;

/** @type {() => Map<string, {place: Place, jump?: string}>} For each story: where the player was last. */
const places = () => new Map(Array.isArray(recall(PLACES)) ? recall(PLACES) : []);

/** @type {(name: string, place: Place, jump?: string) => void} `jump` is the token of the last one made. */
function notePlace(name, place, jump) {
  const all = places();
  all.delete(name);
  remember(PLACES, [...all.set(name, { place, jump })].slice(-MOST_PLACES));
}

/**
 * @param {HTMLElement} parent
 * @param {import("./widgets.js").Shell} shell
 * @param {(place: Place) => void} [moved] Hears of each move.
 * @returns {import("./widgets.js").Mounted}
 */
export function playerWidget(parent, { link, key, library, connected }, moved) {
  const player = new Player(parent);
  /** @type {{name: string, story: string, turns: number, jump?: string, live?: any}} */
  let shown = { name: "", story: "", turns: 0 };
  /** @type {Story} */
  let story = null;
  let followed = "";
  /** @type {(kind: string, details?: object) => void} */
  const send = (kind, details) => link.send(key, { kind, name: shown.name, ...details });

  const editor = new Editor(player, {
    document: (id) => link.document(id),
    isBehind: (id, received) => link.isBehind(id, received),
    ask: async (kind, details) =>
      connected() ? link.ask(key, { kind, name: shown.name, ...details }) : null,
  });
  player.editor = editor;
  // What is under the player is styled by its state.
  const mirror = new MutationObserver(() => {
    for (const state of STATES)
      document.body.toggleAttribute(`data-ssg-${state}`, player.root.hasAttribute(`data-${state}`));
  });
  mirror.observe(player.root, { attributeFilter: STATES.map((state) => `data-${state}`) });
  const listening = new AbortController();
  const reload = () => {
    if (!editor.served) return;
    const before = editor.saved;
    editor.load(editor.served);
    if (editor.saved !== before) player.showGraph();
  };
  link.events.addEventListener("record", reload, { signal: listening.signal });

  /** @type {(live: any) => Live} */
  const liveOf = ({ k, comparing, compares, picks, replay }) => ({
    k,
    comparing,
    replay: replay?.guess === player.timeline.decided?.guess ? replay?.frames : null,
    stepK: (step) => k !== null && send("k", { step }),
    compare: compares ? (how) => send("compare", { how }) : undefined,
    pickByHand: picks ? (item) => send("by hand", { ids: editor.idsOf(item) }) : undefined,
  });

  /** @type {(data: any) => Host} */
  const hostOf = ({
    name,
    start,
    invitation,
    paged,
    picks,
    explains,
    points,
    leaves,
    prompt,
    growing,
    live,
  }) => ({
    plotly: () => library("plotly"),
    aside: (place) => link.ask(key, { kind: "aside", name, place }),
    share: (place, unshared) => send("share", { place, unshared }),
    moved: (place) => {
      notePlace(name, place, shown.jump);
      moved?.(place);
    },
    projecting: (on) => remember(PROJECTING, on, ["sessionStorage"]),
    pick: picks ? (item) => send("pick", { item, items: story.picture.nodes.length }) : undefined,
    point: points ? (point) => send("point", { point }) : undefined,
    leave: leaves ? (direction) => send("leave", { direction }) : undefined,
    prompt: prompt && { words: prompt[0], button: prompt[1], answer: () => send("prompt") },
    live: live ? liveOf(live) : undefined,
    explains,
    invitation,
    paged,
    firstStep: start.place.step,
    growing,
  });

  /** @type {(live: any, next: Story) => boolean} Whether the last run stays on screen, as stale, for now. */
  const mustWait = (live, next) => {
    if (live.unsolved) return shown.live && !shown.live.unsolved;
    const { guess } = player.timeline.decided;
    const skipped =
      guess !== undefined && next.guesses && !next.frames.some((frame) => frame.guess === guess);
    if (!skipped || live.replay?.guess === guess || !connected()) return false;
    // From now on the session sends this guess with every run that skips it.
    if (followed !== `${guess} ${link.session}`) send("follow", { guess });
    followed = `${guess} ${link.session}`;
    return true;
  };

  /** @type {(data: any, dark: boolean) => void} */
  const update = (data, dark) => {
    const [before, last] = [shown, places().get(data.name)];
    const opened = data.name !== before.name;
    const jumps = data.jump && data.jump.token !== (opened ? last?.jump : before.jump);
    const next = data.story === before.story ? story : JSON.parse(data.story);
    const retold = Boolean(data.live) && !opened && !jumps;
    const waits = retold && next !== story && mustWait(data.live, next);
    player.root.toggleAttribute("data-waiting", waits);
    editor.load(data.live?.editing ?? null);
    if (waits) {
      player.load(
        story,
        { ...hostOf(data), explains: false, live: { ...player.host.live, k: data.live.k } },
        dark,
        null,
      );
      return player.showGraph();
    }
    [story, editor.told] = [next, editor.served];
    shown = { ...data, jump: data.jump?.token ?? (opened ? last?.jump : before.jump) };
    // A story that is new here is looked at as the last one was, but each graph on the stage has its own view.
    const start = data.live
      ? data.start
      : { ...data.start, place: { ...data.start.place, ...player.graph.view } };
    const moment = jumps ? data.jump : !opened ? null : last ? { place: last.place } : start;
    player.graph.steady = retold && story.picture.headings.length === player.story.picture.headings.length;
    player.load(story, hostOf(data), dark, moment);
    player.graph.steady = Boolean(data.live);
    if (editor.served) editor.settle();
    if (!before.name && recall(PROJECTING, ["sessionStorage"])) player.projector.set(true);
    // A list keeps the focus after a choice, and would take the next key as a search.
    if (opened && document.activeElement?.matches('select, [role="combobox"]:not([aria-expanded="true"])'))
      player.root.focus({ preventScroll: true });
    if (data.turns !== before.turns) player.clicker.arrive();
  };
  const destroy = () => {
    listening.abort();
    mirror.disconnect();
    for (const state of STATES) document.body.removeAttribute(`data-ssg-${state}`);
    player.destroy();
  };
  return { root: player.root, update, destroy };
}
