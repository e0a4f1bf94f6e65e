// The ends of the cut, its diagram and the table of its resultants.

import { cutBetween, resultants } from "viewer/cut.js";
import { data, evaluate, isEnvelope, membersOf } from "viewer/data.js";
import { isSingular, SIZE, zonesOf } from "viewer/mesh.js";
import { BOUNDS, COLOURS, CONFIG, coordinate, element, number, plain, withUnit } from "viewer/words.js";

const inputs = [...element("ends").querySelectorAll("input")];
const UNITS = { moment: data.units.moment, twist: data.units.moment };

// `ends` is null, or two points. A drag gives them as they are shown, so that typing them gives the same.
export const current = { ends: null };

export function setEnds(ends) {
  element("section").value = "";
  ends.flat().forEach((value, i) => {
    inputs[i].value = coordinate(value + data.origin[i % 2], SIZE);
  });
  readEnds();
}

function readEnds() {
  const [x0, y0, x1, y1] = inputs.map((input, i) => input.valueAsNumber - data.origin[i % 2]);
  current.ends = [x0, y0, x1, y1].every(Number.isFinite)
    ? [
        [x0, y0],
        [x1, y1],
      ]
    : null;
}

export function watchCut(changed) {
  element("ends").addEventListener("input", () => {
    element("section").value = "";
    readEnds();
    changed();
  });
  element("section").addEventListener("change", ({ target }) => {
    current.ends = data.sections[target.value]?.ends ?? null;
    inputs.forEach((input, i) => {
      input.value = current.ends ? Number((current.ends.flat()[i] + data.origin[i % 2]).toPrecision(12)) : "";
    });
    changed();
  });
  element("along").addEventListener("change", changed);
}

export function drawCut(choice) {
  const cut = current.ends && cutBetween(...current.ends);
  const members = membersOf(data.states[choice.state]);
  const quantity = data.onCuts[element("along").value] ?? choice.quantity;
  const hasDiagram = Boolean(cut && (members.length || quantity.maps));
  element("cut-plot").hidden = !hasDiagram;
  element("resultants").replaceChildren();
  if (!cut) {
    if (current.ends) element("cut-note").textContent = "This cut meets no material.";
    return;
  }
  const section = data.sections[element("section").value];
  if (hasDiagram) drawDiagram(cut, quantity, choice.state);
  if (members.length)
    fillTable(
      members,
      members.map((state) => resultants(cut, state, section?.exact)),
    );
  element("cut-note").textContent = notesOn(cut, members, section).join(" ");
}

function notesOn(cut, members, section) {
  const zones = zonesOf(members);
  const notes = ["The forces act on the face that looks to the right of the cut."];
  if (section) notes.push("They are the solver's own, but for a sum of tension.");
  if (cut.stations.some(({ x, y }) => isSingular(zones, x, y))) {
    notes.push(`The cut passes a singular point, so ${section ? "its diagram is" : "all this is only"} ROUGH.`);
  }
  if (data.hasBeams && !section) notes.push("The forces in beams are NOT included.");
  return notes;
}

function drawDiagram(cut, quantity, state) {
  const sides = isEnvelope(data.states[state]) && !quantity.maps ? ["max", "min"] : ["max"];
  const traces = sides.map((side) => {
    const { values } = evaluate(cut.table, quantity, state, side, cut.direction);
    const x = cut.stations.flatMap(({ s, opens }) => (opens ? [null, s] : [s]));
    const y = cut.stations.flatMap(({ opens }, i) => (opens ? [null, values[i]] : [values[i]]));
    const line = { color: side === "max" ? COLOURS.mark : COLOURS.compression, width: 2 };
    return { x, y, mode: "lines", line, hovertemplate: "%{y:.4g} at %{x:.4g}<extra></extra>" };
  });
  const layout = {
    width: element("cut-plot").clientWidth,
    height: element("cut-plot").clientHeight,
    margin: { l: 55, r: 8, t: 8, b: 36 },
    font: { size: 11 },
    showlegend: false,
    hovermode: "x",
    xaxis: { title: { text: `from the start [${data.units.length}]` }, fixedrange: true },
    yaxis: { title: { text: plain(withUnit(quantity)) }, fixedrange: true, rangemode: "tozero" },
  };
  Plotly.react("cut-plot", traces, layout, CONFIG);
}

function fillTable(members, found) {
  const addRow = (head, cells) => {
    const row = element("resultants").insertRow();
    row.append(Object.assign(document.createElement("th"), { textContent: head }));
    for (const text of cells) row.insertCell().textContent = text;
  };
  if (members.length > 1) addRow("", [BOUNDS.min, BOUNDS.max]);
  const size = Math.max(...found.flatMap(Object.values).map(Math.abs)) / Math.max(SIZE, 1);
  for (const name of Object.keys(found[0])) {
    const values = found.map((own) => own[name]);
    const bounds = [Math.min(...values), Math.max(...values)];
    const named = bounds.map((value) => `${number(value, size)}\n(${members[values.indexOf(value)].name})`);
    addRow(`${name} [${UNITS[name] ?? data.units.force}]`, members.length > 1 ? named : [number(values[0], size)]);
  }
}
