// Sorting and downloading tables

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

function startTable(box) {
  makeSortable(box.querySelector("table"));
  const button = make("button", { type: "button", class: "download" }, "CSV");
  button.onclick = () => {
    const file = new Blob([asCsv(box.querySelector("table"))], { type: "text/csv" });
    make("a", { href: URL.createObjectURL(file), download: `${box.dataset.name}.csv` }).click();
  };
  box.querySelector(".caption").append(button);
}
