// The federation's graph. The layout is by stress majorization (Gansner, Koren and North, "Graph Drawing
// by Stress Majorization"), from a fixed start, so that it is the same every time.
"use strict";

const WIDTH = 560;
const MOST_LAID_OUT = 400;
const MOST_NAMED = 24;
const MOST_EDGES = 3000;

function hopsBetween(count, edges) {
  const neighbours = Array.from({ length: count }, () => []);
  for (const { from, to } of edges) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const hops = neighbours.map((_, first) => {
    const row = new Array(count).fill(-1);
    row[first] = 0;
    for (const queue = [first]; queue.length > 0;) {
      const here = queue.shift();
      for (const there of neighbours[here]) {
        if (row[there] >= 0) continue;
        row[there] = row[here] + 1;
        queue.push(there);
      }
    }
    return row;
  });
  const apart = 1 + Math.max(...hops.map((row) => Math.max(...row))) / 2;
  return hops.map((row) => row.map((each) => (each < 0 ? apart : each)));
}

// The start is each one's difference in hops from two far pairs, which unfolds rings and chains.
function startFrom(hops) {
  const furthest = (score) => hops.reduce((best, _, index) => (score(index) > score(best) ? index : best), 0);
  const a = furthest((each) => hops[0][each]);
  const b = furthest((each) => hops[a][each]);
  const c = furthest((each) => Math.min(hops[a][each], hops[b][each]));
  const d = furthest((each) => hops[c][each] + Math.min(hops[a][each], hops[b][each]) / 2);
  return hops.map((row, index) => [
    row[a] - row[b] + Math.cos(2.4 * index) / 2, row[c] - row[d] + Math.sin(2.4 * index) / 2,
  ]);
}

function layOut(count, edges) {
  if (count > MOST_LAID_OUT) {
    return Array.from({ length: count }, (_, index) => [Math.cos, Math.sin].map((of) => Math.sqrt(index) * of(2.4 * index)));
  }
  const hops = hopsBetween(count, edges);
  const places = startFrom(hops);
  for (let round = 0; round < 120 && count > 1; ++round) {
    places.forEach(([x, y], one) => {
      let [sumX, sumY, weights] = [0, 0, 0];
      places.forEach(([otherX, otherY], other) => {
        if (other === one) return;
        const wanted = hops[one][other];
        const stretch = wanted / (Math.hypot(x - otherX, y - otherY) || 1e-9);
        sumX += (otherX + (x - otherX) * stretch) / wanted ** 2;
        sumY += (otherY + (y - otherY) * stretch) / wanted ** 2;
        weights += 1 / wanted ** 2;
      });
      places[one] = [sumX / weights, sumY / weights];
    });
  }
  return places;
}

// Turns the longest way across, and scales it to the picture. Returns the height too.
function fit(places, margin) {
  const mean = (of) => places.reduce((sum, place) => sum + of(place), 0) / places.length;
  const [meanX, meanY] = [mean(([x]) => x), mean(([, y]) => y)];
  const angle = Math.atan2(2 * mean(([x, y]) => (x - meanX) * (y - meanY)), mean(([x, y]) => (x - meanX) ** 2 - (y - meanY) ** 2)) / 2;
  const turned = places.map(([x, y]) => [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)]);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => [Math.min, Math.max].map((of) => of(...turned.map((place) => place[axis]))));
  const scale = Math.min((WIDTH - 2 * margin) / (right - left), 420 / (bottom - top), 260);
  return [turned.map(([x, y]) => [WIDTH / 2 + (x - (left + right) / 2) * scale, 50 + (y - top) * scale]), 100 + (bottom - top) * scale];
}

