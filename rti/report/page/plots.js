// Plots of series, drawn by dygraphs. It is given no text of the user's, which it would take for HTML.
"use strict";

const MOST_LINES = 16;

class Plot {
  #graph;
  #lines = [];
  #canvas = html("div", { class: "plot" });
  #legend = html("div", { class: "legend" });

  // Only those that come into view are drawn, since a page may have hundreds.
  constructor(title, { stepped = true, unit = "s" } = {}) {
    this.node = html("div", {}, html("h3", {}, title), this.#canvas, this.#legend);
    const watcher = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      watcher.disconnect();
      this.#graph = new Dygraph(this.#canvas, this.#rows(), {
        ...this.#options(), stepPlot: stepped, connectSeparatedPoints: true, legend: "never", yRangePad: 10,
        gridLineColor: "rgba(128, 136, 150, .3)", axisLineColor: "rgba(128, 136, 150, .6)", highlightCircleSize: 0,
        axes: {
          x: { drawGrid: false, pixelsPerLabel: 80, axisLabelWidth: 90, axisLabelFormatter: (time) => `${figure(time, 8)} ${unit}` },
          y: { axisLabelWidth: 58, axisLabelFormatter: (value) => figure(value) },
        },
        highlightCallback: (event, time) => this.#showLegend(time),
        unhighlightCallback: () => this.#showLegend(),
      });
      this.node.plot = this.#graph;
    }, { rootMargin: "400px" });
    watcher.observe(this.#canvas);
  }

  // A line has a label, a colour, and its times and values.
  set(lines) {
    this.#lines = lines;
    this.#graph?.updateOptions({ file: this.#rows(), ...this.#options() });
    this.#showLegend();
  }

  #options() {
    const series = Object.fromEntries(this.#lines.map((line, index) => [
      `s${index}`, { color: line.colour, strokeWidth: line.times.length > 1500 ? 1 : 1.6, drawPoints: line.times.length < 3, pointSize: 3 },
    ]));
    return { labels: ["time", ...Object.keys(series)], series };
  }

  #rows() {
    const rows = this.#lines.flatMap((line, column) => line.times.map((time, index) => {
      const row = [time, ...this.#lines.map(() => null)];
      row[column + 1] = line.values[index];
      return row;
    }));
    return rows.sort((one, other) => one[0] - other[0]);
  }

  #showLegend(time) {
    const hovers = time !== undefined;
    const valueOf = (line) => figure(line.values[line.times.findLastIndex((each) => each <= time)]);
    const entry = (line) => html("span", { class: "label" }, swatch(line.colour), line.label, hovers && !line.pooled && ` ${valueOf(line)}`);
    this.#legend.replaceChildren();
    fill(this.#legend, {}, [
      hovers && html("span", { class: "faint" }, `at ${figure(time, 9)} s`),
      (hovers || this.#lines.length > 1) && this.#lines.map(entry),
    ]);
  }
}

const plots = new Map();

// With several runs, a line's colour is its run's.
function linesByName(runs) {
  const all = new Map();
  for (const run of runs) {
    for (const { name, lines, others } of run.plots ?? []) {
      const own = runs.length === 1
        ? lines.map((line, index) => ({ ...line, colour: COLOURS[index] }))
        : lines.slice(0, MOST_LINES / Math.min(runs.length, 8)).map((line) => ({
          ...line, colour: COLOURS[run.colour],
          label: labelOf(run, runs) + (run.settings.length ? ` (${run.settings.join(", ")})` : "") + (lines.length > 1 ? ` ${line.label}` : ""),
        }));
      if (others && runs.length === 1) own.unshift({ ...others, colour: "#b9bfcb", pooled: true });
      if (own.length > 0) all.set(name, [...(all.get(name) ?? []), ...own]);
    }
  }
  return all;
}

function showPlots({ runs }) {
  const all = linesByName(runs);
  if (all.size === 0) return;
  if (plots.size === 0) {
    show("plots", html("h2", {}, "Recorded ", html("span", { class: "faint small" }, "Drag to zoom, and double-click to go back.")),
      html("div", { class: "grid" }));
  }
  for (const [name, lines] of all) {
    if (!plots.has(name)) document.querySelector("#plots .grid").append(plots.set(name, new Plot(name)).get(name).node);
    plots.get(name).set(lines);
  }
}
