"use strict";
// The page is complete without this script. It adds sorting, downloads, choices and the explorer.
const live = JSON.parse(document.getElementById("live-data").textContent);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function make(tag, attributes = {}, text = "") {
  const svg = ["svg", "path", "text", "circle"].includes(tag);
  const node = svg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

function readable(value) {
  const size = Math.abs(value);
  if (size >= 999.5 && size < 1e7) return Math.round(value).toLocaleString("en");
  const short = Number(value.toPrecision(3));
  return size && (size < 1e-4 || size >= 1e7) ? short.toExponential() : String(short);
}

// Tables

function sortRows(table, column, descending, key = (value) => value) {
  const valueOf = (row) => {
    const cell = row.cells[column];
    return cell.dataset.v ? key(Number(cell.dataset.v)) : cell.textContent;
  };
  const rows = [...table.tBodies[0].rows].sort((first, second) => {
    const [a, b] = [valueOf(first), valueOf(second)];
    if (a === "" || b === "") return (a === "") - (b === "");
    return (a < b ? -1 : a > b ? 1 : 0) * (descending ? -1 : 1);
  });
  table.tBodies[0].append(...rows);
  all("th", table).forEach((head) => head.removeAttribute("aria-sort"));
  all("th", table)[column].setAttribute("aria-sort", descending ? "descending" : "ascending");
}

function makeSortable(table) {
  all("th", table).forEach((head, column) => {
    const button = make("button", { type: "button" }, head.textContent);
    button.onclick = () => sortRows(table, column, head.getAttribute("aria-sort") === "ascending");
    head.replaceChildren(button);
  });
}

function asCsv(table) {
  // A spreadsheet would run text that starts with = + - or @ as a formula.
  const text = (cell) => `"${cell.textContent.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  const line = (row) => [...row.cells].map((cell) => cell.dataset.v ?? text(cell)).join(",");
  return [...table.rows].map(line).join("\n") + "\n";
}

for (const box of all(".table")) {
  makeSortable(box.querySelector("table"));
  const button = make("button", { type: "button", class: "download" }, "CSV");
  button.onclick = () => {
    const file = new Blob([asCsv(box.querySelector("table"))], { type: "text/csv" });
    make("a", { href: URL.createObjectURL(file), download: `${box.dataset.name}.csv` }).click();
  };
  box.querySelector(".caption").append(button);
}

// A leaderboard by another metric or horizon

function chosenTable(original, scores, metric) {
  const table = make("table");
  const heads = ["method", "forecast", "status", metric, "95% from", "95% to", "lowest seed", "highest seed"];
  table.createTHead().insertRow().append(...heads.map((head) => make("th", { scope: "col" }, head)));
  const body = table.createTBody();
  for (const source of original.tBodies[0].rows) {
    const values = scores?.[source.cells[0].textContent] ?? Array(5).fill(null);
    body.insertRow().append(
      ...[...source.cells].slice(0, 3).map((cell) => cell.cloneNode(true)),
      ...values.map((value) => (value === null ? make("td") : make("td", { "data-v": value }, readable(value)))),
    );
  }
  makeSortable(table);
  sortRows(table, 3, metric === "VPT", (value) => (metric === "coverage" ? Math.abs(value - 0.95) : value));
  return table;
}

for (const task of all(".task").filter((task) => task.dataset.task in live)) {
  const data = live[task.dataset.task];
  const original = task.querySelector("table");
  const caption = task.querySelector(".caption").firstChild;
  const [metric, horizon] = all("select", task);
  metric.onchange = horizon.onchange = () => {
    const untouched = metric.selectedIndex === 0 && Number(horizon.value) === data.horizon;
    const scores = data.scores[`${metric.value} ${horizon.value}`];
    task.querySelector("table").replaceWith(untouched ? original : chosenTable(original, scores, metric.value));
    caption.textContent = `Steps 1 to ${horizon.value}.`;
  };
}

// The forecast explorer

function ticks(low, high, count) {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = [1, 2, 5, 10].map((m) => m * power).find((s) => (high - low) / s <= count);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(14)));
}

const timeText = (time) => (typeof time === "string" ? time.replace("T", " ") : String(Number(time.toPrecision(10))));

function positionTicks(first, last, width) {
  return ticks(first, last, width / 90).filter(Number.isInteger).map((x) => [x, x]);
}

// As many of the points' own times as there is room for.
function timeTicks(view, width) {
  const texts = view.times.map(timeText);
  const room = 7 * Math.max(...texts.map((text) => text.length)) + 30;
  const span = view.x.at(-1) - view.x[0] + 1;
  const chosen = [];
  view.x.forEach((x, i) => {
    const place = ((x - view.x[0] + 0.5) / span) * width;
    const free = !chosen.length || ((x - chosen.at(-1)[0]) / span) * width >= room;
    if (free && (width - place > room / 2 - 25 || !chosen.length)) chosen.push([x, texts[i]]);
  });
  return chosen;
}

function drawForecasts(svg, data, view, methods, bands) {
  const { width, height } = svg.getBoundingClientRect();
  const [left, right, top, bottom] = [64, width - 14, 8, height - 40];
  // The axis follows the truth, and a little of the rest, so one runaway forecast cannot flatten it.
  const span = Math.max(...view.truth) - Math.min(...view.truth) || Math.abs(view.truth[0]) || 1;
  const [low, high] = [Math.min(...view.truth) - 0.3 * span, Math.max(...view.truth) + 0.3 * span];
  const [first, last] = [view.x[0] - 0.5, view.x.at(-1) + 0.5];
  const px = (x) => left + ((x - first) / (last - first)) * (right - left);
  const py = (y) => bottom - ((Math.min(Math.max(y, low), high) - low) / (high - low)) * (bottom - top);
  const points = (values) => values.map((y, i) => `${px(view.x[i])},${py(y)}`);
  const label = (text, x, y, anchor, more) => make("text", { x, y, "text-anchor": anchor, ...more }, text);

  svg.replaceChildren();
  for (const y of ticks(low, high, 7)) {
    svg.append(make("path", { d: `M${left},${py(y)}H${right}`, stroke: "#e6eaee" }), label(y, left - 6, py(y) + 4, "end"));
  }
  for (const [x, text] of view.times ? timeTicks(view, right - left) : positionTicks(first, last, width)) {
    svg.append(label(text, px(x), bottom + 16, "middle"));
  }
  const axis = view.times ? `time in ${data.dataset.label}` : `position in ${data.dataset.label} (${data.dataset.unit})`;
  svg.append(
    label(axis, (left + right) / 2, height - 4, "middle"),
    label(data.dataset.channel, -(top + bottom) / 2, 12, "middle", { transform: "rotate(-90)" }),
  );
  for (const name of methods) {
    const [mean, sd] = view.methods[name];
    const { colour, dashes } = data.methods[name];
    if (bands && sd) {
      const edge = (sign) => points(mean.map((m, i) => m + sign * 1.96 * sd[i]));
      svg.append(make("path", { class: "band", d: `M${[...edge(1), ...edge(-1).reverse()].join("L")}Z`, fill: colour, opacity: 0.18 }));
    }
    const stroke = { stroke: colour, "stroke-width": 1.8, "stroke-dasharray": dashes.join(" "), fill: "none" };
    svg.append(make("path", { class: "forecast", d: `M${points(mean).join("L")}`, ...stroke }));
  }
  svg.append(make("path", { class: "truth", d: `M${points(view.truth).join("L")}`, stroke: "#222", "stroke-width": 0.8, fill: "none" }));
  svg.append(...view.truth.map((y, i) => make("circle", { cx: px(view.x[i]), cy: py(y), r: 1.6 })));
}

function startExplorer(explorer) {
  const [task, origin] = all("select", explorer);
  const choices = explorer.querySelector("fieldset div");
  const draw = () => {
    const data = live[task.value];
    const methods = all(":checked", choices).map((box) => box.value);
    const bands = explorer.querySelector("[name=bands]").checked;
    drawForecasts(explorer.querySelector("svg"), data, data.views[origin.selectedIndex], methods, bands);
  };
  task.onchange = () => {
    const data = live[task.value];
    const name = (view) => view.origin + (view.times ? ` (${timeText(view.times[0])} is next)` : "");
    origin.replaceChildren(...data.views.map((view) => make("option", {}, name(view) + (data.horizon > 1 ? "" : " onwards"))));
    choices.replaceChildren();
    Object.keys(data.methods).sort((a, b) => data.methods[a].rank - data.methods[b].rank).forEach((name, rank) => {
      const { colour, dashes, strategy } = data.methods[name];
      const [label, swatch] = [make("label"), make("svg", { width: 30, height: 10 })];
      swatch.append(make("path", { d: "M2,5H26", stroke: colour, "stroke-width": 2.5, "stroke-dasharray": dashes.join(" ") }));
      label.append(make("input", { type: "checkbox", value: name, ...(rank < 2 && { checked: "" }) }), swatch, `${name} (${strategy})`);
      choices.append(label);
    });
    draw();
  };
  explorer.addEventListener("change", draw);
  addEventListener("resize", draw);
  task.onchange();
}

all(".live").forEach((node) => (node.hidden = false));
all("#explorer").forEach(startExplorer);
addEventListener("beforeprint", () => all("details").forEach((details) => (details.open = true)));
