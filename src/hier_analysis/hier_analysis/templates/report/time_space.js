// One approach in time and space: its signals, and a line for each vehicle that used it.

const PAST_LINE = 15; // m that the diagram shows beyond the stop line
const LANE_MISMATCH = 3; // m
let diagramSpan = [0, 0]; // the time that it shows

// Metres from one row of a vehicle to its next; NaN over a gap or a teleport. A lane's own distance
// is to the nearest stop line, which need not be the one that this vehicle is driving to.
function metresOnward(row, junction) {
  const { x, y, lane, lane_position } = traffic.samples;
  if (!drivesOn(row)) return NaN;
  if (lane[row] === lane[row + 1]) return Math.max(0, lane_position[row + 1] - lane_position[row]);
  const straight = Math.hypot(x[row + 1] - x[row], y[row + 1] - y[row]), byLanes = pastLine(row + 1, junction) - pastLine(row, junction);
  const sideways = lane[row] in junction.begins && junction.begins[lane[row]] === junction.begins[lane[row + 1]];
  return sideways || Math.abs(byLanes - straight) < LANE_MISMATCH ? Math.max(0, byLanes) : straight;
}

// The [row, metres past the line] of a vehicle, outward from the last row before its stop line.
function wayToLine(last, junction, lanes) {
  const way = [[last, Math.min(0, pastLine(last, junction) || 0)]];
  for (let row = last - 1; lanes.has(traffic.samples.lane[row]) && way[0][1] > -network.reach; row--) {
    const metres = metresOnward(row, junction);
    if (Number.isNaN(metres)) break;
    way.unshift([row, way[0][1] - metres]);
  }
  for (let row = last; way.at(-1)[1] < PAST_LINE; row++) {
    const metres = metresOnward(row, junction);
    if (Number.isNaN(metres)) break;
    way.push([row + 1, way.at(-1)[1] + metres]);
  }
  return way;
}

// One trace for each kind of driver, broken between vehicles. They are those that the table counts.
function trajectories(junction, approach, [from, to]) {
  const { samples, names } = traffic, { track, time } = approach.users, lanes = new Set(approach.lanes), traces = {};
  track.forEach((own, k) => {
    const last = time[k] > from - 60 && rowsOf(samples.track, own).findLast((row) => timeOfRow(row) <= time[k] + 0.005);
    if (!Number.isInteger(last)) return;
    const way = wayToLine(last, junction, lanes), kind = kindOfRow(last);
    if (timeOfRow(way[0][0]) > to || timeOfRow(way.at(-1)[0]) < from) return;
    const trace = (traces[kind] ??= { x: [], y: [], text: [], ...line(COLOUR[kind], 1.3), name: kind, hoverinfo: "text" });
    trace.x.push(...way.map(([row]) => timeOfRow(row)), null);
    trace.y.push(...way.map(([, metres]) => metres), null);
    trace.text.push(...way.map(() => asText(names[own] ?? "")), null);
  });
  return Object.values(traces);
}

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
    { domain: [0, split - 0.01], range: [-reach, PAST_LINE], title: "past the stop line (m)", zerolinecolor: INK },
  ]);
}
