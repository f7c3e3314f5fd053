// A board as points with intervals, by any metric and horizon

// From scores to percent of the axis. It is logarithmic if the scores differ widely.
function scaleOf(scores) {
  const ends = scores.flatMap(([value, low, high]) => [value, low ?? value, high ?? value]);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const logarithmic = low > 0 && high > 8 * low;
  const warp = logarithmic ? Math.log10 : (value) => value;
  const span = warp(high) - warp(low);
  const place = (value) => (span ? 3 + (94 * (warp(value) - warp(low))) / span : 50);
  if (!logarithmic) return { place, marks: span ? ticks(low, high, 4) : [low] };
  const every = Math.ceil(span / 4);
  const decades = Array.from({ length: Math.ceil(span) + 1 }, (_, i) => Math.floor(warp(low)) + i);
  const marks = decades.filter((d) => d % every === 0).flatMap((d) => (span < 2.2 ? [1, 3] : [1]).map((m) => m * 10 ** d));
  return { place, marks: marks.filter((mark) => low <= mark && mark <= high) };
}

function drawBoard(plot, rows, title) {
  if (!rows.length) return plot.replaceChildren("No method has this score.");
  const { place, marks } = scaleOf(rows.map((row) => row.scores));
  const at = (tag, kind, from, to = from, text = "") =>
    make(tag, { class: kind, style: `left:${place(from)}%;width:${place(to) - place(from)}%` }, text);
  const line = (name, parts, figure, kind = "") => {
    const [row, track] = [make("div", { class: `row ${kind}` }), make("span", { class: "track", "aria-hidden": true })];
    track.append(...parts);
    row.append(make("span", { class: "name" }, name), track, make("span", { class: "figure" }, figure));
    return row;
  };
  const lines = rows.map(({ name, tied, scores: [value, low, high] }) => {
    const interval = low === null ? [] : [at("i", "interval", low, high)];
    const grid = marks.map((mark) => at("i", "grid", mark));
    return line(name, [...grid, ...interval, at("i", "point", value)], readable(value), tied ? "tied" : "");
  });
  const axis = marks.map((mark) => at("span", "tick", mark, mark, readable(mark)));
  plot.replaceChildren(line(title, axis, "", "axis"), ...lines);
}

// Sorting by these keys puts the best score first.
const BEST_FIRST = { lower: (value) => value, higher: (value) => -value, "nearer 0.95": (value) => Math.abs(value - 0.95) };

function chosenTable(original, scores, metric, better) {
  const table = make("table");
  const heads = ["method", "forecast", "status", metric, "95% from", "95% to", "lowest seed", "highest seed"];
  table.createTHead().insertRow().append(...heads.map((head) => make("th", { scope: "col" }, head)));
  const body = table.createTBody();
  for (const source of original.tBodies[0].rows) {
    const method = source.cells[0].textContent;
    const values = Object.hasOwn(scores, method) ? scores[method] : Array(5).fill(null);
    body.insertRow().append(
      ...[...source.cells].slice(0, 3).map((cell) => cell.cloneNode(true)),
      ...values.map((value) => (value === null ? make("td") : make("td", { "data-v": value }, readable(value)))),
    );
  }
  makeSortable(table);
  sortRows(table, 3, false, BEST_FIRST[better]);
  return table;
}

function startBoard(board) {
  const allScores = JSON.parse(board.dataset.scores);
  const pretrained = JSON.parse(board.dataset.pretrained);
  const nameOf = (method) => (pretrained.includes(method) ? `${method} (pretrained)` : method);
  const original = board.querySelector("table");
  const caption = board.querySelector(".caption").firstChild;
  const [metric, horizon] = all("select", board);
  const tied = all("tr.tied", original).map((row) => row.cells[0].textContent);
  const show = () => {
    const asRanked = metric.selectedIndex === 0 && horizon.selectedIndex === horizon.length - 1;
    const scores = allScores[`${metric.value} ${horizon.value}`] ?? {};
    const table = asRanked ? original : chosenTable(original, scores, metric.value, metric.selectedOptions[0].dataset.better);
    board.querySelector("table").replaceWith(table);
    caption.textContent = `Steps 1 to ${horizon.value}.`;
    const methods = [...table.tBodies[0].rows].map((row) => row.cells[0].textContent).filter((name) => Object.hasOwn(scores, name));
    const rows = methods.map((method) => ({ name: nameOf(method), scores: scores[method], tied: asRanked && tied.includes(method) }));
    drawBoard(board.querySelector(".plot"), rows, metric.value);
  };
  metric.onchange = horizon.onchange = show;
  show();
}
