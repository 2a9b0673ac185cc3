// Grids behave like a small spreadsheet: paste a block, move with Enter and the arrows, grow as needed.

const controlsOf = (row) => [...row.querySelectorAll("input, select")];

function clear(row) {
  row.removeAttribute("id");
  for (const cell of row.querySelectorAll(".queried")) {
    cell.classList.remove("queried");
    cell.removeAttribute("title");
  }
  for (const control of controlsOf(row)) {
    control.value = control.dataset.blank ?? "";
    control.removeAttribute("aria-invalid");
  }
}

function renumber(body) {
  [...body.rows].forEach((row, index) => (row.cells[0].textContent = index + 1));
}

function rowAt(body, index) {
  while (body.rows.length <= index) {
    clear(body.appendChild(body.rows[0].cloneNode(true)));
    renumber(body);
  }
  return body.rows[index];
}

function fill(control, text) {
  if (control.tagName !== "SELECT") {
    control.value = text;
    return;
  }
  const wanted = text.toLowerCase();
  const matches = (option) => [option.value, option.text, option.text.split(" · ")[0]].some((name) => name.toLowerCase() === wanted);
  const option = [...control.options].find(matches);
  // Text that is no option is kept as one, so that the form names it and does not guess.
  control.value = option ? option.value : text && control.appendChild(new Option(text)).value;
}

function fillBlock(body, top, left, text) {
  text.split(/\r\n|\r|\n/).forEach((line, down) => {
    const controls = controlsOf(rowAt(body, top + down)).slice(left);
    const cells = line.split("\t").map((cell) => cell.trim());
    // Cells beyond the last column stay in it, where they are seen and refused, not dropped.
    const last = cells.splice(controls.length - 1).filter(Boolean);
    if (last.length) cells.push(last.join(" | "));
    cells.forEach((cell, across) => fill(controls[across], cell));
  });
}

for (const grid of document.querySelectorAll("[data-grid]")) {
  const body = grid.querySelector("tbody");
  const placeOf = (control) => {
    const row = control.closest("tr");
    return [row.sectionRowIndex, controlsOf(row).indexOf(control)];
  };

  grid.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add]")) controlsOf(rowAt(body, body.rows.length))[0].focus();
    if (target.matches("[data-remove]")) {
      if (body.rows.length > 1) target.closest("tr").remove();
      else clear(body.rows[0]);
      renumber(body);
    }
  });

  body.addEventListener("keydown", (event) => {
    const arrows = event.target.tagName === "INPUT" ? { ArrowDown: 1, ArrowUp: -1 } : {};
    const step = { Enter: event.shiftKey ? -1 : 1, ...arrows }[event.key];
    if (!step || !event.target.matches("input, select")) return;
    event.preventDefault();
    const [row, column] = placeOf(event.target);
    const next = controlsOf(rowAt(body, Math.max(row + step, 0)))[column];
    next.focus();
    next.select?.();
  });

  body.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!/[\t\n\r]/.test(text)) return;
    event.preventDefault();
    fillBlock(body, ...placeOf(event.target), text);
  });
}

// A button can fetch rows for the grid after it. Its inputs go with the request, and the answer is a block of cells.
for (const source of document.querySelectorAll("[data-fills-grid]")) {
  const ask = async () => {
    const values = [...source.querySelectorAll("input")].map((input) => [input.dataset.name, input.value]);
    const answer = await fetch(`${source.dataset.fillsGrid}?${new URLSearchParams(values)}`);
    const text = await answer.text();
    source.querySelector("output").textContent = answer.ok ? "" : text;
    if (!answer.ok) return;
    const body = source.closest("section").querySelector("[data-grid] tbody");
    [...body.rows].forEach(clear);
    fillBlock(body, 0, 0, text);
  };
  source.querySelector("button").addEventListener("click", ask);
  source.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    ask();
  });
}
