// Sorts and filters the index's long tables. Without it they are simply shown whole.
"use strict";
document.documentElement.classList.add("js");

// The worst rows come first, and only this many are shown until more are asked for. A filter shows more of those
// that it keeps, but not thousands: laying them out takes a browser seconds.
const ROWS_AT_FIRST = 15;
const ROWS_FILTERED = 200;
const STATUS_ORDER = ["pass", "exempt", "to_detail", "not_checked", "fail"];
const naturally = new Intl.Collator("en", { numeric: true }).compare;

function statusOf(element) {
  return element.querySelector(".s")?.classList[1];
}

function sortKey(cell) {
  const text = cell.textContent.trim();
  if (statusOf(cell)) return STATUS_ORDER.indexOf(statusOf(cell));
  if (text === "∞") return Number.MAX_VALUE;
  if (text === "–") return -1;
  return /^\d+\.\d+$/.test(text) && cell.cellIndex > 2 ? Number(text) : text;
}

function compare(a, b) {
  return typeof a === "number" && typeof b === "number" ? a - b : naturally(a, b);
}

function enliven(controls) {
  const table = document.getElementById(controls.dataset.table);
  const body = table.tBodies[0];
  const [search, status, count, showAll] = controls.children;
  const rows = Array.from(body.rows, (row) => ({ row }));
  let showsAll = false;

  function matches(entry, words) {
    if (status.value && (entry.status ??= statusOf(entry.row)) !== status.value) return false;
    if (!words.length) return true;
    entry.text ??= Array.from(entry.row.cells, (cell) => cell.textContent).join(" ").toLowerCase();
    return words.every((word) => entry.text.includes(word));
  }

  function show(all = showsAll) {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = rows.filter((entry) => matches(entry, words));
    const filtered = found.length < rows.length;
    const most = all ? Infinity : filtered ? ROWS_FILTERED : ROWS_AT_FIRST;
    const shown = document.createDocumentFragment();
    body.replaceChildren();
    for (const entry of found.slice(0, most)) shown.append(entry.row);
    body.append(shown);
    const part = found.length > most ? `first ${most} of ` : "";
    count.value = `${part}${found.length} ${filtered ? `matching, of ${rows.length}` : "rows"}`;
    controls.classList.toggle("filtered", filtered);
    showAll.hidden = found.length <= most;
  }

  function sortBy(heading) {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    for (const entry of rows) entry.key = sortKey(entry.row.cells[heading.cellIndex]);
    rows.sort((a, b) => sign * compare(a.key, b.key));
    show();
  }

  for (const heading of table.tHead.rows[0].cells) {
    heading.tabIndex = 0;
    heading.addEventListener("click", () => sortBy(heading));
    heading.addEventListener("keydown", (event) => event.key === "Enter" && sortBy(heading));
  }
  controls.addEventListener("input", () => show());
  showAll.addEventListener("click", () => show((showsAll = true)));
  addEventListener("beforeprint", () => show(true));
  addEventListener("afterprint", () => show());
  show();
  table.classList.add("live");
}

addEventListener("DOMContentLoaded", () => document.querySelectorAll(".filters").forEach(enliven));
