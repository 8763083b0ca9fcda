// Stepping, and going on into the next story. Presses that come while that is on its way are kept.

export class Clicker {
  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    /** @type {(() => void)[] | null} */
    this.waiting = null;
  }

  /** @param {number} direction What an arrow key does. */
  step(direction) {
    if (this.waiting) return void this.waiting.push(() => this.step(direction));
    const { player } = this;
    const { timeline } = player;
    player.pause();
    if (timeline.frames[timeline.step + direction]) player.go(timeline.step + direction);
    else if (player.host.leave) this.leave(direction);
    else if (timeline.aside && direction > 0) player.leaveAside();
  }

  /** @param {number} direction What a clicker sends. */
  page(direction) {
    if (this.waiting) return void this.waiting.push(() => this.page(direction));
    const { host, timeline } = this.player;
    const atFirst = timeline.step === Math.min(host.firstStep ?? 0, timeline.frames.length - 1);
    if (host.paged || (host.leave && direction < 0 && atFirst)) this.leave(direction);
    else this.step(direction);
  }

  /** @param {number} direction To the next story, or the one before. */
  leave(direction) {
    if (this.waiting) return void this.waiting.push(() => this.leave(direction));
    if (!this.player.host.leave) return;
    this.wait();
    this.player.host.leave(direction);
  }

  /** Keeps all presses until `arrive`. */
  wait() {
    this.waiting = [];
  }

  /** Says that the host has dealt with `leave`, so that the presses since then can be played. */
  arrive() {
    const presses = this.waiting ?? [];
    this.waiting = null;
    for (const press of presses) press();
  }
}
