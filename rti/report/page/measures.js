// The heading, the measures, and several runs side by side.
"use strict";

const ENDINGS = new Map([
  ["stopped", "The stop condition holds at"], ["until", "It ran until"], ["quiescent", "Nothing was left to do after"],
  ["interrupted", "It was interrupted at"], ["failed", "It failed at"], ["running", "It had reached"], ["killed", "It had reached"],
]);

function showHeading(name, state, ...facts) {
  document.title = `${name} · Tactus`;
  show("heading", html("h1", {}, name), html("span", { class: `pill ${state}` }, state),
    html("p", { class: "faint" }, facts.filter(Boolean).join(" · ")));
}

function showOutcome({ runs, count }) {
  const [{ name, seed, started, result }] = runs;
  if (count > 1) {
    const unfinished = ["failed", "interrupted", "killed", "running"].map((status) => [runs.filter((run) => run.result.status === status).length, status]);
    return showHeading(name, `${count} runs`, `Started ${started}`, ...unfinished.map(([many, status]) => many && `${many} ${status}`));
  }
  const { stats } = result;
  showHeading(name, result.status, `${ENDINGS.get(result.status)} ${figure(result.time, 12)} s`,
    stats && `${figure(stats.events)} events under ${result.sync} in ${figure(stats.wall_seconds, 3)} s`,
    `seed ${seed}`, result.digest && `digest ${result.digest}`, started);
  show("troubles", result.error && html("p", { class: "error" }, result.error),
    result.why_not_repeatable && html("p", {}, `Not repeatable: ${result.why_not_repeatable}`),
    (result.warnings ?? []).map((warning) => html("p", {}, `Warning: ${warning}`)));
}

function showMeasures({ runs, count }) {
  if (count > 1) return;
  const measures = new Map(Object.entries(runs[0].result.measures ?? {}));
  const intervals = new Map(Object.entries(runs[0].intervals));
  const widths = new Set(intervals.values());
  show("measures", [...measures].filter(([name]) => !widths.has(name)).map(([name, value]) =>
    html("div", { class: "measure", title: JSON.stringify(value) },
      html("div", { class: "faint label" }, name), html("b", {}, figure(value)),
      intervals.has(name) && ` ± ${figure(measures.get(intervals.get(name)), 3)}`)));
}

const lastPart = (key) => key.split(".").at(-1);

// Each row is a mean and its interval, all on one axis.
function intervalPlot(name, rows, keys) {
  const known = rows.filter((row) => row.mean != null);
  const least = known.reduce((bound, row) => Math.min(bound, row.low ?? row.mean), Infinity);
  const most = known.reduce((bound, row) => Math.max(bound, row.high ?? row.mean), -Infinity);
  const place = (value) => (most > least ? (100 * (value - least)) / (most - least) : 50);
  const picture = (row) => html("div", { class: "axis" },
    row.low != null && html("div", { class: "whisker", style: `left: ${place(row.low)}%; right: ${100 - place(row.high)}%` }),
    row.mean != null && html("div", { class: "dot", style: `left: ${place(row.mean)}%` }));
  return html("div", {}, html("h3", {}, name === "(time)" ? "end time, in seconds" : name), table([
    ...keys.map((key) => [keys.some((other) => other !== key && lastPart(other) === lastPart(key)) ? key : lastPart(key), "", (row) => String(row.settings[key])]),
    ["", "wide", picture],
    ["mean", "number", (row) => figure(row.mean, 5)],
    ["95%", "number faint", (row) => (row.half_width == null ? "" : `± ${figure(row.half_width, 2)}`)],
    ["runs", "number faint", (row) => String(row.runs)],
  ], rows));
}

function showSweep({ summary, keys, count }) {
  if (count === 1) return;
  const measures = new Map();
  for (const row of summary) measures.has(row.measure) ? measures.get(row.measure).push(row) : measures.set(row.measure, [row]);
  if (measures.size > 1 && measures.get("(time)")?.every((row, _, [first]) => row.mean === first.mean && !row.half_width)) measures.delete("(time)");
  show("sweep", html("h2", {}, keys.length ? `Measures by ${keys.join(", ")}` : "Measures over the replications"),
    html("div", { class: "grid" }, [...measures].map(([name, rows]) => intervalPlot(name, rows, keys))));
}

function showRuns({ runs, keys, count }) {
  if (count === 1) return;
  const names = new Set(runs.flatMap((run) => Object.keys(run.result.measures ?? {})));
  const measure = (run, name) => new Map(Object.entries(run.result.measures ?? {})).get(name);
  const outcome = ({ result }) => html("span", { class: result.error ? "error" : "", title: result.error ?? "" }, result.status);
  show("runs", html("h2", {}, runs.length < count ? `The first ${runs.length} runs` : "Runs"), table([
    ["run", "", (run) => html("span", { title: run.folder }, run.plots && swatch(COLOURS[run.colour]), labelOf(run, runs))],
    ...keys.map((key, index) => [key, "", (run) => run.settings[index]]),
    ["seed", "", (run) => run.seed],
    ["status", "", outcome],
    ["time", "number", (run) => figure(run.result.time)],
    ...[...names].map((name) => [name, "number", (run) => figure(measure(run, name))]),
    ["wall s", "number", (run) => figure(run.result.stats?.wall_seconds, 3)],
    ...(runs.some((run) => run.result.digest) ? [["digest", "faint", (run) => run.result.digest ?? ""]] : []),
  ], runs, () => "ruled"));
}
