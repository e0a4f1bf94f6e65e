// The controls. They choose the loads and the quantity, and hand them to the picture: a map, or a diagram.

import { data, isAvailable, isEnvelope } from "viewer/data.js";
import { element } from "viewer/words.js";

const picture = await import(data.cells === undefined ? "viewer/diagram.js" : "viewer/map.js");
const ZOOM = 1.5;
const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const KEYS = {
  "+": () => picture.zoom(ZOOM),
  "=": () => picture.zoom(ZOOM),
  "-": () => picture.zoom(1 / ZOOM),
  0: picture.reset,
};

function fill(select, entries, words) {
  const groups = new Map();
  entries.forEach((entry, number) => {
    if (!groups.has(entry.group))
      groups.set(entry.group, Object.assign(document.createElement("optgroup"), { label: entry.group }));
    groups.get(entry.group).append(new Option(words(entry), number));
  });
  select.append(...groups.values());
}

// The maps of a check exist only for the loads that it was made for, so the list of loads follows the quantity.
function update() {
  const quantity = data.quantities[element("quantity").value];
  const states = element("state");
  for (const option of states.options) option.disabled = !isAvailable(quantity, option.value);
  if (!isAvailable(quantity, states.value)) states.value = quantity.home ?? data.first;
  const state = Number(states.value);
  if (element("side")) element("side-label").hidden = !isEnvelope(data.states[state]) || Boolean(quantity.maps);
  return picture.draw({ quantity, state, side: element("side")?.value });
}

// A check's maps open with its envelope: one combination alone could be taken for the design.
let checkShown;
function chooseQuantity() {
  const quantity = data.quantities[element("quantity").value];
  if (quantity.maps && quantity.check !== checkShown) element("state").value = quantity.home;
  checkShown = quantity.check;
  update();
}

function showVerdict(verdict, button) {
  for (const outcome of document.querySelectorAll(".outcome")) outcome.hidden = outcome !== button.nextElementSibling;
  const own = data.quantities.filter(({ check }) => check === verdict.key);
  const chosen = data.quantities[element("quantity").value];
  const quantity =
    own.find(({ name }) => name === verdict.quantity) ?? own[0] ?? (chosen.maps ? data.quantities[0] : chosen);
  checkShown = quantity.check;
  element("quantity").value = data.quantities.indexOf(quantity);
  element("state").value = verdict.state ?? quantity.home ?? element("state").value;
  picture.goTo(verdict.at ?? null);
  update();
  // Near a singular point a check judges the mean over a strip, which differs from the value at its middle.
  if (verdict.at && verdict.utilisation)
    element("readout").append(`. Verdict: ${verdict.utilisation}, ${verdict.place}.`);
  element("plot").scrollIntoView({ block: "nearest" });
}

function pressKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key in ARROWS) (event.shiftKey ? picture.pan : picture.step)(...ARROWS[event.key]);
  else if (event.key in KEYS) KEYS[event.key]();
  else return;
  event.preventDefault();
}

function save() {
  const { name } = data.quantities[element("quantity").value];
  const filename = `${name} ${data.states[element("state").value].name}`.replace(/[^\p{L}\p{N}+-]+/gu, "_");
  Plotly.downloadImage("plot", { format: "png", scale: 2, width: null, height: null, filename });
}

fill(element("state"), data.states, ({ name, detail, group }) =>
  group.startsWith("Generated") ? `${name}: ${detail}` : name,
);
fill(element("quantity"), data.quantities, ({ symbol, meaning }) => (meaning ? `${symbol}: ${meaning}` : symbol));
element("state").value = data.first;
await update();
picture.listen();

for (const id of ["state", "side", "track", "layers"]) element(id)?.addEventListener("change", update);
element("quantity").addEventListener("change", chooseQuantity);
element("zoom-in").addEventListener("click", KEYS["+"]);
element("zoom-out").addEventListener("click", KEYS["-"]);
element("reset").addEventListener("click", picture.reset);
element("save").addEventListener("click", save);
element("plot").addEventListener("keydown", pressKey);
element("plot").addEventListener("dblclick", picture.reset);
document.querySelectorAll(".verdict").forEach((button, number) => {
  button.addEventListener("click", () => showVerdict(data.verdicts[number], button));
});
window.addEventListener("resize", update);
document.body.dataset.ready = Math.round(performance.now());
