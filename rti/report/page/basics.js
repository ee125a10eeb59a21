// What all parts of the page use. A user's text only ever becomes a text node or a title.
"use strict";

const COLOURS = ["#2a6fdb", "#e8833a", "#1a9c6b", "#c8354a", "#8a5cd6", "#1aa3b8", "#b8941a", "#d65ca8"];
const SVG = "http://www.w3.org/2000/svg";

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    typeof value === "function" ? node.addEventListener(name, value) : node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);

// A table that is drawn again stays where it was scrolled to.
function show(id, ...children) {
  const node = document.getElementById(id);
  const scrolled = node.querySelector(".scroll")?.scrollTop;
  node.replaceChildren();
  fill(node, {}, children);
  if (scrolled) node.querySelector(".scroll")?.scrollTo(0, scrolled);
}

function figure(value, digits = 6) {
  if (value == null) return "unknown";
  if (Array.isArray(value)) {
    return `[${value.slice(0, 6).map((each) => figure(each, 4)).join(", ")}${value.length > 6 ? ", …" : ""}]`;
  }
  if (typeof value !== "number") return String(value);
  if (Number.isSafeInteger(value)) return value.toLocaleString("en-US");
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size < 1e-4 || size >= 1e15 ? rounded.toExponential() : rounded.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

const percent = (share) => `${Math.round(100 * share)}%`;
const swatch = (colour) => html("span", { class: "swatch", style: `background: ${colour}` });

// A column is [heading, class, what a row shows there].
function table(columns, rows, classOf = () => "") {
  const cell = (kind, content) =>
    html("td", typeof content === "string" ? { class: kind, title: content } : { class: kind }, content);
  return html("div", { class: "scroll" }, html("table", {},
    html("tr", {}, columns.map(([heading, kind]) => html("th", { class: kind, title: heading }, heading))),
    rows.map((row, index) =>
      html("tr", { class: classOf(row) }, columns.map(([, kind, of]) => cell(kind, of(row, index)))))));
}

// The last parts of its folder that tell it from the others.
function labelOf(run, runs) {
  const tail = (each, parts) => each.folder.replace(/\/+$/, "").split("/").slice(-parts).join("/");
  let parts = 1;
  while (parts < 4 && runs.some((other) => other !== run && tail(other, parts) === tail(run, parts))) ++parts;
  return tail(run, parts);
}
