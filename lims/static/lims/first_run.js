// The currency follows the time zone until the person types one.

(() => {
  const currencies = JSON.parse(document.getElementById("currencies").textContent);
  const { time_zone: zone, currency } = document.getElementById("id_currency").form.elements;
  let isTyped = Boolean(document.querySelector(".errorlist"));
  const propose = () => {
    if (!isTyped) currency.value = currencies[zone.value] ?? currency.defaultValue;
  };
  currency.addEventListener("input", () => (isTyped = true));
  zone.addEventListener("change", propose);
  propose();
})();
