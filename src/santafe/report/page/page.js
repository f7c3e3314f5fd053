// Loading folded parts as they are opened, and following links into them

function start(root) {
  all(".live", root).forEach((node) => (node.hidden = false));
  all(".table", root).forEach(startTable);
  all(".board", root).forEach(startBoard);
  all(".explorer", root).forEach(startExplorer);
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

function reveal(id) {
  const details = document.getElementById(id)?.closest("details");
  if (!details) return;
  details.open = true;
  load(details);
  details.scrollIntoView();
  details.querySelector("summary").focus({ preventScroll: true });
}

start(document);
all("details[open]").forEach(load);
document.addEventListener("toggle", (event) => event.target.open && load(event.target), true);
// After the browser's own jump, which would take the focus away again.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link) setTimeout(reveal, 0, link.hash.slice(1));
});
addEventListener("hashchange", () => reveal(location.hash.slice(1)));
reveal(location.hash.slice(1));
addEventListener("beforeprint", () => {
  all("details").forEach(load);
  all("details").forEach((details) => (details.open = true));
});
