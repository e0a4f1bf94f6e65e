// What is drawn over the colours of a plane body. Each layer has `traces`, `labels` and `notes`, in the body's points.

import { roundStep } from "viewer/colours.js";
import { array, combined, data, isEnvelope, membersOf } from "viewer/data.js";
import { locate, SIZE, tableAt, zonesOf } from "viewer/mesh.js";
import { trajectories } from "viewer/trajectories.js";
import { COLOURS, element, number } from "viewer/words.js";

const MOTION = 0.05; // of the body's size: about the greatest displacement that is drawn
const { symbols } = data;

const LAYERS = {
  trajectories(state) {
    const { positive, negative } = trajectories(data.states[state]);
    const signs = data.tensor[0] === "m_x" ? ["sagging", "hogging"] : ["tension", "compression"];
    return {
      traces: [line(positive, "#7a0a18", 1), line(negative, "#10375f", 1, "4px,3px")],
      notes: [`trajectories: ${signs[0]} solid, ${signs[1]} dashed`],
    };
  },

  deformed(state) {
    const [x, y] = data.ruling.map(array);
    const table = tableAt(Array.from(x, (own, i) => (Number.isNaN(own) ? null : locate(own, y[i]))));
    const read = (name) => combined(table, name, data.states[state]);
    const isPlate = "w" in data.columns;
    const alongY = isPlate ? read("w").map((w) => -w) : read("u_y");
    const alongX = isPlate ? alongY.map(() => 0) : read("u_x");
    const greatest = alongX.reduce((most, own, i) => Math.max(most, Math.hypot(own, alongY[i]) || 0), 0);
    const factor = greatest ? roundStep((MOTION * SIZE) / greatest / 1.5) : 1;
    const moved = { x: x.map((own, i) => own + factor * alongX[i]), y: y.map((own, i) => own + factor * alongY[i]) };
    const words = isPlate ? "deflections are drawn down the page" : "displacements are drawn";
    return { traces: [line(moved, COLOURS.ink, 0.7)], notes: [`${words} ${number(factor)} times their size`] };
  },

  supports: () => drawing(symbols.supports),

  loads(state) {
    const layer = joined(symbols.acting[state].map((own) => drawing(symbols.loads[own])));
    const reversed = symbols.reversed[state].map((name) => `${name} acts AGAINST its arrows here`);
    return { ...layer, notes: ["loads are drawn as given, without factors", ...reversed, ...layer.notes] };
  },

  bars: () => drawing(symbols.bars),

  singular(state) {
    const zones = zonesOf(membersOf(data.states[state]));
    const turns = Array.from({ length: 34 }, (_, i) => (i < 33 ? (i * Math.PI) / 16 : Number.NaN));
    const rims = {
      x: zones.flatMap(([x, , radius]) => turns.map((turn) => x + radius * Math.cos(turn))),
      y: zones.flatMap(([, y, radius]) => turns.map((turn) => y + radius * Math.sin(turn))),
    };
    const marker = { symbol: "x", color: COLOURS.ink, size: 8, line: { color: "white", width: 0.6 } };
    const marks = { x: zones.map(([x]) => x), y: zones.map(([, y]) => y), mode: "markers", marker };
    return { traces: [line(rims, COLOURS.ink, 0.7), marks], notes: [`singular points: ${zones.length}`] };
  },
};

// An envelope is no state of the body, so it has no directions and no shape.
export function layersOf(state) {
  for (const name of ["trajectories", "deformed"]) element(name).disabled = isEnvelope(data.states[state]);
  const shown = Object.keys(LAYERS).filter((name) => element(name).checked && !element(name).disabled);
  return joined([drawing(symbols.outline), ...shown.map((name) => LAYERS[name](state))]);
}

export function line({ x, y }, color, width, dash = "solid") {
  return { x, y, mode: "lines", line: { color, width, dash } };
}

function joined(layers) {
  const all = (key) => layers.flatMap((layer) => layer[key] ?? []);
  return { traces: all("traces"), labels: all("labels"), notes: [...new Set(all("notes"))] };
}

function drawing({ strokes, labels, notes }) {
  const traces = strokes.map(({ path, colour, width, dashed, fill, marks }) => {
    const [x, y] = path.map(array);
    if (marks) return { x, y, mode: "markers", marker: { color: colour, size: 7 } };
    const trace = line({ x, y }, colour, 1.3 * width, dashed ? "5px,3px" : "solid");
    return fill ? { ...trace, fill: "toself", fillcolor: fill } : trace;
  });
  return { traces, labels, notes };
}
