// A click on a column's heading sorts by it: the worst first, and a second click turns that round.

const LOW_IS_WORSE = /on green|finished/i;

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0], column = heading.cellIndex, rows = [...body.rows];
  const text = (row) => row.cells[column].textContent.trim(), isName = heading.classList.contains("name");
  const number = (row) => Number(text(row).replace(/[,%]| .*/g, "") || NaN), missing = (row) => text(row) === "–";
  const before = heading.getAttribute("aria-sort"), rising = before ? before === "descending" : isName || LOW_IS_WORSE.test(heading.textContent);
  const order = (a, b) => (isName || Number.isNaN(number(a) - number(b)) ? text(a).localeCompare(text(b), "en", { numeric: true }) : number(a) - number(b));
  const shown = rows.filter((row) => !row.classList.contains("more")).length;
  rows.sort((a, b) => missing(a) - missing(b) || (rising ? 1 : -1) * order(a, b));
  rows.forEach((row, place) => row.classList.toggle("more", place >= shown));
  body.append(...rows);
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
}

for (const heading of document.querySelectorAll("table.sortable th")) heading.onclick = () => sortBy(heading);
