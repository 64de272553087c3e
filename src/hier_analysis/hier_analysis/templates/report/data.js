// Unpacks a report's data, and holds what its views share.

const CAV = 1, COMMANDED = 2, ROBOT = 4;
const byId = (id) => document.getElementById(id);
const network = pageData("network"), traffic = pageData("traffic");
const rides = byId("data-rides") ? pageData("rides") : null;
const COLOUR = network.colours, LIGHT = COLOUR.lights;
const KIND_NAMES = { cav: "CAV", human: "human driver", robot: "robot", bicycle: "bicycle" };
const kindOf = (flags) => (flags & ROBOT ? "robot" : flags & CAV ? "cav" : "human");
const kindOfRow = (row) => (traffic.bicycles.has(traffic.samples.track[row]) ? "bicycle" : kindOf(traffic.samples.flags[row]));
const lightOf = (letter) => LIGHT[letter] ?? LIGHT[{ s: "r", u: "r", Y: "y" }[letter]] ?? COLOUR.everyone;
// Plotly reads its labels as HTML.
const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const short = (text, most = 20) => (text.length > most ? text.slice(0, most - 1) + "…" : text);
const figure = (value, digits = 0) => (value == null ? "–" : value.toFixed(digits));
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const range = (first, end) => Array.from({ length: end - first }, (_, k) => first + k);
// The item with the highest score; undefined where there is none.
const best = (items, score) => items.reduce((a, b) => (score(b) > score(a) ? b : a), items[0]);

const LEVEL_NAMES = [...Object.keys(network.levels), "F"];
const roadName = (road) => (road.street ? `${road.street} (${road.id})` : road.id);

function timeOfDay(seconds) {
  const whole = Math.floor(seconds + 1e-6);
  return [whole / 3600, (whole / 60) % 60, whole % 60].map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}

async function unpack({ packed, unit }) {
  const text = atob(packed), deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const n = bytes.length / 4, values = unit === 1 ? new Int32Array(n) : new Float64Array(n);
  for (let i = 0, sum = 0; i < n; i++) {
    const folded = bytes[i] | (bytes[n + i] << 8) | (bytes[2 * n + i] << 16) | (bytes[3 * n + i] << 24);
    sum += (folded >>> 1) ^ -(folded & 1);
    values[i] = unit < 1 ? sum / Math.round(1 / unit) : sum * unit; // so that 60 s is exactly 60
  }
  return values;
}

// Replaces every packed column, however deep it lies.
async function unpackAll(content) {
  const inner = Object.entries(content ?? {}).filter(([, value]) => value && typeof value === "object");
  await Promise.all(inner.map(async ([key, value]) => {
    if (typeof value.packed === "string") content[key] = await unpack(value);
    else await unpackAll(value);
  }));
}

// Left, low, right and high.
function boundsOf(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
  return box;
}

// Both unpack, and then add what the views look things up by.
async function loadNetwork() {
  await unpackAll(network);
  const { shapes } = network;
  network.lanes = network.widths.map((width) => ({ width, points: [] }));
  shapes.lane.forEach((lane, k) => network.lanes[lane].points.push([shapes.x[k], shapes.y[k]]));
  for (const lane of network.lanes) lane.bounds = boundsOf(lane.points);
}

async function loadData() {
  await Promise.all([loadNetwork(), unpackAll([traffic.samples, traffic.pedestrians, rides])]);
  const { samples, trips } = traffic;
  traffic.frames = traffic.times.map(() => []);
  samples.frame.forEach((frame, row) => traffic.frames[frame].push(row));
  traffic.trackOf = new Map(Object.entries(traffic.names).map(([track, name]) => [name, +track]));
  traffic.tripOf = new Map(trips.vehicle.map((name, row) => [name, row]));
  traffic.bicycles = new Set(trips.vehicle.filter((_, row) => trips.vehicle_class[row] === "bicycle").map((name) => traffic.trackOf.get(name)));
  traffic.bicycles.delete(undefined);
  traffic.unfinished = new Set(
    trips.vehicle.filter((_, row) => trips.arrival_s[row] === null).map((name) => traffic.trackOf.get(name)));
}

// The first index, in a sorted column, whose value is above `value`.
function after(values, value) {
  let low = 0, high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

// The rows that hold `key`, in a sorted column of whole numbers.
const rowsOf = (column, key) => range(after(column, key - 1), after(column, key));
const rowsOfVehicle = (name) => rowsOf(traffic.samples.track, traffic.trackOf.get(name) ?? -1);
const isVehicle = (name) => traffic.trackOf.has(name) || traffic.tripOf.has(name);
const timeOfRow = (row) => traffic.times[traffic.samples.frame[row]];
const frameAt = (time) => Math.max(0, after(traffic.times, time) - 1);
// Metres past the stop line; NaN outside the junction's zone and box.
const pastLine = (row, junction) => traffic.samples.lane_position[row] - junction.begins[traffic.samples.lane[row]];
// What a junction's signals showed; undefined where that was not recorded.
const stateAt = (junction, time) =>
  junction.states?.[junction.changeStates[Math.max(0, after(junction.changeTimes, time) - 1)]];

// Strings among the children stay text.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A legend, from [colour, name, sign] entries.
function showKey(id, entries, title = "") {
  const entry = ([colour, name, sign = "■"]) => element("span", {}, element("b", { style: `color: ${colour}` }, sign), name);
  byId(id).replaceChildren(title, ...entries.map(entry));
}
