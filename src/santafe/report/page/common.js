"use strict";
// Every table is there without scripts. They add plots, sorting, downloads and the explorer.
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function make(tag, attributes = {}, text = "") {
  const svg = ["svg", "path", "text", "circle"].includes(tag);
  const node = svg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

// So that 2 comes before 10.
const inNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;

// A copy of the link that the board's table has for this method.
function methodLink(name, within) {
  const link = all("td a.method", within.closest("details")).find((each) => each.textContent === name);
  return link?.cloneNode(true) ?? name;
}

function readable(value) {
  const size = Math.abs(value);
  if (size >= 999.5 && size < 1e7) return Math.round(value).toLocaleString("en");
  const short = Number(value.toPrecision(3));
  return size && (size < 1e-4 || size >= 1e7) ? short.toExponential() : String(short);
}

function ticks(low, high, count) {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = [1, 2, 5, 10].map((m) => m * power).find((s) => (high - low) / s <= count);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(14)));
}
