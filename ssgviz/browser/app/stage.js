// The player as a widget. Its other half is session/views/stage.py.

import { Player } from "../player/player.js";
import { recall, remember } from "../store/storage.js";

/** @import {Place} from "../player/types.js" */

const PLACES = "ssgviz-places";
const PROJECTING = "ssgviz-projecting";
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
export function playerWidget(parent, { link, key, library }, moved) {
  const player = new Player(parent);
  let shown = { name: "", story: "", turns: 0, jump: undefined };
  let story = null;

  /** @type {(data: any) => import("../player/types.js").Host} */
  const hostOf = ({ name, start, invitation, paged, picks, explains, points, leaves, prompt, growing }) => {
    /** @type {(kind: string, details?: object) => void} */
    const send = (kind, details) => link.send(key, { kind, name, ...details });
    return {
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
      explains,
      invitation,
      paged,
      firstStep: start.place.step,
      growing,
    };
  };

  /** @type {(data: any, dark: boolean) => void} */
  const update = (data, dark) => {
    const [before, last] = [shown, places().get(data.name)];
    const opened = data.name !== before.name;
    const jumps = data.jump && data.jump.token !== (opened ? last?.jump : before.jump);
    if (data.story !== before.story) story = JSON.parse(data.story);
    shown = { ...data, jump: data.jump?.token ?? (opened ? last?.jump : before.jump) };
    // A story that is new here, such as that of another budget, is looked at as the last one was.
    const start = { ...data.start, place: { ...data.start.place, ...player.graph.view } };
    const moment = jumps ? data.jump : !opened ? null : last ? { place: last.place } : start;
    player.load(story, hostOf(data), dark, moment);
    if (!before.name && recall(PROJECTING, ["sessionStorage"])) player.projector.set(true);
    // A list keeps the focus after a choice, and would take the next key as a search.
    if (opened && document.activeElement?.matches('select, [role="combobox"]:not([aria-expanded="true"])'))
      player.root.focus({ preventScroll: true });
    if (data.turns !== before.turns) player.clicker.arrive();
  };
  return { root: player.root, update, destroy: () => player.destroy() };
}
