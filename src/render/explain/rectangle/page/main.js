// Fills the page of a lottery or a schedule, and connects the controls to the views.

const data = JSON.parse(byId("data").textContent);
const { nouns } = data;
const isSchedule = nouns.whole === "schedule";
document.body.className = nouns.whole;
const slider = byId("slider");
const overview = isSchedule ? new Gantt(data, goTo) : new Chart(goTo);
const views = [overview, new Grid(data)];
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);
let terms, position;

function choose(index) {
  const symbol = data.symbols[index];
  buttons.forEach((button, at) => button.setAttribute("aria-pressed", at === index));
  byId("summary").textContent = `${symbol.summary} ${data.introduction}`;
  terms = new Terms(data, symbol);
  for (const view of views) view.load(terms);
  byId("timeline").hidden = symbol.steps.length === 0;
  slider.max = Math.max(0, symbol.steps.length - 1);
  if (!isSchedule) slider.style.setProperty("--slot", `${100 / overview.slots}%`);
  goTo(0);
}

function goTo(wanted) {
  const last = Number(slider.max);
  position = Math.max(0, Math.min(wanted, last));
  const coefficient = terms.coefficients[position];
  const { first, terms: all } = terms.symbol;
  if (coefficient) {
    byId("step").textContent = `${capitalized(nouns.term)} ${first + position + 1} of ${all}`;
    const when = isSchedule ? `, ${terms.span(position, position + 1)}` : "";
    const weight = html("b", {}, terms.value(coefficient));
    byId("action").replaceChildren(`${capitalized(nouns.weight)} `, weight, when);
  } else {
    byId("step").textContent = `No ${nouns.term}s`;
    byId("action").textContent = all === 0 ? "The matrix is zero." : "This symbol has none of the chosen steps.";
  }
  slider.value = position;
  slider.setAttribute("aria-valuetext", byId("step").textContent);
  byId("previous").setAttribute("aria-disabled", position === 0);
  byId("next").setAttribute("aria-disabled", position === last);
  byId("tip").hidden = true;
  for (const view of views) view.draw({ position, coefficient });
}

byId("verdict").textContent = `✓ ${data.headline}`;
byId("verdict").classList.toggle("repaired", data.repaired);
byId("size").append(capitalized(data.size));
for (const list of ["findings", "omissions"])
  byId(list).append(...data[list].map((text) => html("li", {}, text)));
if (data.omissions.length > 0) {
  byId("left-out").hidden = false;
  byId("size").append(" · ", html("a", { href: "#left-out" }, "not all is shown"));
}
const buttons = data.symbols.map(({ name }) => html("button", { type: "button" }, name));
buttons.forEach((button, index) => button.addEventListener("click", () => choose(index)));
byId("symbols").append(...buttons);
choose(0);

slider.addEventListener("input", () => goTo(slider.valueAsNumber));
byId("previous").addEventListener("click", () => goTo(position - 1));
byId("next").addEventListener("click", () => goTo(position + 1));
addEventListener("keydown", (event) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const taken = event.altKey || event.metaKey || event.target.matches("input, .scroll");
  if (move && !taken) goTo(position + move);
});
