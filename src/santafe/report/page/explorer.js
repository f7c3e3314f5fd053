// The forecast explorer

const timeText = (time) => (typeof time === "string" ? time.replace("T", " ") : String(Number(time.toPrecision(10))));

function positionTicks(first, last, width) {
  return ticks(first, last, width / 90).filter(Number.isInteger).map((x) => [x, x]);
}

// The history and then the truth, as one series.
function withHistory(view) {
  const { x, times, truth } = view.history;
  return { x: [...x, ...view.x], truth: [...truth, ...view.truth], times: view.times && [...times, ...view.times] };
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
  // The axis follows the truth, and a little of the rest, so one diverged forecast cannot flatten it.
  const whole = withHistory(view);
  const span = Math.max(...whole.truth) - Math.min(...whole.truth) || Math.abs(whole.truth[0]) || 1;
  const [low, high] = [Math.min(...whole.truth) - 0.3 * span, Math.max(...whole.truth) + 0.3 * span];
  const [first, last] = [whole.x[0] - 0.5, whole.x.at(-1) + 0.5];
  const px = (x) => left + ((x - first) / (last - first)) * (right - left);
  const py = (y) => bottom - ((Math.min(Math.max(y, low), high) - low) / (high - low)) * (bottom - top);
  const points = (values, x = view.x) => values.map((y, i) => `${px(x[i])},${py(y)}`);
  const label = (text, x, y, anchor, more) => make("text", { x, y, "text-anchor": anchor, ...more }, text);

  const start = px(view.x[0] - 0.5);
  svg.replaceChildren(
    make("path", { d: `M${left},${top}H${start}V${bottom}H${left}Z`, fill: "#f3f5f7" }),
    label("history", start - 6, top + 14, "end"),
  );
  for (const y of ticks(low, high, 7)) {
    svg.append(make("path", { d: `M${left},${py(y)}H${right}`, stroke: "#e6eaee" }), label(y, left - 6, py(y) + 4, "end"));
  }
  for (const [x, text] of view.times ? timeTicks(whole, right - left) : positionTicks(first, last, width)) {
    svg.append(label(text, px(x), bottom + 16, "middle"));
  }
  const axis = view.times ? `time in ${data.dataset.label}` : `position in ${data.dataset.label} (${data.dataset.unit})`;
  svg.append(
    label(axis, (left + right) / 2, height - 4, "middle"),
    label(data.dataset.channel, -(top + bottom) / 2, 12, "middle", { transform: "rotate(-90)" }),
  );
  for (const { name, colour, dashes } of methods) {
    const [mean, sd] = view.methods[name];
    if (bands && sd) {
      const edge = (sign) => points(mean.map((m, i) => m + sign * 1.96 * sd[i]));
      svg.append(make("path", { class: "band", d: `M${[...edge(1), ...edge(-1).reverse()].join("L")}Z`, fill: colour, opacity: 0.18 }));
    }
    const stroke = { stroke: colour, "stroke-width": 1.8, "stroke-dasharray": dashes.join(" "), fill: "none" };
    svg.append(make("path", { class: "forecast", d: `M${points(mean).join("L")}`, ...stroke }));
  }
  const known = points(whole.truth.slice(0, view.history.x.length + 1), whole.x);
  svg.append(make("path", { class: "history", d: `M${known.join("L")}`, stroke: "#222", fill: "none" }));
  svg.append(make("path", { class: "truth", d: `M${points(view.truth).join("L")}`, stroke: "#222", "stroke-width": 0.8, fill: "none" }));
  svg.append(...view.truth.map((y, i) => make("circle", { cx: px(view.x[i]), cy: py(y), r: 1.6 })));
}

function startExplorer(explorer) {
  const tasks = JSON.parse(explorer.dataset.tasks);
  const [task, origin] = all("select", explorer);
  const choices = explorer.querySelector("fieldset div");
  const draw = () => {
    const data = tasks[task.value];
    const methods = all(":checked", choices).map((box) => data.methods[box.value]);
    const bands = explorer.querySelector("[name=bands]").checked;
    drawForecasts(explorer.querySelector("svg"), data, data.views[origin.selectedIndex], methods, bands);
  };
  task.onchange = () => {
    const data = tasks[task.value];
    const name = (view) => view.origin + (view.times ? ` (${timeText(view.times[0])} is next)` : "");
    origin.replaceChildren(...data.views.map((view) => make("option", {}, name(view) + (data.horizon > 1 ? "" : " onwards"))));
    choices.replaceChildren();
    data.methods.forEach(({ legend, colour, dashes }, rank) => {
      const [label, swatch] = [make("label"), make("svg", { width: 30, height: 10 })];
      swatch.append(make("path", { d: "M2,5H26", stroke: colour, "stroke-width": 2.5, "stroke-dasharray": dashes.join(" ") }));
      label.append(make("input", { type: "checkbox", value: rank, ...(rank < 2 && { checked: "" }) }), swatch, legend);
      choices.append(label);
    });
    draw();
  };
  explorer.addEventListener("change", draw);
  addEventListener("resize", draw);
  task.onchange();
}
