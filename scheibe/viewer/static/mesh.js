// The triangles of a plane body. A "spot" is a point in one of them: its three corners, with their weights.

import { array, data } from "viewer/data.js";

export const [X, Y] = data.points.map(array);
export const CELLS = Uint32Array.from(array(data.cells));
export const SIZE = Math.max(...data.extent);
const BUCKETS = 128; // along each side of the body's bounds
const ON_EDGE = -1e-3; // the least weight of a point that still counts as inside

const buckets = Array.from({ length: BUCKETS ** 2 }, () => []);
for (let cell = 0; cell < CELLS.length; cell += 3) {
  const [left, right] = span(X, cell).map((x) => bucketOf(x, 0));
  const [bottom, top] = span(Y, cell).map((y) => bucketOf(y, 1));
  for (let row = bottom; row <= top; row++) {
    for (let column = left; column <= right; column++) buckets[row * BUCKETS + column].push(cell);
  }
}

export function span(values, cell) {
  const a = values[CELLS[cell]];
  const b = values[CELLS[cell + 1]];
  const c = values[CELLS[cell + 2]];
  return [Math.min(a, b, c), Math.max(a, b, c)];
}

function bucketOf(value, axis) {
  return Math.min(Math.max(Math.floor((value / data.extent[axis]) * BUCKETS), 0), BUCKETS - 1);
}

export function spotIn(cell, x, y) {
  const a = CELLS[cell];
  const b = CELLS[cell + 1];
  const c = CELLS[cell + 2];
  const area = (X[b] - X[a]) * (Y[c] - Y[a]) - (X[c] - X[a]) * (Y[b] - Y[a]);
  const second = ((x - X[a]) * (Y[c] - Y[a]) - (X[c] - X[a]) * (y - Y[a])) / area;
  const third = ((X[b] - X[a]) * (y - Y[a]) - (x - X[a]) * (Y[b] - Y[a])) / area;
  return { corners: [a, b, c], weights: [1 - second - third, second, third] };
}

// Null outside the material.
export function locate(x, y) {
  for (const cell of buckets[bucketOf(y, 1) * BUCKETS + bucketOf(x, 0)]) {
    const spot = spotIn(cell, x, y);
    if (spot.weights.every((weight) => weight >= ON_EDGE)) return spot;
  }
  return null;
}

export function interpolate(values, spot) {
  if (!spot) return Number.NaN;
  const { corners, weights } = spot;
  return values[corners[0]] * weights[0] + values[corners[1]] * weights[1] + values[corners[2]] * weights[2];
}

function nearest(values, spot) {
  return spot ? values[spot.corners[spot.weights.indexOf(Math.max(...spot.weights))]] : Number.NaN;
}

export function tableAt(spots) {
  const known = new Map();
  return (number, method) => {
    const read = method === "nearest" ? nearest : interpolate;
    const key = `${number} ${method}`;
    if (!known.has(key))
      known.set(
        key,
        Float64Array.from(spots, (spot) => read(array(number), spot)),
      );
    return known.get(key);
  };
}

// Rows of x, y and radius. Where supports lift off, each solution has singular points of its own.
export function zonesOf(states) {
  if (data.zones.length === 1) return data.zones[0];
  const rows = data.zones.filter((_, column) => states.some((state) => state.factors[column])).flat();
  return [...new Map(rows.map((row) => [String(row), row])).values()];
}

export function isSingular(zones, x, y) {
  return zones.some((zone) => (x - zone[0]) ** 2 + (y - zone[1]) ** 2 < zone[2] ** 2);
}
