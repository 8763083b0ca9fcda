// Projector mode: the player fills the screen.

const HANDOVER_MILLISECONDS = 3000;

export class Projector {
  /**
   * @param {HTMLElement} root The player's.
   * @param {(on: boolean) => void} onChange
   * @param {AbortSignal} signal
   */
  constructor(root, onChange, signal) {
    this.root = root;
    this.onChange = onChange;
    this.on = false;
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.set(false), {
      signal,
    });
    // A player that is replaced, as after a restart of the server, leaves the full screen to the next one.
    signal.addEventListener(
      "abort",
      () => this.on && setTimeout(() => this.#leaveIfAlone(), HANDOVER_MILLISECONDS),
    );
  }

  /** @param {boolean} on */
  set(on) {
    if (on === this.on) return;
    this.on = on;
    this.root.classList.toggle("ssg-projector", on);
    // The top layer lifts it over the page even where the browser refuses the full screen.
    this.root.popover = on ? "manual" : null;
    if (on) {
      this.root.showPopover();
      if (navigator.userActivation?.isActive)
        document.documentElement.requestFullscreen?.().then(
          () => this.#raise(),
          () => {},
        );
    } else if (document.fullscreenElement) document.exitFullscreen();
    this.root.focus({ preventScroll: true });
    this.onChange(on);
  }

  #raise() {
    if (!this.on || !this.root.isConnected) return;
    this.root.hidePopover();
    this.root.showPopover();
    this.root.focus({ preventScroll: true });
  }

  #leaveIfAlone() {
    if (!document.querySelector(".ssg-projector")) this.set(false);
  }
}
