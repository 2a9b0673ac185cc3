// Readings stay on this device from the first keystroke until the server has saved them. It uses grid.js.

(() => {
  const SENT = "kelvin-draft-sent";
  const sent = sessionStorage.getItem(SENT);
  if (sent && document.querySelector("[data-saved]")) localStorage.removeItem(sent);
  sessionStorage.removeItem(SENT);

  const notes = document.querySelector("[data-draft]");
  if (!notes) return;
  const form = notes.closest("form"), body = form.querySelector("[data-grid] tbody");
  const key = `kelvin-draft ${notes.dataset.draft} ${location.pathname}`;
  const [found, offline] = notes.children;
  const others = () => [...form.querySelectorAll("input:not([type=hidden]), textarea")].filter((one) => !body.contains(one));
  const typed = () =>
    JSON.stringify({
      rows: [...body.rows].map((row) => controlsOf(row).map((control) => control.value)).filter((row) => row.some(Boolean)),
      others: Object.fromEntries(others().map((control) => [control.name, control.value])),
    });

  let kept = localStorage.getItem(key);
  found.hidden = !kept || kept === typed();
  const keep = () => localStorage.setItem(key, typed());
  for (const type of ["input", "paste"]) form.addEventListener(type, keep);
  body.addEventListener("click", () => setTimeout(() => localStorage.getItem(key) && found.hidden && keep()));

  found.querySelector("[data-restore]").addEventListener("click", () => {
    const draft = JSON.parse(kept);
    [...body.rows].forEach(clear);
    draft.rows.forEach((row, at) => controlsOf(rowAt(body, at)).forEach((control, column) => (control.value = row[column] ?? "")));
    for (const control of others()) control.value = draft.others[control.name] ?? control.value;
    found.hidden = true;
    form.dispatchEvent(new Event("input"));
  });
  found.querySelector("[data-discard]").addEventListener("click", () => {
    localStorage.removeItem(key);
    found.hidden = true;
  });

  // Without a connection the browser would put its own error page in the form's place.
  form.addEventListener(
    "submit",
    (event) => {
      offline.hidden = navigator.onLine;
      if (navigator.onLine) return sessionStorage.setItem(SENT, key);
      event.preventDefault();
      event.stopImmediatePropagation();
      offline.scrollIntoView();
    },
    { capture: true },
  );
})();
