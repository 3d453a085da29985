// Sorting, and folding away the far end of a long table. Without scripts a table shows whole.

const FIRST_ROWS = 20;
const alphabet = new Intl.Collator("en", { numeric: true });

function fold(table) {
  [...table.tBodies[0].rows].forEach((row, index) =>
    row.classList.toggle("later", "folded" in table.dataset && index >= FIRST_ROWS),
  );
}

function sortBy(table, header) {
  const rows = [...table.querySelectorAll("tbody tr:not(.total)")];
  const cell = (row) => row.cells[header.cellIndex];
  const number = (row) => Number(cell(row).dataset.sort);
  const isNumeric = rows.some((row) => !Number.isNaN(number(row)));
  const before = header.getAttribute("aria-sort");
  const descending = before ? before === "ascending" : isNumeric;
  const sign = descending ? -1 : 1;
  const byNumber = (a, b) =>
    Number.isNaN(number(a)) - Number.isNaN(number(b)) || sign * (number(a) - number(b)) || 0;
  const byText = (a, b) => sign * alphabet.compare(cell(a).textContent, cell(b).textContent);
  table.tBodies[0].append(...rows.sort(isNumeric ? byNumber : byText));
  for (const other of header.parentElement.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", descending ? "descending" : "ascending");
  fold(table);
}

function offerRest(table) {
  const button = document.createElement("button");
  button.className = "more";
  button.textContent = `Show all ${table.tBodies[0].rows.length.toLocaleString("en")} rows`;
  button.addEventListener("click", () => {
    delete table.dataset.folded;
    fold(table);
    button.remove();
  });
  table.dataset.folded = "";
  table.parentElement.after(button);
  fold(table);
}

for (const table of document.querySelectorAll(".table table")) {
  for (const button of table.querySelectorAll("thead button")) {
    button.addEventListener("click", () => sortBy(table, button.parentElement));
  }
  if (table.tBodies[0].rows.length > 1.5 * FIRST_ROWS) offerRest(table);
}