function drawEdge(edge, nodes, places, radius, { named, limiting, bends }) {
  const [[x1, y1], [x2, y2]] = [places[edge.from], places[edge.to]];
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  const bend = bends ? Math.min(0.2, 40 / length) : 0;
  const [viaX, viaY] = [(x1 + x2) / 2 + (y2 - y1) * bend, (y1 + y2) / 2 - (x2 - x1) * bend];
  const short = (x, y) => {
    const share = (radius + 2) / (Math.hypot(viaX - x, viaY - y) || 1);
    return `${x + (viaX - x) * share} ${y + (viaY - y) * share}`;
  };
  const loops = edge.from === edge.to;
  const d = loops ? `M ${x1 - radius} ${y1 - radius / 2} c ${-2 * radius} ${-3 * radius} ${4 * radius} ${-3 * radius} ${2 * radius} 0`
    : `M ${short(x1, y1)} Q ${viaX} ${viaY} ${short(x2, y2)}`;
  const facts = `${edge.topics.join(", ")} · ${figure(edge.lookahead)} s`;
  return [
    svg("path", { d, class: `edge ${limiting ? "limiting" : ""} ${edge.lookahead ? "" : "instant"}`, opacity: named || limiting ? 1 : 0.55, "marker-end": "url(#arrow)" },
      svg("title", {}, `${nodes[edge.from].name} → ${nodes[edge.to].name}: ${facts}`)),
    named && svg("text", { x: viaX, y: loops ? y1 - 3.4 * radius : viaY + (bends ? 0 : 13), class: "note" }, clipped(facts, 30)),
  ];
}

const clipped = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

const counted = (count, one, many) => `${figure(count)} ${count === 1 ? one : many}`;

let graphPlaces;

function showGraph({ nodes, edges }, profile) {
  if (!nodes) return;
  const few = nodes.length <= MOST_NAMED;
  const radius = few ? 11 : Math.max(2.5, 55 / Math.sqrt(nodes.length));
  const [places, height] = (graphPlaces ??= fit(layOut(nodes.length, edges), few ? 80 : 40));
  const critical = new Map();
  for (const each of profile?.federates ?? []) {
    const name = each.name.replace(/\[\d+\]$/, "");
    critical.set(name, (critical.get(name) ?? 0) + each.critical);
  }
  const dominates = (node) => nodes.length > 1 && critical.get(node.name) >= Math.min(0.6, Math.max(0.15, 2 / nodes.length));
  const link = profile?.limiting_link;
  const limits = (edge) => link?.to_blame && nodes[edge.from].name === link.from && nodes[edge.to].name === link.to;
  const pairs = new Set(edges.map(({ from, to }) => `${from} ${to}`));
  const drawn = edges.filter((edge, index) => index < MOST_EDGES || limits(edge)).map((edge) => drawEdge(edge, nodes, places, radius,
    { named: few && edges.length <= 10, limiting: limits(edge), bends: pairs.has(`${edge.to} ${edge.from}`) }));
  const nameOf = (node) => node.name + (node.count > 1 ? ` × ${node.count}` : "");
  const arrow = few ? 9 : 5;
  show("graph", html("h2", {}, "Federation ", html("span", { class: "faint small" },
    `${counted(nodes.reduce((sum, node) => sum + node.count, 0), "process", "processes")}, ${counted(edges.length, "link", "links")}`)),
  svg("svg", { viewBox: `0 0 ${WIDTH} ${height}`, style: `max-height: ${1.1 * height}px`, role: "img", "aria-label": "The federates and their links" },
    svg("marker", { id: "arrow", viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: arrow, markerHeight: arrow, markerUnits: "userSpaceOnUse", orient: "auto" },
      svg("path", { d: "M0 1 L10 5 L0 9 z", fill: "var(--faint)" })),
    drawn.map(([path]) => path), drawn.map(([, text]) => text),
    nodes.map((node, index) => svg("circle", { cx: places[index][0], cy: places[index][1], r: radius, class: `node ${dominates(node) ? "critical" : ""}` },
      svg("title", {}, `${nameOf(node)} (${node.kind})`))),
    nodes.map((node, index) => (few || dominates(node)) &&
      svg("text", { x: places[index][0], y: places[index][1] + (places[index][1] < height / 2 - 1 ? -1 : 1) * (radius + 12) }, clipped(nameOf(node), 24)))),
  edges.length > 0 && html("p", { class: "faint small" }, "Red is what limits the run most. A dashed link has no lookahead. Point at a federate or a link for more."));
}
