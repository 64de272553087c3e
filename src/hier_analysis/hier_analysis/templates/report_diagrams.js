// Time-space diagrams: of an approach, and of one CAV against its plans.

// One signal's colours as thick lines at height `y`.
function signalBand({ changes, states, times }, junction, signal, y, name) {
  const rows = rowsOf(changes.junction, junction), traces = {};
  rows.forEach((row, k) => {
    const color = lightOf(states[changes.state[row]][signal]);
    traces[color] ??= { x: [], y: [], mode: "lines", line: { color, width: 7 }, showlegend: false, hoverinfo: "text", text: asText(name) };
    traces[color].x.push(changes.time[row], k + 1 < rows.length ? changes.time[row + 1] : times.at(-1), null);
    traces[color].y.push(y, y, null);
  });
  return Object.values(traces);
}

// Metres past the stop line; NaN outside the junction's zone and box.
const pastLine = (samples, row, junction) => samples.lane_position[row] - junction.begins[samples.lane[row]];
const LEGEND = { orientation: "h", y: 1.02, yanchor: "bottom" };

trafficReady.then((traffic) => {
  const { times, samples, junctions, changes, states, names, reach } = traffic;
  if (!byId("time-space")) return;

  function showApproach() {
    const index = +byId("junction").value, junction = junctions[index];
    const approach = junction.approaches[byId("approach").value], lanes = new Set(approach?.lanes);
    const lines = {};
    let last = -2;
    samples.lane.forEach((lane, row) => {
      const y = lanes.has(lane) ? pastLine(samples, row, junction) : NaN;
      if (!(y >= -reach)) return;
      const kind = kindOf(samples.flags[row]), name = { cav: "CAV", human: "human driver" }[kind] ?? kind;
      const line = (lines[kind] ??= { x: [], y: [], text: [], name, mode: "lines", line: { color: INK[kind], width: 1.3 } });
      if (row !== last + 1 || samples.track[row] !== samples.track[last]) [line.x, line.y, line.text].forEach((a) => a.push(null));
      line.x.push(times[samples.frame[row]]);
      line.y.push(y);
      line.text.push(asText(names[samples.track[row]] ?? ""));
      last = row;
    });
    const shown = [...new Set(rowsOf(changes.junction, index).map((row) => states[changes.state[row]]))];
    const groups = new Map();
    for (const [signal, , exit] of junction.movements.filter((m) => approach.signals.includes(m[0]))) {
      const pattern = shown.map((state) => state[signal]).join("");
      groups.set(pattern, { signal, exits: new Set([...(groups.get(pattern)?.exits ?? []), exit]) });
    }
    const bands = [...groups.values()].flatMap(({ signal, exits }, k) =>
      signalBand(traffic, index, signal, (k * reach) / 40, `to ${[...exits].join(", ")}`));
    const from = Math.max(times[0], Math.min(byId("time").valueAsNumber - 120, times.at(-1) - 240));
    draw(byId("time-space"), [...bands, ...Object.values(lines)], {
      xaxis: { title: { text: "time (s)" }, range: [from, Math.min(from + 240, times.at(-1))] },
      yaxis: { title: { text: "distance past the stop line (m)" }, range: [-reach, reach / 6], fixedrange: true },
      dragmode: "pan", showlegend: true, legend: LEGEND,
    });
  }

  const onLane = new Map();
  for (const lane of samples.lane) onLane.set(lane, (onLane.get(lane) ?? 0) + 1);
  // Traffic is judged at the stop lines' far side, where long approaches do not count for more.
  const load = (junction, lanes) => lanes.reduce((sum, lane) => sum + (junction.begins[lane] <= 0 && (onLane.get(+lane) ?? 0)), 0);
  const busiest = (loads) => loads.indexOf(Math.max(...loads));

  function showJunction() {
    const junction = junctions[byId("junction").value];
    fill(byId("approach"), junction.approaches.map((approach) => approach.edge));
    byId("approach").value = busiest(junction.approaches.map((approach) => load(junction, approach.lanes)));
    showApproach();
  }

  fill(byId("junction"), junctions.map((junction) => junction.id));
  // Open where there is most to see: much traffic, and signals that change.
  byId("junction").value = busiest(junctions.map((junction, index) =>
    load(junction, Object.keys(junction.begins)) * rowsOf(changes.junction, index).length));
  byId("junction").onchange = showJunction;
  byId("approach").onchange = showApproach;
  showJunction();
});

