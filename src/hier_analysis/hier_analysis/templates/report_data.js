// Unpacks a report's data, and holds what its views share.

const CAV = 1, ROBOT = 4;
const INK = { cav: "#0072b2", human: "#e69f00", robot: "#a93f9b" };
const LIGHT = { G: "#00a05a", g: "#86d3a5", y: "#f2c500", r: "#d7263d" };
const byId = (id) => document.getElementById(id);
const kindOf = (flags) => (flags & ROBOT ? "robot" : flags & CAV ? "cav" : "human");
const lightOf = (letter) => LIGHT[letter] ?? LIGHT[{ s: "r", u: "r", Y: "y" }[letter]] ?? "#999";
// Plotly reads its labels as HTML.
const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

async function unpack({ packed, unit }) {
  const text = atob(packed), deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const n = bytes.length / 4, values = unit === 1 ? new Int32Array(n) : new Float64Array(n);
  for (let i = 0, sum = 0; i < n; i++) {
    const folded = bytes[i] | (bytes[n + i] << 8) | (bytes[2 * n + i] << 16) | (bytes[3 * n + i] << 24);
    sum += (folded >>> 1) ^ -(folded & 1);
    values[i] = sum * unit;
  }
  return values;
}

async function unpackTables(content, names) {
  for (const table of names.map((name) => content[name])) {
    for (const column in table) table[column] = await unpack(table[column]);
  }
  return content;
}

// The first index, in a sorted stretch, whose value is above `value`.
function after(values, value, low = 0, high = values.length) {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

// The rows that hold `key`, in a sorted column of whole numbers.
function rowsOf(column, key) {
  const first = after(column, key - 1);
  return Array.from({ length: after(column, key) - first }, (_, k) => first + k);
}

function fill(select, labels) {
  select.replaceChildren();
  labels.forEach((label, index) => select.add(new Option(label, index)));
}

const trafficReady = unpackTables(pageData("traffic"), ["samples", "shapes", "changes"]);
