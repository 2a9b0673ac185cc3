// Fields that depend on another's value, the focus after an error, and a guard against double clicks.

function valueOf(form, name) {
  const control = form.elements.namedItem(name);
  if (!control) return "";
  // An option may stand for a kind of thing: a field can depend on the chosen record's kind.
  return control.selectedOptions?.[0]?.dataset.kind ?? control.value;
}

// `when` has values by the names of pick-lists, boxes or a grid's column.
function isAnyChosen(form, when) {
  const chosen = (name) => [...form.querySelectorAll(`[name="${name}"]:enabled:is(select, :checked)`)];
  return Object.entries(when).some(([name, values]) =>
    chosen(name).some((one) => values.includes(one.selectedOptions?.[0]?.dataset.kind ?? one.value)),
  );
}

function meetsCondition(form, field) {
  if (field.dataset.onlyWhen && !isAnyChosen(form, JSON.parse(field.dataset.onlyWhen))) return false;
  if (!field.dataset.shownWhen) return true;
  const [name, values] = field.dataset.shownWhen.split("=");
  const value = valueOf(form, name);
  const matches = values === "*" ? value !== "" : values.split(",").includes(value);
  return matches && !form.elements.namedItem(name)?.disabled;
}

// What the records chosen in some pick-lists ask for. Null if none of those lists is on the form.
function askedOf(form, field) {
  const lists = (field.dataset.askedBy ?? "").split(",").map((name) => form.elements.namedItem(name)).filter(Boolean);
  const words = lists.filter((list) => !list.disabled).map((list) => list.selectedOptions[0]?.dataset.asks ?? "");
  return lists.length ? words.join(" ").split(" ") : null;
}

function offerOnly(field, values) {
  const isOffered = (value) => !values.length || value === "" || values.includes(value);
  for (const select of field.querySelectorAll("select")) {
    for (const option of select.options) option.hidden = option.disabled = !isOffered(option.value);
    const offered = [...select.options].filter((option) => !option.hidden);
    const choices = offered.filter((option) => option.value !== "");
    const isObvious = select.required && choices.length === 1 && values.length;
    if (isObvious || !isOffered(select.value)) select.value = (isObvious ? choices : offered)[0]?.value ?? "";
  }
  for (const box of field.querySelectorAll("input[type=checkbox]")) {
    box.closest("div").hidden = !isOffered(box.value);
    box.disabled ||= !isOffered(box.value);
  }
}

// A field that is declared for a temperature takes other words once a hygrometer is chosen.
function showUnits(form, field) {
  const { when, words } = JSON.parse(field.dataset.ifHumid);
  const isHumid = isAnyChosen(form, when);
  const swaps = new Map(Object.entries(words).map((pair) => (isHumid ? pair : pair.reverse())));
  for (const part of field.querySelectorAll("label, th, .help, .input-group-text")) {
    if (swaps.has(part.textContent)) part.textContent = swaps.get(part.textContent);
  }
  for (const name of ["aria-label", "data-label"]) {
    for (const part of field.querySelectorAll(`[${name}]`)) {
      part.setAttribute(name, swaps.get(part.getAttribute(name)) ?? part.getAttribute(name));
    }
  }
}

function showWhatApplies(form) {
  for (const field of form.querySelectorAll("[data-shown-when], [data-asked-by]")) {
    const asked = askedOf(form, field), name = field.dataset.name;
    const values = (asked ?? []).filter((word) => word.startsWith(`${name}:`)).map((word) => word.slice(name.length + 1));
    const applies = meetsCondition(form, field) && (!asked || asked.includes(name) || values.length > 0);
    field.hidden = !applies && !field.querySelector(".errorlist");
    for (const control of field.querySelectorAll("input, select, textarea")) control.disabled = field.hidden;
    if (asked) offerOnly(field, values);
  }
  for (const select of form.querySelectorAll("select[data-unit-of]")) {
    const unit = form.elements.namedItem(select.dataset.unitOf)?.nextElementSibling;
    if (unit) unit.textContent = select.disabled ? "°C" : select.selectedOptions[0].textContent;
  }
  for (const field of form.querySelectorAll("[data-if-humid]")) showUnits(form, field);
  for (const section of form.querySelectorAll("[data-section]")) {
    section.hidden = !section.querySelector(".field:not([hidden])");
  }
}

for (const form of document.querySelectorAll("form[method=post]")) {
  showWhatApplies(form);
  form.addEventListener("change", () => showWhatApplies(form));
  form.addEventListener("htmx:afterSwap", () => showWhatApplies(form));
  form.addEventListener("submit", (event) => {
    if (event.submitter?.formTarget) return; // a preview, which leaves the form as it is
    if (form.dataset.sent) event.preventDefault();
    form.dataset.sent = "yes";
    setTimeout(() => delete form.dataset.sent, 4000);
  });
}

window.addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form[method=post]")) {
    delete form.dataset.sent;
    showWhatApplies(form);
  }
});

document.querySelector("[aria-invalid=true]")?.focus();

// A link may name a row or a grid. The browser goes there once the page is parsed, and takes the focus away as it does.
window.addEventListener("load", () => {
  const linked = !document.querySelector(".errorlist") && document.querySelector("form :target");
  if (linked && document.activeElement === document.body) {
    (linked.querySelector("[aria-invalid=true]") ?? linked.querySelector("input, select") ?? linked).focus();
  }
});

for (const select of document.querySelectorAll("[data-browser-time-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const isUntouched = select.value === "UTC" && !document.querySelector(".errorlist");
  if (isUntouched && [...select.options].some((option) => option.value === zone)) select.value = zone;
}

// Readings typed at the bench, and an auditor's notes, exist nowhere else, so leaving them unsaved needs a second thought.
for (const form of document.querySelectorAll("form[method=post]:has([data-grid], .question)")) {
  let isUnsaved = false;
  for (const type of ["input", "paste"]) form.addEventListener(type, () => (isUnsaved = true));
  form.addEventListener("submit", (event) => (isUnsaved &&= Boolean(event.submitter?.formTarget)));
  form.addEventListener("reset", () => (isUnsaved = false));
  window.addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
}

// If the first thing chosen in a form is a record with a past, the form opens again, filled in from that.
for (const form of document.querySelectorAll("form[method=post]:not(:has(.errorlist))")) {
  let first;
  form.addEventListener("change", ({ target }) => {
    if (target.type === "search") return;
    first ??= target;
    if (target !== first) first = form;
    if (target === first && target.selectedOptions?.[0]?.hasAttribute("data-known")) {
      const address = new URL(location);
      address.searchParams.set(target.name, target.value);
      form.dispatchEvent(new Event("reset"));
      location.replace(address);
    }
  });
}
