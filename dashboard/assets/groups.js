// Streamlit draws a new grid for each group of columns, and drops pasted cells beyond the last without a word.
if (!window.watchesColumnGroups) {
  window.watchesColumnGroups = true;
  const rows = () => document.querySelector("[data-testid=stDataFrame] .dvn-scroller");
  const warning = () => document.querySelector(".st-key-column_groups [role=alert]");

  const keepRowsInView = (former, top, tries) => {
    const next = rows();
    if (next && next !== former && next.scrollHeight > top) next.scrollTop = top;
    else if (tries) setTimeout(keepRowsInView, 100, former, top, tries - 1);
  };

  document.addEventListener("click", (event) => {
    if (!event.target.closest(".st-key-column_groups button") || !rows()) return;
    warning().hidden = true;
    keepRowsInView(rows(), rows().scrollTop, 200);
  }, true);

  window.addEventListener("paste", (event) => {
    const grid = document.activeElement.closest("canvas")?.querySelector("[role=grid]");
    if (!grid || !warning()) return;
    const columns = grid.querySelectorAll("[role=columnheader]");
    const first = grid.querySelector("td[aria-selected=true]")?.ariaColIndex ?? columns[0].ariaColIndex;
    const room = Number(grid.ariaColCount) - (first - columns[0].ariaColIndex);
    const lines = event.clipboardData.getData("text/plain").split("\n");
    const widest = lines.reduce((most, line) => Math.max(most, line.trimEnd().split("\t").length), 0);
    warning().hidden = widest <= room;
    warning().textContent = `Only ${room} of the ${widest} columns that you pasted had room here. ` +
      "To paste whole rows, undo this and choose All columns.";
  }, true);
}
