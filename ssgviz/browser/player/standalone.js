// The player in a page of its own: an exported deck, or one run, which is a deck of one. See export/page.py.

import { applyTheme, element } from "../common/dom.js";
import { Player } from "./player.js";
import { recall, remember } from "../store/storage.js";

/** @import {Moment, Place, Story} from "./types.js" */
/**
 * @typedef {object} DeckData
 * @property {{story: string, replays: string}[]} stories Compressed, and shared by the scenes that show them.
 * @property {{title: string, story: number, moment: Moment, text: boolean}[]} scenes
 * @property {boolean} stepping Whether a clicker steps within all scenes at first. In a slide of `text` it always does.
 * @property {boolean} charts Whether plotly.js is in the page.
 */

const THIS_TAB = ["sessionStorage"];
const LAST_STEP = 1e9;

/**
 * @param {string} packed Gzipped JSON in base 64.
 * @returns {Promise<any>}
 */
function inflate(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

class Deck {
  /**
   * @param {DeckData} data
   * @param {string} key Under which the tab remembers where it is.
   */
  constructor(data, key) {
    this.data = data;
    this.key = key;
    /** @type {{scene: number, place?: Place, stepping: boolean, projecting: boolean}} */
    this.state = { scene: 0, stepping: data.stepping, projecting: false, ...recall(key, THIS_TAB) };
    /** @type {Story | null} */
    this.story = null;
    this.opened = 0;
    // plotly.js comes last in the page, so that the graph need not wait for it.
    this.loaded = new Promise((resolve) => addEventListener("load", resolve));
    this.dark = matchMedia("(prefers-color-scheme: dark)");
    this.dark.addEventListener("change", () => this.#load(null));

    const main = /** @type {HTMLElement} */ (document.querySelector("main"));
    this.player = new Player(main);
    this.player.clicker.wait(); // until the first story is there
    const titles = data.scenes.map(({ title }, number) => element("option", {}, `${number + 1}. ${title}`));
    this.list = element("select", { "aria-label": "Scene" }, ...titles);
    this.bar = this.#sceneBar();
    if (data.scenes.length > 1) main.append(this.bar);
  }

  /**
   * @param {number} scene
   * @param {Place} [place] By default, the scene's own.
   */
  async open(scene, place) {
    const { scenes, stories } = this.data;
    const [{ title, story, moment }, opened] = [scenes[scene], ++this.opened];
    const [told, aside] = await Promise.all([
      inflate(stories[story].story),
      this.#asideFrames(scene, place ?? moment.place),
    ]);
    if (opened !== this.opened) return;
    const number = scenes.length > 1 ? `${scene + 1} of ${scenes.length} · ` : "";
    this.story = { ...told, title: number + title };
    this.state.scene = this.list.selectedIndex = scene;
    this.#load({ place: place ?? moment.place, aside });
    this.player.projector.set(this.state.projecting);
    this.player.clicker.arrive();
  }

  /** @param {Moment | null} moment */
  #load(moment) {
    const { story, dark } = this;
    if (!story) return;
    this.player.load(story, this.#host(), dark.matches, moment);
    document.body.style.background = applyTheme(this.bar, story.theme, dark.matches).palette.page;
  }

  /** @returns {import("./types.js").Host} */
  #host() {
    const { scenes, charts } = this.data;
    const { scene } = this.state;
    return {
      plotly: charts ? () => this.loaded : undefined,
      aside: async (place) => {
        const aside = await this.#asideFrames(scene, place);
        if (!aside && place.guess !== undefined)
          this.player.say(
            `Guess ${BigInt(place.guess) + 1n} is not stored in this file. The app replays any guess.`,
          );
        return { place, aside };
      },
      moved: (place) => this.#remember({ place }),
      projecting: (projecting) => this.#remember({ projecting }),
      leave: scenes.length > 1 ? (direction) => this.#leave(direction) : undefined,
      paged: !this.#isStepped(scene),
      firstStep: scenes[scene].moment.place.step,
    };
  }

  /**
   * @param {number} scene
   * @param {Place} place
   * @returns {Promise<Moment["aside"]>} The scene's own aside or a stored replay, if the place is in one.
   */
  async #asideFrames(scene, { guess, item }) {
    const { moment, story } = this.data.scenes[scene];
    if (guess === moment.place.guess && item === moment.place.item) return moment.aside;
    return guess === undefined ? null : (await inflate(this.data.stories[story].replays))[guess];
  }

  /** @param {number} direction */
  #leave(direction) {
    const scene = this.state.scene + direction;
    if (!this.data.scenes[scene]) return this.player.clicker.arrive();
    // One press too many is undone by one press back.
    const { place } = this.data.scenes[scene].moment;
    const toEnd = direction < 0 && this.#isStepped(scene);
    this.open(scene, toEnd ? { ...place, step: LAST_STEP, cell: undefined } : place);
  }

  /** @type {(scene: number) => boolean} */
  #isStepped(scene) {
    const { scenes } = this.data;
    return this.state.stepping || scenes[scene].text || scenes.length === 1;
  }

  /** @param {object} changes */
  #remember(changes) {
    Object.assign(this.state, changes);
    // A notebook's cell that is run again should start again.
    if (location.href !== "about:srcdoc") remember(this.key, this.state, THIS_TAB);
  }

  /** @returns {HTMLElement} */
  #sceneBar() {
    const stepping = element("input", { type: "checkbox" });
    stepping.checked = this.state.stepping;
    stepping.addEventListener("change", () => {
      this.#remember({ stepping: stepping.checked });
      this.#load(null);
    });
    this.list.addEventListener("change", () => {
      this.open(this.list.selectedIndex);
      this.player.root.focus({ preventScroll: true }); // or the list would take the arrow keys
    });
    return element(
      "nav.ssg.ssg-scenes",
      { "aria-label": "Scenes" },
      this.list,
      element("label", {}, stepping, " A clicker steps within scenes"),
      element("span", {}, "P fills the screen. A clicker, or PageDown, goes on. The arrow keys step."),
    );
  }
}

/** @type {(data: DeckData, name: string) => void} */
export default function start(data, name) {
  const deck = new Deck(data, `ssgviz-deck-${name}`);
  deck.open(deck.state.scene, deck.state.place);
}
