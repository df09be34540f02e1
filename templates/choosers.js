// Shortens the index on a screen: one drawing of a set at a time, and reference tables folded.
// Without this script, and in print, everything is shown.
addEventListener("DOMContentLoaded", () => {
  "use strict";
  const folds = Array.from(document.querySelectorAll("details.fold"));

  function showFigure(figure) {
    const set = figure.closest(".chosen");
    for (const other of set.querySelectorAll("figure")) other.classList.toggle("shown", other === figure);
    for (const button of set.querySelectorAll("button")) button.ariaPressed = button.value === figure.id;
    set.classList.toggle("wide", figure.classList.contains("wide"));
  }

  // An address may name a drawing that is not the chosen one, or a heading whose table is folded.
  function reveal(address) {
    const target = address && document.getElementById(address.slice(1));
    if (!target) return;
    if (target.matches(".chosen figure")) showFigure(target);
    const fold = target.closest("details.fold") ?? target.nextElementSibling;
    if (folds.includes(fold)) fold.open = true;
    if (target.closest("#index")) target.scrollIntoView();
  }

  for (const button of document.querySelectorAll(".chosen button")) {
    button.addEventListener("click", () => showFigure(document.getElementById(button.value)));
  }
  for (const fold of folds) fold.open = false;
  let closed = [];
  addEventListener("beforeprint", () => {
    closed = Array.from(document.querySelectorAll("#index details:not([open])"));
    for (const one of closed) one.open = true;
  });
  addEventListener("afterprint", () => closed.forEach((one) => (one.open = false)));
  addEventListener("hashchange", () => reveal(location.hash));
  reveal(location.hash);
});
