// @ts-check
// Sorts and searches the table of students. It only moves and hides rows, and never makes markup.
"use strict";

const table = /** @type {HTMLTableElement} */ (document.querySelector("#students table"));
const search = /** @type {HTMLInputElement} */ (document.querySelector("#search"));
const shown = /** @type {HTMLElement} */ (document.querySelector("#shown"));
const headings = [...table.rows[0].cells];
const rows = [...table.tBodies[0].rows];
const collator = new Intl.Collator(undefined, { numeric: true });

/** Without case or accents, so that `eleve` finds `Élève`. @param {string} text */
function fold(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

const searchable = rows.map((row) =>
  fold([...row.cells].map((cell) => cell.textContent).join(" ") + " " + row.dataset.keywords),
);

function filter() {
  const words = fold(search.value).split(/\s+/);
  rows.forEach((row, index) => {
    row.hidden = !words.every((word) => searchable[index].includes(word));
  });
  const count = rows.filter((row) => !row.hidden).length;
  shown.textContent = count < rows.length ? `${count} of ${rows.length}` : `${count}`;
}

/** @param {HTMLTableCellElement} heading */
function sortBy(heading) {
  const descending = heading.ariaSort === "ascending";
  for (const other of headings) other.ariaSort = null;
  heading.ariaSort = descending ? "descending" : "ascending";

  const numeric = heading.classList.contains("number");
  const keyed = rows.map((row) => {
    const text = row.cells[heading.cellIndex].textContent ?? "";
    return { row, text, empty: numeric ? Number.isNaN(parseFloat(text)) : text === "" };
  });
  keyed.sort((a, b) => {
    // A cell with no value comes last in either direction: no score is not the lowest score.
    if (a.empty || b.empty) return Number(a.empty) - Number(b.empty);
    const order = numeric ? Number(a.text) - Number(b.text) : collator.compare(a.text, b.text);
    return descending ? -order : order;
  });
  table.tBodies[0].replaceChildren(...keyed.map(({ row }) => row));
}

for (const heading of headings) heading.addEventListener("click", () => sortBy(heading));
search.addEventListener("input", filter);
// Coming back from a student's page, the browser may have restored what was typed.
addEventListener("pageshow", filter);
addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.focus();
  }
});
