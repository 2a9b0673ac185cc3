// The menu on a phone, and tabs within a page. Without this script, and on paper, everything is shown.

for (const button of document.querySelectorAll(".menu-button")) {
  button.addEventListener("click", () => button.setAttribute("aria-expanded", button.getAttribute("aria-expanded") !== "true"));
}

const tabOf = (pane) => document.getElementById(`${pane.id}-tab`);

function showPane(chosen) {
  for (const pane of chosen.parentElement.querySelectorAll(":scope > [data-tab]")) {
    // So hidden, the browser's own search still finds its text.
    if (pane === chosen) pane.removeAttribute("hidden");
    else pane.setAttribute("hidden", "until-found");
    tabOf(pane).setAttribute("aria-selected", pane === chosen);
    tabOf(pane).tabIndex = pane === chosen ? 0 : -1;
  }
}

function reveal(element) {
  for (let part = element; part; part = part.parentElement) {
    if (part.matches("details")) part.open = true;
    if (part.matches("[data-tab]")) showPane(part);
  }
}

document.querySelectorAll("[data-tabs]").forEach((group, number) => {
  const panes = [...group.querySelectorAll(":scope > [data-tab]")], list = document.createElement("div");
  list.className = "tabs";
  list.setAttribute("role", "tablist");
  group.prepend(list);
  panes.forEach((pane, at) => {
    pane.id ||= `pane-${number}-${at}`;
    const tab = Object.assign(document.createElement("button"), { type: "button", id: `${pane.id}-tab`, textContent: pane.dataset.tab });
    tab.setAttribute("role", "tab");
    tab.setAttribute("aria-controls", pane.id);
    pane.setAttribute("role", "tabpanel");
    pane.setAttribute("aria-labelledby", tab.id);
    if (pane.querySelector(".errorlist")) {
      tab.append(" ", Object.assign(document.createElement("span"), { className: "status status-bad", textContent: group.dataset.tabs }));
    }
    list.append(tab);
    pane.addEventListener("beforematch", () => showPane(pane));
    tab.addEventListener("click", () => {
      showPane(pane);
      history.replaceState({ ...history.state, pane: pane.id }, "");
    });
    tab.addEventListener("keydown", (event) => {
      const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % panes.length, Home: 0, End: -1 }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      tabOf(panes.at(to)).click();
      tabOf(panes.at(to)).focus();
    });
  });
  showPane(panes.find((pane) => pane.id === history.state?.pane) ?? panes[0]);
});

function revealLinked(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target?.closest("[data-tab], details")) return;
  reveal(target);
  target.scrollIntoView();
}

// After a refusal the address still names the field that was linked to, so the first error comes first.
const firstError = document.querySelector("form .errorlist");
if (firstError) reveal(firstError);
else if (!history.state?.pane) revealLinked(location.hash);
window.addEventListener("hashchange", () => revealLinked(location.hash));
document.addEventListener("click", ({ target }) => target.closest("a")?.href === location.href && revealLinked(location.hash));

let openedToPrint = [];
window.addEventListener("beforeprint", () => {
  openedToPrint = [...document.querySelectorAll("details.part:not([open])")];
  for (const part of openedToPrint) part.open = true;
});
window.addEventListener("afterprint", () => openedToPrint.forEach((part) => (part.open = false)));
