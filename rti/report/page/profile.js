// Where the time has gone.
"use strict";

function showProfile(profile, progress = [], chooser = null) {
  if (!profile?.federates.length) return show("profile");
  const part = (share, colour) => html("div", { style: `width: ${100 * share}%; background: var(--${colour})` });
  const bar = (each) => html("div", {
    class: "bar",
    title: `computing ${percent(each.computing)}, rolled back ${percent(each.rolled_back)}, waiting ${percent(each.waiting)}`,
  }, part(each.computing, "computing"), part(each.rolled_back, "undone"));
  const key = (colour, label) => html("span", {}, swatch(`var(--${colour})`), label);
  show("pace");
  if (progress.length > 20) {
    const pace = new Plot("Simulated seconds, over the wall clock", { stepped: false });
    pace.set([{ label: "time", colour: COLOURS[0], times: progress.map(([wall]) => wall), values: progress.map(([, time]) => time) }]);
    show("pace", pace.node);
  }
  show("profile", html("h2", {}, "Where the time goes ", chooser),
    html("ul", {}, profile.advice.map((line) => html("li", {}, line))),
    table([
      ["federate", "", (each) => each.name],
      ["", "wide", bar],
      ["computing", "number", (each) => percent(each.computing)],
      ["critical path", "number", (each) => percent(each.critical)],
    ], profile.federates),
    html("div", { class: "legend faint" }, key("computing", "computing"), key("undone", "rolled back"), key("waiting", "waiting")));
}

function showProfileOf(runs, chosen = 0) {
  const profiled = runs.filter((run) => run.result.profile);
  if (profiled.length === 0) return;
  const chooser = runs.length > 1 && html("select", { "aria-label": "run", change: (event) => showProfileOf(runs, event.target.selectedIndex) },
    profiled.map((run, index) => html("option", index === chosen ? { selected: "" } : {}, labelOf(run, runs))));
  showProfile(profiled[chosen].result.profile, profiled[chosen].progress, chooser);
}
