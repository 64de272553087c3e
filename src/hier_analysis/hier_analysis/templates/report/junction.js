// A junction's panel: its approaches, and one of them in time and space.

const APPROACH_COLUMNS = [
  ["Volume (veh/h)", (row) => figure(row.volume_veh_h)],
  ["Delay (s)", (row) => figure(row.mean_delay_s, 1)],
  ["Level", (row) => levelBadge(row.level_of_service)],
  ["Longest queue (m)", (row) => figure(row.max_queue_m)],
  ["Arrivals on green", (row) => (row.arrivals_on_green === null ? "–" : `${figure(100 * row.arrivals_on_green)}%`)],
  ["Split failures", (row) => figure(row.split_failures)],
  ["Mean green (s)", (row) => figure(row.mean_green_s)],
];
let diagramSpan = [0, 0]; // the time that the time-space diagram shows

const junctionName = ({ id, figures }) => `Junction ${short(id, 40)}` + (figures?.streets ? `: ${figures.streets}` : "");
const approachName = ({ direction, street }) => `${direction[0].toUpperCase()}${direction.slice(1)}${street ? `, ${street}` : ""}`;
const timeLost = ({ figures }) => (figures?.volume_veh_h || 1) * (figures?.mean_delay_s ?? 0);

function levelBadge(level) {
  const { ground, letter } = levelColours(level);
  return level ? element("span", { className: "level", style: `background: ${ground}; color: ${letter}` }, level) : "–";
}

function showApproachTable(junction, chosen) {
  const row = (name, figures, properties) => element("tr", properties,
    element("td", { className: "name" }, name), ...APPROACH_COLUMNS.map(([, cell]) => element("td", {}, cell(figures))));
  const rows = junction.approaches.flatMap((approach) => [
    row(element("button", { type: "button", title: approach.edge }, approachName(approach)), approach.figures, {
      className: approach === chosen ? "approach chosen" : "approach",
      onclick: () => select({ junction: selected.junction, approach: approach.edge }),
    }),
    ...(approach === chosen ? approach.turns : []).map((turn) => row(turn.name, turn.figures, { className: "turn" })),
  ]);
  const header = element("tr", {}, element("th", { className: "name" }, "Approach"), ...APPROACH_COLUMNS.map(([name]) => element("th", {}, name)));
  byId("approaches").replaceChildren(element("thead", {}, header), element("tbody", {}, ...rows));
}

// One line for each kind of driver, broken between vehicles.
function trajectories(junction, approach, [from, to]) {
  const { samples, frames, names } = traffic, lanes = new Set(approach.lanes), lines = {};
  const rows = frames.slice(frameAt(from), frameAt(to) + 2)
    .flatMap((frame) => frame.filter((row) => lanes.has(samples.lane[row]))).sort((a, b) => a - b);
  rows.forEach((row, k) => {
    const kind = kindOf(samples.flags[row]);
    const trace = (lines[kind] ??= { x: [], y: [], text: [], ...line(COLOUR[kind], 1.3), name: kind, hoverinfo: "text" });
    if (rows[k - 1] !== row - 1 || samples.track[row] !== samples.track[row - 1]) [trace.x, trace.y, trace.text].forEach((a) => a.push(null));
    trace.x.push(timeOfRow(row));
    trace.y.push(pastLine(row, junction));
    trace.text.push(asText(names[samples.track[row]] ?? ""));
  });
  return Object.values(lines);
}

const chosenApproach = (junction) => junction.approaches.find(({ edge }) => edge === selected.approach) ?? best(junction.approaches, timeLost);

function showTimeSpace(junction) {
  const approach = chosenApproach(junction), { turns } = approach, length = +byId("window").value, [begin, end] = network.span;
  const from = Math.max(begin, Math.min(clock.time - length / (clock.playing ? 10 : 2), end - length));
  diagramSpan = [from, Math.min(from + length, end)];
  const bands = turns.flatMap((turn, k) => signalBand(junction, turn.signals, k, diagramSpan));
  const lines = trajectories(junction, approach, diagramSpan).map((trace) => ({ ...trace, yaxis: "y2" }));
  const begins = approach.lanes.map((lane) => junction.begins[lane]);
  const reach = Math.min(network.reach, Math.max(20, ...begins)), split = 1 - Math.min(0.4, 0.045 * turns.length);
  showKey("approach-key", lines.map(({ name }) => [COLOUR[name], KIND_NAMES[name]]));
  timeChart("time-space", diagramSpan, [...bands, ...lines], [
    { domain: [split, 1], range: [turns.length - 0.5, -0.5], tickvals: range(0, turns.length), ticktext: turns.map(({ name }) => name.replace("slight", "sl.")), tickfont: { size: 10 }, showgrid: false, zeroline: false },
    { domain: [0, split - 0.01], range: [-reach, 15], title: "past the stop line (m)", zerolinecolor: INK },
  ]);
}

function showJunction(index) {
  const junction = network.junctions[index], { figures } = junction, approach = figures && chosenApproach(junction);
  byId("title").textContent = junctionName(junction);
  byId("facts").textContent = !figures ? "" : figures.mean_delay_s === null ? "No vehicle crossed it."
    : `${figure(figures.volume_veh_h)} veh/h, with a mean delay of ${figure(figures.mean_delay_s, 1)} s: level of service ${figures.level_of_service}.`;
  byId("approaches").hidden = byId("approach-view").hidden = !approach;
  showPhases(junction);
  markPhase(junction);
  if (!approach) return;
  showApproachTable(junction, approach);
  byId("approach-title").textContent = `${approachName(approach)} (${short(approach.edge, 30)}): signals and vehicles`;
  showTimeSpace(junction);
  const queue = { x: junction.queueTimes, y: approach.queue, ...line(network.scales.delay[3], 1, { shape: "hv" }), fill: "tozeroy", hovertemplate: "%{y} m" };
  timeChart("queue", network.span, [queue], [{ title: "queue (m)", range: [0, 1.05 * Math.max(20, ...approach.queue)] }]);
}

function followJunction(index) {
  const junction = network.junctions[index];
  markPhase(junction);
  if (!byId("approach-view").hidden && (clock.time < diagramSpan[0] || clock.time > diagramSpan[1])) showTimeSpace(junction);
}
