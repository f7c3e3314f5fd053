// Folded parts, links into them, and the place on the page

function start(root) {
  all(".live", root).forEach((node) => (node.hidden = false));
  all(".board", root).forEach(startBoard);
  all(".table", root).forEach(startTable);
  all(".explorer", root).forEach(startExplorer);
  all(".each-series", root).forEach(startSeries);
  all("details[id]", root).forEach(startFold);
}

// A long part stands in a <noscript>, which a browser that runs scripts keeps as mere text.
function load(details) {
  const waiting = details.querySelector(":scope > noscript");
  if (!waiting) return;
  const content = make("div");
  content.innerHTML = waiting.textContent;
  waiting.replaceWith(content);
  start(content);
}

const listed = (key) => recall(key).split(",").filter(Boolean);

// The address lists the parts that the reader has opened, and those closed that were open at first.
function withFold(details, open) {
  const key = details.dataset.first === "open" ? "closed" : "open";
  const others = listed(key).filter((id) => id !== details.id);
  return { [key]: [...others, ...(open === (key === "open") ? [details.id] : [])].join(",") || null };
}

let printing = false;

function startFold(details) {
  details.dataset.first = details.open ? "open" : "closed";
  follow(() => {
    const usually = details.dataset.first === "open";
    details.open = printing || usually !== listed(usually ? "closed" : "open").includes(details.id);
    if (details.open) load(details);
  });
  details.querySelector("summary").addEventListener("click", (event) => {
    event.preventDefault();
    printing = false;
    remember(withFold(details, !details.open), details.open || details.matches(".behind") ? {} : { target: details.id });
  });
}

const targetOf = (id) => (id ? document.getElementById(id) : null);

// The row that a link was about, or else a description or a term that it led to.
function markTarget() {
  const target = targetOf(address().target);
  all(".marked").forEach((node) => node.classList.remove("marked"));
  const rows = target && recall("row") ? all("[data-row]:not(a)", target).filter((row) => row.dataset.row === recall("row")) : [];
  const marked = target?.matches("dl > div") ? [target] : rows;
  marked.forEach((node) => node.classList.add("marked"));
  return marked;
}

function showTarget() {
  const target = targetOf(address().target);
  if (!target) return;
  const fold = target.closest("details");
  if (fold && !fold.open) remember(withFold(fold, true));
  target.scrollIntoView();
  markTarget().find((row) => row.offsetParent)?.scrollIntoView({ block: "nearest" });
  if (fold === target) fold.querySelector("summary").focus({ preventScroll: true });
}

// The browser would restore the place before the folded parts are open again, and so miss it.
function keepPlace() {
  history.replaceState({ y: scrollY }, "");
}

function arrive() {
  followAddress();
  history.state ? scrollTo(0, history.state.y) : showTarget();
  markTarget();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  keepPlace();
  remember({ row: link.dataset.row ?? null }, { target: link.hash.slice(1), newEntry: true });
  showTarget();
});
// A browser opens a part by itself if its search finds a word in it.
document.addEventListener("toggle", ({ target }) => target.open && target.id && !printing && remember(withFold(target, true)), true);

let resting;
addEventListener("scroll", () => {
  clearTimeout(resting);
  resting = setTimeout(keepPlace, 150);
});
addEventListener("beforeunload", keepPlace);
addEventListener("popstate", () => {
  clearTimeout(resting);
  arrive();
});
addEventListener("pageshow", followAddress);
addEventListener("beforeprint", () => {
  printing = true;
  followAddress();
});
addEventListener("afterprint", () => {
  printing = false;
  followAddress();
});

history.scrollRestoration = "manual";
start(document);
arrive();
