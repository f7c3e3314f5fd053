// One series of a collection: its scores and its picture

function startSeries(box) {
  const data = JSON.parse(box.dataset.series);
  const [select, key] = [box.querySelector("select"), `series.${box.dataset.task}`];
  const byId = new Map(data.series.map((series) => [series.id, series]));
  const ids = [...byId.keys()].sort(inNaturalOrder);
  select.append(...ids.map((id) => make("option", { value: id }, id)));

  const show = () => {
    const { scores, view } = byId.get(choose(select, key, ids[0]));
    const ranked = scores.map(([number, score]) => ({ ...data.methods[number], score }));
    const drawn = ranked.filter(({ name }) => view && Object.hasOwn(view.methods, name));
    box.querySelector("ol").replaceChildren(
      ...ranked.map((method) => {
        const item = make("li");
        item.append(methodLink(method.name, box), ` ${method.score} `, ...(drawn.includes(method) ? [swatch(method)] : []));
        return item;
      }),
    );
    box.querySelector(".picture").hidden = !view;
    box.querySelector(".no-picture").hidden = Boolean(view);
    if (view) drawForecasts(box, data.dataset, view, drawn, (place) => place === 0);
  };
  select.onchange = () => remember({ [key]: unlessUsual(select.value, ids[0]) }, { target: box.closest("details").id });
  followKeys([key], show);
  addEventListener("resize", show);
}
