// A story's chart, which takes the graph's place.

import { element } from "../common/dom.js";
import { CHART_CONFIG, coloured } from "./charts.js";

export class Plot {
  constructor() {
    this.root = element("div.ssg-plot", { role: "img", hidden: "" });
    this.observer = new ResizeObserver(
      () => this.root.data && this.root.offsetParent && Plotly.Plots.resize(this.root),
    );
    this.observer.observe(this.root);
  }

  /**
   * @param {import("./types.js").Story} story
   * @param {import("./types.js").Look} look
   * @param {import("./types.js").Host} host
   */
  async show({ chart, title }, look, host) {
    const { root } = this;
    root.hidden = !chart;
    if (!chart) return;
    root.setAttribute("aria-label", title);
    await host.plotly?.();
    if (!root.isConnected) return;
    const { data, layout } = coloured(chart, look);
    Plotly.react(root, data, layout, CHART_CONFIG);
    root.removeAllListeners("plotly_click");
    root.on("plotly_click", (/** @type {{points: {customdata?: string}[]}} */ { points }) => {
      if (points[0].customdata) host.point?.(points[0].customdata);
    });
  }

  destroy() {
    this.observer.disconnect();
    if (this.root.data) Plotly.purge(this.root);
  }
}