trafficReady.then(async (traffic) => {
  if (!byId("ride")) return;
  const { times, samples, junctions, names } = traffic;
  const { vehicles, constraints, commands, plans, noLeader } = await unpackTables(pageData("rides"), ["commands", "plans"]);
  const trackOf = new Map(Object.entries(names).map(([track, name]) => [name, +track]));
  let passages = []; // each holds the rows of the commands at one junction

  function showPassage() {
    const cav = +byId("cav").value, rows = passages[byId("passage").value];
    if (!rows) return Plotly.purge(byId("ride"));
    const index = commands.junction[rows[0]], junction = junctions[index];
    const from = commands.time[rows[0]], to = commands.time[rows.at(-1)];
    const timeOf = (row) => times[samples.frame[row]];
    const driven = rowsOf(samples.track, trackOf.get(vehicles[cav])).filter((row) => timeOf(row) >= from - 1 && timeOf(row) <= to + 1);
    const points = rowsOf(plans.vehicle, cav).filter((row) => plans.made[row] >= from && plans.made[row] <= to);
    const starts = points.filter((row, k) => !k || plans.made[row] !== plans.made[row - 1]);
    const planned = (value) => points.flatMap((row) => (starts.includes(row) ? [null, value(row)] : [value(row)]));
    const plan = { x: planned((row) => plans.made[row] + plans.ahead[row]), name: "planned", legendgroup: "plan", mode: "lines", line: { color: "#8a93a3", width: 1, dash: "dot" } };
    const actual = { x: driven.map(timeOf), name: "actual", legendgroup: "actual", mode: "lines", line: { color: INK.cav, width: 2.5 } };
    const bound = rows.filter((row) => commands.constraint[row]), signal = junction.movements[commands.movement[rows.at(-1)]]?.[0];
    const margins = rows.map((row) => (commands.margin[row] < noLeader - 1 ? commands.margin[row] : null));
    const alone = margins.every((margin) => margin === null);
    draw(byId("ride"), [
      ...(signal === undefined ? [] : signalBand(traffic, index, signal, 0, "its signal")),
      { ...plan, y: planned((row) => -plans.distance[row]) },
      { ...actual, y: driven.map((row) => pastLine(samples, row, junction)) },
      { x: starts.map((row) => plans.made[row]), y: starts.map((row) => -plans.distance[row]), name: `replans (${starts.length})`, mode: "markers", marker: { color: "#d55e00", size: 8 } },
      { ...plan, y: planned((row) => plans.speed[row]), yaxis: "y2", showlegend: false },
      { ...actual, y: driven.map((row) => samples.speed[row]), yaxis: "y2", showlegend: false },
      { x: rows.map((row) => commands.time[row]), y: margins, yaxis: "y3", name: "barrier margin", mode: "lines", line: { color: "#009e73" } },
      { x: bound.map((row) => commands.time[row]), y: bound.map(() => 0), text: bound.map((row) => asText(constraints[commands.constraint[row]])), hoverinfo: "x+text", yaxis: "y3", name: "overruled", mode: "markers", marker: { color: "#555", symbol: "x-thin-open" } },
    ], {
      xaxis: { title: { text: "time (s)" }, range: [from - 1, to + 1], anchor: "y3" },
      yaxis: { title: { text: "past the stop line (m)" }, domain: [0.5, 1] },
      yaxis2: { title: { text: "speed (m/s)" }, domain: [0.25, 0.46], rangemode: "tozero" },
      yaxis3: { title: { text: "margin (m)" }, domain: [0, 0.21], rangemode: "tozero" },
      annotations: alone ? [{ text: "no leader", xref: "paper", yref: "paper", x: 0.5, y: 0.14, showarrow: false }] : [],
      legend: LEGEND,
    });
  }

  function showCav() {
    passages = [];
    for (const row of rowsOf(commands.vehicle, +byId("cav").value).filter((row) => commands.junction[row] >= 0)) {
      const last = passages.at(-1)?.at(-1);
      const goesOn = commands.junction[last] === commands.junction[row] && commands.time[row] - commands.time[last] < 3;
      if (goesOn) passages.at(-1).push(row);
      else passages.push([row]);
    }
    fill(byId("passage"), passages.map(([row]) => `junction ${junctions[commands.junction[row]].id}, ${commands.time[row].toFixed(0)} s`));
    byId("passage").value = passages.reduce((best, rows, k) => (rows.length > passages[best].length ? k : best), 0);
    showPassage();
  }

  fill(byId("cav"), vehicles);
  const longest = plans.ahead.reduce((best, ahead, row) => (ahead > plans.ahead[best] ? row : best), 0);
  byId("cav").value = plans.vehicle[longest] ?? 0; // the one that was held up most
  byId("cav").onchange = showCav;
  byId("passage").onchange = showPassage;
  showCav();
});
