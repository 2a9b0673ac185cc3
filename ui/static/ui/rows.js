// The box in a table's heading ticks all of its rows, and shows whether they all are.

for (const form of document.querySelectorAll("form[data-rows]")) {
  const all = form.querySelector("[data-all]"), boxes = [...form.querySelectorAll("[name=rows]")];
  form.addEventListener("change", (event) => {
    if (event.target === all) for (const box of boxes) box.checked = all.checked;
    all.checked = boxes.every((box) => box.checked);
    all.indeterminate = !all.checked && boxes.some((box) => box.checked);
  });
}
