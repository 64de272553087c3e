// Charts over time. Each shows the clock as a line, and a click on one sets the clock.

const MARGIN = { l: 56, r: 24, t: 8, b: 28 };
const TICK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400]; // s
const TICK_ROOM = 75; // px
const charts = new Map(); // by element: its span of time, margins and cursor

function timeAxis([from, to], width) {
  const step = TICK_STEPS.find((seconds) => (to - from) / seconds <= width / TICK_ROOM) ?? to - from;
  const tickvals = range(Math.ceil(from / step), Math.floor(to / step) + 1).map((k) => k * step);
  const ticktext = tickvals.map((time) => timeOfDay(time).slice(0, step < 60 ? undefined : -3));
  return { range: [from, to], tickvals, ticktext, tickangle: 0, ticks: "outside", ticklen: 5, zeroline: false, hoverformat: ".0f" };
}

// `axes` are the y axes, from `yaxis` on; the last is the lowest. They do not zoom, so that a
// finger or the wheel scrolls the page.
function timeChart(id, [from, until], traces, axes, { left = MARGIN.l, annotations = [], hovermode = "closest" } = {}) {
  const holder = byId(id), margin = { ...MARGIN, l: left }, span = [from, Math.max(until, from + 1)];
  const fixed = { fixedrange: true, automargin: false }, suffix = (k) => (k ? k + 1 : "");
  const width = () => holder.clientWidth - margin.l - margin.r;
  const layout = { margin, annotations, showlegend: false, dragmode: false, hovermode, font: { size: 11.5 } };
  layout.xaxis = { ...timeAxis(span, width()), ...fixed, anchor: `y${suffix(axes.length - 1)}` };
  axes.forEach(({ title, ...axis }, k) => (layout[`yaxis${suffix(k)}`] = { title: { text: title, standoff: 6 }, ticklabelstandoff: 3, ...axis, ...fixed }));
  const placeholders = axes.map((_, k) => ({ x: [], y: [], yaxis: `y${suffix(k)}` })); // Plotly drops an axis with no trace
  draw(holder, [...traces, ...placeholders], layout, { displayModeBar: false });

  const cursor = charts.get(holder)?.cursor ?? element("div", { className: "cursor", style: `top: ${margin.t}px; bottom: ${margin.b}px` });
  holder.append(cursor);
  charts.set(holder, { span, margin, cursor });
  holder.onclick = ({ clientX }) => {
    const share = (clientX - holder.getBoundingClientRect().left - margin.l) / width();
    if (share >= 0 && share <= 1) setTime(span[0] + share * (span[1] - span[0]));
  };
  moveCursors();
}

function moveCursors() {
  for (const { span, margin, cursor } of charts.values()) {
    const share = (clock.time - span[0]) / (span[1] - span[0]);
    cursor.hidden = share < 0 || share > 1;
    cursor.style.left = `calc(${margin.l}px + ${share} * (100% - ${margin.l + margin.r}px))`;
  }
}

const line = (color, width, more = {}) => ({ mode: "lines", line: { color, width, ...more }, name: "" });

// What some signals showed, as thick lines at height `y`. Of several, the most permissive counts.
function signalBand(junction, signals, y, [from, to], more = {}) {
  const { changeTimes, changeStates, states } = junction, traces = {};
  for (let k = Math.max(0, after(changeTimes, from) - 1); k < after(changeTimes, to); k++) {
    const letters = signals.map((signal) => states[changeStates[k]].letters[signal]);
    const colour = lightOf([..."GgyY"].find((letter) => letters.includes(letter)) ?? letters[0]);
    traces[colour] ??= { x: [], y: [], ...line(colour, 8), hoverinfo: "skip", ...more };
    const trace = traces[colour], end = changeTimes[k + 1] ?? network.span[1];
    if (trace.x.at(-2) === changeTimes[k]) trace.x.splice(-2, 1, end); // another signal changed
    else trace.x.push(changeTimes[k], end, null), trace.y.push(y, y, null);
  }
  return Object.values(traces);
}

function showAccumulation() {
  if (!byId("accumulation")) return;
  const { trips } = traffic, [begin, end] = network.span;
  const x = range(0, 601).map((k) => begin + (k * (end - begin)) / 600);
  const groups = [["everyone", "all", () => true], ["human", "human drivers", (cav) => !cav], ["cav", "CAVs", (cav) => cav]];
  const shown = groups.slice(0, trips.cav.includes(true) ? 3 : 1);
  const traces = shown.map(([kind, name, belongs]) => {
    const sorted = (times) => Float64Array.from(times.filter((time, row) => time !== null && belongs(trips.cav[row]))).sort();
    const due = sorted(trips.due_s), arrived = sorted(trips.arrival_s);
    return { x, y: x.map((time) => after(due, time) - after(arrived, time)), ...line(COLOUR[kind], 2), name, hoverinfo: "y+name" };
  });
  showKey("accumulation-key", shown.map(([kind, name]) => [COLOUR[kind], name]));
  timeChart("accumulation", network.span, traces, [{ title: "vehicles", rangemode: "tozero" }], { hovermode: "x" });
}
