// Lines along the principal directions, about evenly spaced. They are traced here, since they do not add up.

import { array, combined, data, RULES } from "viewer/data.js";
import { interpolate, locate, SIZE } from "viewer/mesh.js";

const SPACING = Math.max(Math.sqrt(data.extent[0] * data.extent[1]) / 22, SIZE / 150);
const STEP = SPACING / 6;
const CLOSEST = SPACING / 2.5; // a line ends where it comes about so near to another of its family
const SHORTEST = 8; // steps
const SHARPEST = 0.8; // the cosine of a turn in one step; a sharper one is at a point without direction

// The `positive` and the `negative` stretches, each as arrays x and y with gaps.
export function trajectories(state) {
  const tensor = data.tensor.map((name) => combined(array, name, state));
  const paths = { positive: { x: [], y: [] }, negative: { x: [], y: [] } };
  for (const family of ["larger", "smaller"]) {
    for (const line of linesOf(tensor, family)) {
      line.slice(1).forEach((point, before) => {
        const path = point.value > 0 ? paths.positive : paths.negative;
        if (before === 0 || line[before].value > 0 !== point.value > 0) {
          path.x.push(null, line[before].x);
          path.y.push(null, line[before].y);
        }
        path.x.push(point.x);
        path.y.push(point.y);
      });
    }
  }
  return paths;
}

function linesOf(tensor, family) {
  const taken = new Set();
  const square = (x, y) => Math.floor(x / CLOSEST) * 4096 + Math.floor(y / CLOSEST);
  const isTaken = (x, y) => taken.has(square(x, y));
  const isCrowded = (x, y) => [-1, 0, 1].some((i) => [-1, 0, 1].some((j) => isTaken(x + i * CLOSEST, y + j * CLOSEST)));

  // The point with its principal value, and its direction in the sense of `way`.
  function probe(x, y, way) {
    const spot = locate(x, y);
    if (!spot) return null;
    const parts = tensor.map((values) => [interpolate(values, spot)]);
    if (!RULES.radius(parts, 0)) return null;
    const angle = ((RULES.angle(parts, 0) + (family === "larger" ? 0 : 90)) * Math.PI) / 180;
    const agreement = Math.cos(angle) * way.dx + Math.sin(angle) * way.dy;
    const sense = agreement < 0 ? -1 : 1;
    const value = RULES[family](parts, 0);
    return { x, y, dx: sense * Math.cos(angle), dy: sense * Math.sin(angle), value, straight: Math.abs(agreement) };
  }

  function follow(seed) {
    const points = [];
    let point = seed;
    while (points.length < (4 * SIZE) / STEP) {
      const middle = probe(point.x + (point.dx * STEP) / 2, point.y + (point.dy * STEP) / 2, point);
      point = middle && probe(point.x + middle.dx * STEP, point.y + middle.dy * STEP, point);
      if (!point || point.straight < SHARPEST || isTaken(point.x, point.y)) break;
      points.push(point);
      if (points.length > SHORTEST && Math.hypot(point.x - seed.x, point.y - seed.y) < STEP) break; // a ring
    }
    return points;
  }

  const lines = [];
  for (let y = CLOSEST / 2; y < data.extent[1]; y += CLOSEST) {
    for (let x = CLOSEST / 2; x < data.extent[0]; x += CLOSEST) {
      const seed = !isCrowded(x, y) && probe(x, y, { dx: 1, dy: 0 });
      if (!seed) continue;
      const line = [...follow({ ...seed, dx: -seed.dx, dy: -seed.dy }).reverse(), seed, ...follow(seed)];
      if (line.length < SHORTEST) continue;
      for (const point of line) taken.add(square(point.x, point.y));
      lines.push(line);
    }
  }
  return lines;
}
