// A vehicle's panel: its trip and speed and, for a CAV, its plans against what it did.

const PLAN_COLOUR = COLOUR.everyone;
let passages = []; // of the chosen CAV; each holds the rows of its commands at one junction

function tripFacts(name) {
  const { trips } = traffic, row = traffic.tripOf.get(name);
  if (row === undefined) return "";
  const [origin, destination, depart, arrival, delay, stops, took] =
    ["origin", "destination", "depart_s", "arrival_s", "delay_s", "stops", "trip_time_s"].map((column) => trips[column][row]);
  const way = origin ? ` from ${short(origin, 30)} to ${short(destination, 30)}` : "";
  const times = depart === null ? "It never got in."
    : `Departed at ${timeOfDay(depart)}, and ${arrival === null ? "had not arrived when the run ended" : `${trips.removed[row] ? "was removed by SUMO" : "arrived"} at ${timeOfDay(arrival)}`}.`;
  const kind = [trips.cav[row] ? "CAV" : "Human driver", trips.vehicle_class[row]].filter(Boolean).join(", ");
  return `${kind}${way && ","}${way}. ${times}` + (took === null ? "" : ` Trip time${arrival === null ? " so far" : ""}: ${figure(took)} s.`) + (delay === null ? "" : ` Delay: ${figure(delay, 1)} s. Stops: ${stops}.`);
}

function showSpeed(rows) {
  const { speed, flags } = traffic.samples, x = rows.map(timeOfRow), colour = COLOUR[kindOfRow(rows[0])];
  const commanded = rows.map((row) => (flags[row] & COMMANDED ? speed[row] : 0)), tint = colour + "38";
  showKey("speed-key", rows.some((row) => flags[row] & COMMANDED) ? [[tint, "under command"]] : []);
  timeChart("speed", [x[0], x.at(-1)], [
    { x, y: commanded, ...line(tint, 0), fill: "tozeroy", fillcolor: tint, hoverinfo: "skip" },
    { x, y: rows.map((row) => speed[row]), ...line(colour, 2), hovertemplate: "%{y:.1f} m/s" },
  ], [{ title: "speed (m/s)", rangemode: "tozero" }], { hovermode: "x" });
}

function passagesOf(name) {
  const { commands, vehicles } = rides, found = [];
  for (const row of rowsOf(commands.vehicle, vehicles.indexOf(name)).filter((row) => commands.junction[row] >= 0)) {
    const last = found.at(-1)?.at(-1);
    if (commands.junction[last] === commands.junction[row] && commands.time[row] - commands.time[last] < 3) found.at(-1).push(row);
    else found.push([row]);
  }
  return found;
}

function nearestPassage() {
  const { time } = rides.commands;
  return best(range(0, passages.length), (k) => -Math.max(time[passages[k][0]] - clock.time, clock.time - time[passages[k].at(-1)]));
}

function showPassage(name, number) {
  const { commands, plans, constraints, noLeader } = rides, rows = passages[number], junction = network.junctions[commands.junction[rows[0]]];
  const from = commands.time[rows[0]], to = commands.time[rows.at(-1)], span = [from - 1, to + 1];
  const driven = rowsOfVehicle(name).filter((row) => timeOfRow(row) >= span[0] && timeOfRow(row) <= span[1]);
  const points = rowsOf(plans.vehicle, commands.vehicle[rows[0]]).filter((row) => plans.made[row] >= from && plans.made[row] <= to);
  const starts = new Set(points.filter((row, k) => !k || plans.made[row] !== plans.made[row - 1]));
  const planned = (value) => points.flatMap((row) => (starts.has(row) ? [null, value(row)] : [value(row)]));
  const plan = { x: planned((row) => plans.made[row] + plans.ahead[row]), ...line(PLAN_COLOUR, 1, { dash: "dot" }), name: "planned" };
  const colour = COLOUR[kindOf(traffic.samples.flags[driven[0]] ?? CAV)], actual = { x: driven.map(timeOfRow), ...line(colour, 2.5), name: "actual" };
  const bound = rows.filter((row) => commands.constraint[row]), signal = junction.movements[commands.movement[rows.at(-1)]]?.signal;
  const margins = rows.map((row) => (commands.margin[row] < noLeader - 1 ? commands.margin[row] : null));
  const alone = margins.every((margin) => margin === null);
  byId("passage").value = number;
  showKey("ride-key", [[colour, "actual", "━"], [PLAN_COLOUR, "planned", "┈"], [PLAN_COLOUR, `plans made (${starts.size})`, "●"], [INK, "a barrier or limit overruled the plan", "×"]]);
  timeChart("ride", span, [
    ...(signal === undefined ? [] : signalBand(junction, [signal], 0, span)),
    { ...plan, y: planned((row) => -plans.distance[row]) },
    { ...actual, y: driven.map((row) => pastLine(row, junction)) },
    { x: [...starts].map((row) => plans.made[row]), y: [...starts].map((row) => -plans.distance[row]), name: "plan made", mode: "markers", marker: { color: PLAN_COLOUR, size: 8 } },
    { ...plan, y: planned((row) => plans.speed[row]), yaxis: "y2" },
    { ...actual, y: driven.map((row) => traffic.samples.speed[row]), yaxis: "y2" },
    { x: rows.map((row) => commands.time[row]), y: margins, yaxis: "y3", ...line(colour, 2), name: "margin" },
    { x: bound.map((row) => commands.time[row]), y: bound.map(() => 0), text: bound.map((row) => asText(constraints[commands.constraint[row]])), hoverinfo: "text", yaxis: "y3", mode: "markers", marker: { color: INK, symbol: "x-thin-open" } },
  ], [
    { title: "past the stop line (m)", domain: [0.52, 1] },
    { title: "speed (m/s)", domain: [0.26, 0.48], rangemode: "tozero" },
    { title: "margin (m)", domain: [0, 0.22], rangemode: "tozero" },
  ], { annotations: alone ? [{ text: "no leader", xref: "paper", yref: "paper", x: 0.5, y: 0.14, showarrow: false }] : [] });
}

function showVehicle(name) {
  const rows = rowsOfVehicle(name);
  byId("title").textContent = `Vehicle ${name}`;
  byId("facts").textContent = tripFacts(name);
  passages = rides ? passagesOf(name) : [];
  byId("vehicle-view").hidden = !rows.length;
  byId("ride-view").hidden = !passages.length;
  if (rows.length) showSpeed(rows);
  if (!rows.length || !passages.length) return (passages = []);
  const { time, junction } = rides.commands;
  byId("passage").replaceChildren(...passages.map(([row], k) =>
    new Option(`junction ${short(network.junctions[junction[row]].id)}, ${timeOfDay(time[row])}`, k)));
  byId("passage").onchange = ({ target }) => setTime(time[passages[target.value][0]]);
  showPassage(name, nearestPassage());
}

// On request the map moves with it. Its plans are those nearest to the clock.
function followVehicle(name) {
  const row = rowNow(name), point = row === undefined ? null : poseOf(row).point;
  if (point && byId("follow").checked) [view.x, view.y] = point;
  if (passages.length && nearestPassage() !== +byId("passage").value) showPassage(name, nearestPassage());
}
