// A story's chart, which takes the graph's place.

import { element } from "../common/dom.js";
import { CHART_CONFIG, coloured } from "./charts.js";

export class Plot {
  constructor() {
    this.paper = element("div", { role: "img" });
    this.root = element("div.ssg-plot", { hidden: "" }, this.paper);
    this.observer = new ResizeObserver(
      () => this.paper.data && this.paper.offsetParent && Plotly.Plots.resize(this.paper),
    );
    this.observer.observe(this.paper);
  }

  /**
   * @param {import("./types.js").Story} story
   * @param {import("./types.js").Look} look
   * @param {import("./types.js").Host} host
   */
  async show({ chart, title }, look, host) {
    const { paper } = this;
    this.root.hidden = !chart;
    if (!chart) return;
    paper.setAttribute("aria-label", title);
    paper.style.minWidth = `${chart.layout.meta?.minWidth ?? 0}px`; // on a phone, a wide table scrolls
    await host.plotly?.();
    if (!paper.isConnected) return;
    const { data, layout } = coloured(chart, look);
    Plotly.react(paper, data, layout, CHART_CONFIG);
    paper.removeAllListeners("plotly_click");
    paper.on("plotly_click", (/** @type {{points: {customdata?: string}[]}} */ { points }) => {
      if (points[0].customdata) host.point?.(points[0].customdata);
    });
  }

  destroy() {
    this.observer.disconnect();
    if (this.paper.data) Plotly.purge(this.paper);
  }
}
