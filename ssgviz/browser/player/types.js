// The shapes of the data that payloads/player.py sends. No code.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {Point & {width: number, split: number, label: string, weight: string}} Box */
/** @typedef {Box & {id: number, name: string, title: string, members?: number[], related?: number[],
 *   spelled?: Box, whole?: number, share?: number}} Item
 * `spelled` has more of its name; `whole` is a close-up's item in the whole; `share` is of the budget. */
/** @typedef {{from: number, to: number, arrows?: string, via?: number[][]}} Arc */
/** @typedef {{text: string, items: number[]}} Heading */
/** @typedef {{nodes: Item[], edges: Arc[], options: object, headings: Heading[], outlined?: boolean, foldings: Folding[], key: string}} Picture */
/** @typedef {{column: string, picture: Picture, groups: number[][], legend: string[][]}} Folding */
/** @typedef {{items: number[], named: number, total: number}} Subject As in story/subject.py. */
/** @typedef {{fold: string, whole: boolean}} View As in story/story.py. */

/** @typedef {Record<string, string>} Palette */
/**
 * @typedef {{fill: string, border: string, text: string, width: number, shape: string,
 *   dashed: boolean, ring: boolean, struck: boolean}} Style
 */
/**
 * @typedef {{palettes: Record<string, Palette>, styles: Record<string, Style>,
 *   height: number, font: number, padding: number, sizes: object, closeUp: any, inside: string, outside: string,
 *   valueSign: string}} Theme
 */
/** @typedef {Theme & {palette: Palette}} Look A theme with light or dark chosen. */

/** @typedef {[share: number, label: string]} Share */
/**
 * @typedef {{text: string, used: number, trying: number, marks: Share[], parts: Share[], label: string,
 *   segments?: [share: number, items: number[]][], tried?: number[], kept?: number}} Bar
 */
/** @typedef {{at: number, share: number, text: string, items: number[] | null, lit: boolean}} Cell */
/** @typedef {{label: string, cells: Cell[], slots: number, note: string, budget: string, to_fill: boolean}} Row */
/** @typedef {{prompt: string, right: number[], explanation: string}} Question */
/**
 * @typedef {{act: string, caption: string, states: string, folded: number[], bar?: Bar, line?: string,
 *   arcs?: number[][], badges?: Record<string, string>, rows?: Row[], question?: Question,
 *   guess?: string, legend?: string[][], about?: Subject, changes?: Record<string, number[]>,
 *   proof?: number[], outlines?: Heading[], picture?: number, otherBar?: Bar, names?: number[][],
 *   decision?: [added: number, kind: string, repeat: number]}} Frame
 * A guess's number is text, since it may pass 2^53.
 */
/**
 * @typedef {{step: number, guess?: string, item?: number, runStep?: number, cell?: number[]} & Partial<View>} Place
 * As in story/place.py.
 */
/** @typedef {{place: Place, aside?: Frame[] | null}} Moment A place, with its aside's frames if they are at hand. */
/** @typedef {{data: any[], layout: any}} Figure */
/**
 * @typedef {{id: string, title: string, note: string, picture: Picture, frames: Frame[], legend: string[][],
 *   pseudocode: {name: string, text: string, indent: number}[], code?: boolean,
 *   foldable: boolean, fork?: number, theme: Theme,
 *   proof: import("./proof.js").ProofLine[], pictures: Picture[], terms: import("./terms.js").Term[],
 *   chart?: Figure, guesses?: {total: string, budget: number, within: Figure, search: Figure}}} Story
 */
/**
 * What the page around the player does for it.
 * @typedef {object} Host
 * @property {() => Promise<unknown>} [plotly] Loads the library. Without it there are no charts.
 * @property {(place: Place) => Promise<Moment | null>} aside Fetches a replayed guess, or an explanation.
 * @property {boolean} [explains] Whether a click on an item opens an aside.
 * @property {(item: number) => void} [pick] Hears of clicks on items.
 * @property {(point: string) => void} [point] Hears of clicks in the story's chart.
 * @property {string} [invitation] Follows the caption, and says what those clicks do.
 * @property {(place: Place) => void} [moved]
 * @property {(on: boolean) => void} [projecting]
 * @property {(place: Place, unshared: string[]) => void} [share] `unshared` names what no place holds.
 * @property {(direction: number) => void} [leave] Hears of a step past either end, and then calls `clicker.arrive`.
 * @property {boolean} [paged] Whether PageUp and PageDown leave the story, in place of stepping.
 * @property {number} [firstStep] Where the scene opens. PageUp leaves from there, as it came.
 * @property {Live} [live] Given where the run is told again as its inputs change.
 * @property {boolean} [growing] Whether a search is still adding to the story.
 * @property {{words: string, button: string, answer: () => void}} [prompt] Starts or stops that search.
 */
/**
 * @typedef {object} Live
 * @property {(item: number) => void} [pickByHand] Hears of clicks on items before the run has started.
 * @property {number | null} k Null if the method makes no guesses.
 * @property {(step: number) => void} stepK
 * @property {"" | "kept" | "same graph" | "own graph"} comparing
 * @property {(how: "keep" | "drop" | "same graph" | "own graph") => void} [compare]
 * @property {Frame[] | null} [replay] The frames of the guess that the viewer is in, if the run skips it.
 */

export {};
