// The page's data, and the values of any quantity under any loads.
//
// A "table" gives an array by its number: `array` at the sampled points, or one that interpolates between them.

export const data = JSON.parse(document.getElementById("data").textContent);
const arrays = await unpacked(data.arrays);

export function array(number) {
  return arrays[number];
}

async function unpacked({ lengths, block }) {
  const text = atob(block);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const byByte = new Uint8Array(await new Response(stream).arrayBuffer());
  const count = byByte.length / 4;
  const bytes = new Uint8Array(byByte.length);
  for (let byte = 0; byte < 4; byte++) {
    for (let i = 0; i < count; i++) bytes[4 * i + byte] = byByte[byte * count + i];
  }
  const numbers = new Float32Array(bytes.buffer);
  let end = 0;
  return lengths.map((length) => {
    end += length;
    return numbers.subarray(end - length, end);
  });
}

const radius = (xx, yy, xy) => Math.sqrt(((xx - yy) / 2) ** 2 + xy ** 2);
const equivalent = (along, around, shear) => Math.sqrt(along ** 2 - along * around + around ** 2 + 3 * shear ** 2);

// Each takes the arrays of its parts and a point's index. On a cut, t is its direction and n is t turned clockwise.
export const RULES = {
  same: ([values], i) => values[i],
  radius: ([xx, yy, xy], i) => radius(xx[i], yy[i], xy[i]),
  larger: ([xx, yy, xy], i) => (xx[i] + yy[i]) / 2 + radius(xx[i], yy[i], xy[i]),
  smaller: ([xx, yy, xy], i) => (xx[i] + yy[i]) / 2 - radius(xx[i], yy[i], xy[i]),
  angle: ([xx, yy, xy], i) => (Math.atan2(2 * xy[i], xx[i] - yy[i]) * 90) / Math.PI,
  vonMises: ([a, b, c, d, e, f], i) => Math.max(equivalent(a[i], b[i], c[i]), equivalent(d[i], e[i], f[i])),
  normal: ([xx, yy, xy], i, t) => xx[i] * t[1] ** 2 + yy[i] * t[0] ** 2 - 2 * xy[i] * t[0] * t[1],
  tangential: ([xx, yy, xy], i, t) => (xx[i] - yy[i]) * t[0] * t[1] + xy[i] * (t[1] ** 2 - t[0] ** 2),
  across: ([x, y], i, t) => x[i] * t[1] - y[i] * t[0],
};

export function combined(table, name, state) {
  const columns = data.columns[name];
  const sum = new Float64Array(table(columns[0]).length);
  state.factors.forEach((factor, column) => {
    if (factor === 0) return;
    const values = table(columns[column]);
    for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i];
  });
  return sum;
}

export function isEnvelope(state) {
  return state.factors.length === 0;
}

export function membersOf(state) {
  return isEnvelope(state) ? state.members.map((number) => data.states[number]) : [state];
}

export function isAvailable(quantity, number) {
  if (quantity.maps) return number in quantity.maps;
  return membersOf(data.states[number]).length > 0 || number in (quantity.patterns ?? {});
}

// In the model's units, under one set of loads.
export function under(table, quantity, state, direction) {
  const parts = quantity.parts.map((name) => combined(table, name, state));
  const rule = RULES[quantity.rule];
  return parts[0].map((_, i) => rule(parts, i, direction));
}

// The `values` as they are shown, and `by(index)`, which names what governs an envelope. `side` is "min" or "max".
export function evaluate(table, quantity, number, side, direction) {
  const state = data.states[number];
  const finished = quantity.maps?.[number] ?? quantity.patterns?.[number]?.[side];
  const { values, by } = finished ? carried(table, finished) : bound(table, quantity, state, side, direction);
  return { values: values.map((value) => value * quantity.scale), by: isEnvelope(state) ? by : () => null };
}

function carried(table, { values, by, names }) {
  return { values: Float64Array.from(table(values)), by: (i) => names?.[table(by, "nearest")[i]] };
}

function bound(table, quantity, state, side, direction) {
  const members = membersOf(state);
  const sign = side === "min" ? -1 : 1;
  const values = under(table, quantity, members[0], direction);
  const governing = new Uint32Array(values.length);
  for (let member = 1; member < members.length; member++) {
    const own = under(table, quantity, members[member], direction);
    for (let i = 0; i < own.length; i++) {
      if (sign * own[i] > sign * values[i]) {
        values[i] = own[i];
        governing[i] = member;
      }
    }
  }
  return { values, by: (i) => members[governing[i]].name };
}
