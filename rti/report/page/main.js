// Shows the findings that the page holds, or else follows the run that serves it.
"use strict";

function showFindings(findings) {
  for (const part of [showOutcome, showMeasures, showSweep, showPlots, showRuns]) part(findings);
  showProfileOf(findings.runs);
  showGraph(findings.graph, findings.runs[0].result.profile);
}

const held = JSON.parse(document.getElementById("findings").textContent);
held ? showFindings(held) : follow(showFindings);
