// Values in bands of colour: red for positive and blue for negative, the deeper the greater.

import { data } from "viewer/data.js";
import { CELLS, interpolate, locate, span, X, Y } from "viewer/mesh.js";

const BANDS = 14;
const PROBES = 50; // along each side of the body, to find the values that most of its area has
const USUAL = 0.01; // the share of that area which may lie beyond each end of the scale
const REDS = [
  [247, 247, 247],
  [244, 165, 130],
  [190, 45, 50],
];
const BLUES = [
  [247, 247, 247],
  [146, 197, 222],
  [40, 110, 178],
];
const BEYOND = { under: [5, 48, 97], over: [103, 0, 31] };
const NOISE = 2e-3; // of the range: so little past a level is the error of the solution

const evenSpots = Array.from({ length: PROBES ** 2 }, (_, i) => {
  const shares = [(i % PROBES) + 0.5, Math.floor(i / PROBES) + 0.5];
  return locate(...shares.map((share, axis) => (share / PROBES) * data.extent[axis]));
}).filter(Boolean);

export function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 2.5, 5, 10].find((step) => step * decade >= least);
}

// Bands from `low`, each a `step` wide. The first and the last of the `colours` are for all that lies beyond.
// `least` and `most` are the extremes away from singular points, whose peaks must not take the scale for themselves.
export function scaleOf(values, least, most) {
  const usual = Float64Array.from(evenSpots, (spot) => interpolate(values, spot))
    .filter(Number.isFinite)
    .sort();
  const skipped = Math.floor(USUAL * usual.length);
  const slack = (usual.at(-1 - skipped) - usual[skipped]) / 2 || Infinity;
  const from = Math.max(least, (usual[skipped] ?? 0) - slack);
  const to = Math.min(most, (usual.at(-1 - skipped) ?? 0) + slack);
  const step = roundStep(Math.max(to - from, 0.01 * Math.abs(to)) / BANDS || 1);
  const margin = NOISE * BANDS;
  const first = Math.floor(from / step + margin);
  const count = Math.max(Math.ceil(to / step - margin) - first, 1);
  const deepest = Math.max(Math.abs(first), Math.abs(first + count));
  const bands = Array.from({ length: count }, (_, band) => shade((first + band + 0.5) / deepest));
  const under = first < 0 ? BEYOND.under : bands[0];
  const over = first + count > 0 ? BEYOND.over : bands.at(-1);
  return { low: first * step, step, colours: [under, ...bands, over] };
}

function shade(share) {
  const stops = share < 0 ? BLUES : REDS;
  const place = 2 * Math.abs(share);
  const index = Math.min(Math.floor(place), 1);
  return stops[index].map((part, i) => Math.round(part + (place - index) * (stops[index + 1][i] - part)));
}

// A trace that has nothing but the bar of these colours.
export function colourBar({ low, step, colours }) {
  const count = colours.length;
  const colorscale = colours.flatMap((colour, i) => [i, i + 1].map((edge) => [edge / count, `rgb(${colour})`]));
  const tickvals = colours.slice(1).map((_, i) => Number((low + i * step).toPrecision(10)));
  const colorbar = { tickvals, thickness: 14, x: 1, xpad: 6, outlinewidth: 0, exponentformat: "e" };
  const marker = { color: [low], cmin: low - step, cmax: low + (count - 1) * step, colorscale, colorbar };
  return { x: [null], y: [null], mode: "markers", marker };
}

// The part of the body within the `frame` of the axes, as the URL of an image.
export function painted(values, { low, step, colours }, frame) {
  const pixel = frame.pixel / Math.min(devicePixelRatio, 2);
  const canvas = document.createElement("canvas");
  const width = Math.max(Math.round((frame.right - frame.left) / pixel), 1);
  const height = Math.max(Math.round((frame.top - frame.bottom) / pixel), 1);
  Object.assign(canvas, { width, height });
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const packed = new Uint32Array(Uint8Array.from(colours.flatMap((colour) => [...colour, 255])).buffer);
  const across = Float64Array.from(X, (x) => (x - frame.left) / pixel - 0.5);
  const down = Float64Array.from(Y, (y) => (frame.top - y) / pixel - 0.5);
  const last = colours.length - 2;
  const margin = NOISE * BANDS;
  const overlap = 1e-9; // leaves no pixel between two triangles

  for (let cell = 0; cell < CELLS.length; cell += 3) {
    const [a, b, c] = CELLS.subarray(cell, cell + 3);
    const [left, right] = span(across, cell);
    const [top, bottom] = span(down, cell);
    const area = (across[b] - across[a]) * (down[c] - down[a]) - (across[c] - across[a]) * (down[b] - down[a]);
    for (let row = Math.max(Math.ceil(top), 0); row <= Math.min(bottom, height - 1); row++) {
      for (let column = Math.max(Math.ceil(left), 0); column <= Math.min(right, width - 1); column++) {
        const second = ((column - across[a]) * (down[c] - down[a]) - (across[c] - across[a]) * (row - down[a])) / area;
        const third = ((across[b] - across[a]) * (row - down[a]) - (column - across[a]) * (down[b] - down[a])) / area;
        if (Math.min(second, third, 1 - second - third) < -overlap) continue;
        const level = (values[a] + second * (values[b] - values[a]) + third * (values[c] - values[a]) - low) / step;
        let band = Math.min(Math.max(Math.floor(level) + 1, 1), last);
        if (level < -margin) band = 0;
        if (level > last + margin) band = last + 1;
        pixels[row * width + column] = packed[band];
      }
    }
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas.toDataURL();
}
