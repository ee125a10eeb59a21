// The page of a run that is going on: its controls, and who waits for whom.
"use strict";

const BETWEEN_LOOKS = 500;

async function call(path, body) {
  const headers = { "X-Tactus-Token": location.hash.slice(1) };
  const response = await fetch(path, body === undefined ? { headers } : { headers, method: "POST", body });
  if (!response.ok) throw Object.assign(new Error(await response.text()), { status: response.status });
  return response.json();
}

const controls = {};

function makeControls() {
  const by = html("input", { id: "by", placeholder: "one instant", "aria-label": "The length of a step, such as 10 s" });
  for (const name of ["Pause", "Step", "Continue", "Stop"]) {
    const id = name.toLowerCase();
    const click = async () => {
      if (id === "stop" && !confirm("End the run, with its measures so far?")) return;
      try {
        const status = await call(`/${id}`, id === "step" ? by.value.trim() : "");
        show("notice");
        if (status) showStatus(status);
      } catch (error) {
        show("notice", error.message);
      }
    };
    controls[id] = html("button", { id, click }, name);
  }
  show("controls", controls.pause, controls.continue, controls.step, by, controls.stop);
}

function showStatus(status) {
  const { state } = status;
  document.getElementById("controls").hidden = false;
  controls.pause.disabled = state !== "running" && state !== "starting";
  controls.step.disabled = state !== "paused";
  controls.continue.disabled = state !== "paused" && state !== "pausing";
  showHeading(status.federation, state,
    `At ${figure(status.time, 12)} s${status.until == null ? "" : ` of ${figure(status.until, 12)} s`}`,
    ...status.holding.map((condition) => `${condition} holds`), `under ${status.sync}`, `${Math.round(status.wall_seconds)} s on the wall clock`);
  const stands = status.standstill_seconds >= 1 && status.chain.length > 0;
  const holder = stands && status.chain.at(-1).name;
  const rows = [...status.federates].sort((one, other) => (other.name === holder) - (one.name === holder));
  const time = (value) => (value == null ? "–" : figure(value, 9));
  show("status", html("h2", {}, stands ? `Time has stood still for ${Math.floor(status.standstill_seconds)} s` : "Federates"),
    stands && html("ul", {}, status.chain.slice(-6).map((link) => html("li", {}, `${link.text}.`))),
    table([
      ["federate", "", (each) => each.name], ["state", "", (each) => each.state],
      ["waits for", "", (each) => each.waits_for ?? ""],
      ...["time", "next", "lookahead", "queued", "inbound", "calls"].map((key) => [key, "number", (each) => time(each[key])]),
    ], rows, (each) => (each.name === holder ? "ruled holder" : "ruled")));
}

// The findings are long, so they are fetched only when time has moved.
async function follow(showFindings) {
  makeControls();
  for (let shownAt, findings; ; await new Promise((done) => setTimeout(done, BETWEEN_LOOKS))) {
    try {
      const status = await call("/status");
      if (status) showStatus(status);
      if (!status || `${status.time} ${status.state}` !== shownAt) findings = await call("/findings");
      shownAt = status && `${status.time} ${status.state}`;
      if (!status && findings.runs[0].result.status !== "running") {
        show("status");
        document.getElementById("controls").hidden = true;
        return showFindings(findings);
      }
      showPlots(findings);
      showProfile(status?.profile);
      showGraph(findings.graph, status?.profile);
    } catch (error) {
      if (error.status === 503) continue;
      document.getElementById("controls").hidden = true;
      return show("notice", error.status ? error.message : "The run is no longer served. `tactus report` shows how it ended.");
    }
  }
}
