// A straight cut through the triangles, and the forces that cross it. The signs are those of `result.section`.

import { combined, data, RULES, under } from "viewer/data.js";
import { CELLS, SIZE, spotIn, tableAt, X, Y } from "viewer/mesh.js";

const ASIDE = 2e-6 * SIZE; // a cut runs so far to its left, and thus along no side of a triangle
const GAP = 1e-5 * SIZE; // stretches that are nearer to each other belong to one piece of material
const ON_EDGE = 1e-4 * SIZE; // a cut that ends so near an edge crosses it
const SIMPSON = [1 / 6, 4 / 6, 1 / 6];
const IS_WALL = "sigma_x" in data.columns;

// Its `stations` have the distance `s` from the start, and the `length` that they stand for. Null if it misses.
export function cutBetween(start, end) {
  const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
  if (!(length > GAP)) return null;
  const direction = [(end[0] - start[0]) / length, (end[1] - start[1]) / length];
  const within = (all) => all.filter(({ near, far }) => far.s > GAP && near.s < length - GAP);
  let crossed = crossings(start, direction, ASIDE);
  if (!within(crossed).length) crossed = crossings(start, direction, -ASIDE); // it may run along an edge
  const stations = [];
  const edges = []; // the stations at which it enters (-1) or leaves (1) the material
  for (const { cell, near, far } of within(crossed)) {
    const from = Math.max(near.s, 0);
    const to = Math.min(far.s, length);
    if (near.isEdge && near.s > -ON_EDGE) edges.push({ station: stations.length, sign: -1, way: near.way });
    SIMPSON.forEach((weight, i) => {
      const s = from + (i * (to - from)) / 2;
      const share = (s - near.s) / (far.s - near.s);
      const x = near.x + share * (far.x - near.x);
      const y = near.y + share * (far.y - near.y);
      stations.push({ s, x, y, length: weight * (to - from), spot: spotIn(cell, x, y), opens: i === 0 && near.isEdge });
    });
    if (far.isEdge && far.s < length + ON_EDGE) edges.push({ station: stations.length - 1, sign: 1, way: far.way });
  }
  if (!stations.length) return null;
  return { direction, stations, edges, table: tableAt(stations.map((station) => station.spot)) };
}

// The stretches of the endless line in each triangle, in their order.
function crossings(start, [dx, dy], aside) {
  const left = Float64Array.from(X, (x, i) => (Y[i] - start[1]) * dx - (x - start[0]) * dy - aside);
  const found = [];
  for (let cell = 0; cell < CELLS.length; cell += 3) {
    const ends = [];
    for (let side = 0; side < 3; side++) {
      const a = CELLS[cell + side];
      const b = CELLS[cell + ((side + 1) % 3)];
      if (left[a] > 0 === left[b] > 0) continue;
      const share = left[a] / (left[a] - left[b]);
      const x = X[a] + share * (X[b] - X[a]);
      const y = Y[a] + share * (Y[b] - Y[a]);
      const size = Math.hypot(X[b] - X[a], Y[b] - Y[a]);
      const way = [(X[b] - X[a]) / size, (Y[b] - Y[a]) / size];
      ends.push({ x, y, way, s: (x - start[0]) * dx + (y - start[1]) * dy });
    }
    ends.sort((first, second) => first.s - second.s);
    if (ends.length && ends[1].s > ends[0].s) found.push({ cell, near: ends[0], far: ends[1] });
  }
  found.sort((first, second) => first.near.s - second.near.s);
  found.forEach(({ near, far }, i) => {
    near.isEdge = !(near.s - found[i - 1]?.far.s < GAP);
    far.isEdge = !(found[i + 1]?.near.s - far.s < GAP);
  });
  return found;
}

// The resultants by name, under one set of loads. A section of the model has `exact` ones for each column.
export function resultants(cut, state, exact = {}) {
  const thickness = cut.table(data.thickness);
  const weights = cut.stations.map(({ length }, i) => length * (IS_WALL ? thickness[i] : 1));
  const sum = (term) => weights.reduce((total, weight, i) => total + weight * term(i), 0);
  const along = data.onCuts.map((quantity) => under(cut.table, quantity, state, cut.direction));
  const found = {};
  data.onCuts.forEach(({ resultant }, number) => {
    found[resultant.name] = sum((i) => along[number][i]);
  });
  if (IS_WALL) {
    const [stress] = along;
    const centroid = sum((i) => cut.stations[i].s) / sum(() => 1);
    found.moment = sum((i) => stress[i] * (centroid - cut.stations[i].s));
    found.tension = sum((i) => Math.max(stress[i], 0));
  } else {
    // At an edge, the twisting moment stands for a shear force along it.
    const moments = ["m_x", "m_y", "m_xy"].map((name) => combined(cut.table, name, state));
    for (const { station, sign, way } of cut.edges) found.shear += sign * RULES.tangential(moments, station, way);
  }
  for (const [name, columns] of Object.entries(exact)) {
    found[name] = columns.reduce((total, value, column) => total + value * state.factors[column], 0);
  }
  return found;
}
