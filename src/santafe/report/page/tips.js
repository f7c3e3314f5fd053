// What a term means, or what a method is, beside its link

const tip = make("div", { id: "tip", role: "tooltip", hidden: "" });
document.body.append(tip);

const explained = (node) => node.closest?.("a.term, a.method, [data-tip]");

function showTip(link) {
  const entry = document.getElementById(link.dataset.tip ?? link.hash.slice(1));
  tip.replaceChildren(...[...entry.children].map((part) => make(part.tagName === "DT" ? "b" : "span", {}, part.textContent)));
  tip.hidden = false;
  const [at, size] = [link.getBoundingClientRect(), tip.getBoundingClientRect()];
  const below = at.bottom + size.height + 8 < innerHeight;
  tip.style.left = `${Math.max(8, Math.min(at.left, document.documentElement.clientWidth - size.width - 8))}px`;
  tip.style.top = `${scrollY + (below ? at.bottom + 4 : at.top - size.height - 4)}px`;
}

for (const kind of ["mouseover", "focusin", "click"]) {
  document.addEventListener(kind, (event) => {
    const link = explained(event.target);
    link ? showTip(link) : (tip.hidden = true);
    // A tap on a term explains it in place. One on a method leads to its description.
    if (kind === "click" && link?.matches("a.term")) event.preventDefault();
    if (kind === "click" && link?.matches("a.method")) tip.hidden = true;
  });
}
document.addEventListener("keydown", (event) => event.key === "Escape" && (tip.hidden = true));
