// Sorting and downloading tables

function sortRows(table, column, descending, key = (value) => value) {
  const valueOf = (row) => {
    const cell = row.cells[column];
    return cell.dataset.v ? key(Number(cell.dataset.v)) : cell.textContent;
  };
  const rows = [...table.tBodies[0].rows].sort((first, second) => {
    const [a, b] = [valueOf(first), valueOf(second)];
    if (a === "" || b === "") return (a === "") - (b === "");
    return (typeof a === "string" ? inNaturalOrder(a, b) : a - b) * (descending ? -1 : 1);
  });
  table.tBodies[0].append(...rows);
  all("th", table).forEach((head) => head.removeAttribute("aria-sort"));
  all("th", table)[column].setAttribute("aria-sort", descending ? "descending" : "ascending");
}

// A heading becomes a button that sorts, and keeps the explanation of its term.
function makeSortable(table, name) {
  const heads = all("th", table);
  heads.forEach((head, column) => {
    const [text, term] = [head.textContent, head.querySelector("a.term")];
    const button = make("button", { type: "button", ...(term && { "data-tip": term.hash.slice(1) }) }, text);
    button.onclick = () => remember({ [`sort.${name}`]: head.getAttribute("aria-sort") === "ascending" ? `-${text}` : text });
    head.replaceChildren(button);
    // On a phone, a row of a table with much text becomes a card, in which each cell needs its heading.
    if (table.matches(".wordy")) [...table.tBodies[0].rows].forEach((row) => (row.cells[column].dataset.head = text));
  });
  const [rows, sorted] = [[...table.tBodies[0].rows], table.querySelector("[aria-sort]")];
  table.followSort = () => {
    const wanted = recall(`sort.${name}`);
    const column = heads.findIndex((head) => [head.textContent, `-${head.textContent}`].includes(wanted));
    table.tBodies[0].append(...rows);
    heads.forEach((head) => head.removeAttribute("aria-sort"));
    sorted?.setAttribute("aria-sort", "ascending");
    if (column >= 0) sortRows(table, column, wanted !== heads[column].textContent);
  };
}

function asCsv(table) {
  // A spreadsheet would run text that starts with = + - or @ as a formula.
  const text = (cell) => `"${cell.textContent.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  const line = (row) => [...row.cells].map((cell) => cell.dataset.v ?? text(cell)).join(",");
  return [...table.rows].map(line).join("\n") + "\n";
}

function startTable(box) {
  const name = box.dataset.name;
  if (!box.querySelector("table").followSort) makeSortable(box.querySelector("table"), name);
  followKeys([`sort.${name}`], () => box.querySelector("table").followSort());
  const button = make("button", { type: "button", class: "download" }, "CSV");
  button.onclick = () => {
    const file = new Blob([asCsv(box.querySelector("table"))], { type: "text/csv" });
    make("a", { href: URL.createObjectURL(file), download: `${name}.csv` }).click();
  };
  box.querySelector(".caption").append(button);
}
