// Traffic on the roads: their colours on the map, one road's chart, and the heat map.

const MOST_HEAT_ROWS = 60, MOST_HEAT_COLUMNS = 240;
const paint = { key: "", colours: [], figures: [], volumeSteps: [] };

// Each road's volume in veh/h, and the time lost on it per vehicle, over some rows of the loads.
function roadFigures(rows, seconds) {
  const { edge, volume, mean_vehicles, time_loss_s } = network.loads, sums = [];
  for (const row of rows) {
    const sum = (sums[edge[row]] ??= { came: 0, stood: 0, lost: 0 });
    sum.came += volume[row];
    sum.stood = Math.max(sum.stood, mean_vehicles[row]); // in a gridlock nobody comes
    sum.lost += time_loss_s[row];
  }
  return sums.map(({ came, stood, lost }) => ({ volume: (3600 * came) / seconds, delay: lost / Math.max(came, stood, 1) }));
}

// Five round bounds, which divide 0 to `top` into six.
function roundSteps(top) {
  const power = 10 ** Math.floor(Math.log10(top / 6));
  const step = power * [8, 6, 5, 4, 3, 2, 1].find((factor) => factor * power <= (1.0001 * top) / 6);
  return range(1, 6).map((k) => +(k * step).toPrecision(3));
}

function scaleKey(colours, bounds) {
  return colours.map((colour, k) => [colour, k < bounds.length ? `≤ ${bounds[k]}` : "more"]);
}

// Brings `paint` up to the clock and the controls.
function updatePaint() {
  const { begin_s, end_s } = network.loads, measure = byId("paint").value, period = +byId("period").value;
  const first = after(end_s, clock.time - period / 2 + 30), end = after(begin_s, clock.time + period / 2 - 30);
  const key = [measure, first, end].join();
  if (key === paint.key) return;
  const bounds = measure === "delay" ? Object.values(network.levels) : paint.volumeSteps, scale = network.scales[measure];
  paint.key = key;
  paint.figures = first < end ? roadFigures(range(first, end), end_s[end - 1] - begin_s[first]) : [];
  paint.colours = scale ? paint.figures.map((figures) => scale[bounds.filter((bound) => figures[measure] > bound).length]) : [];
  const title = measure === "delay" ? "Delay per vehicle (s):" : "Volume (veh/h):";
  if (scale) showKey("road-key", [[COLOUR.road, "no traffic"], ...scaleKey(scale, bounds)], title);
  else showKey("road-key", []);
}

function startRoads() {
  const { volume } = network.loads;
  paint.volumeSteps = roundSteps(Math.max(60, 0.8 * 60 * volume.reduce((a, b) => Math.max(a, b), 0)));
  if (!volume.length) {
    byId("paint").value = "";
    byId("paint").parentElement.hidden = true;
  }
  byId("paint").onchange = byId("period").onchange = drawMap;
}

function showRoad(index) {
  const { edge, begin_s, end_s, volume, entry_loss_s } = network.loads, road = network.roads[index];
  const rows = range(0, edge.length).filter((row) => edge[row] === index);
  const whole = roadFigures(rows, network.span[1] - network.span[0])[index];
  const minutes = rows.map((row) => ({
    volume: (3600 * volume[row]) / (end_s[row] - begin_s[row]),
    delay: volume[row] ? entry_loss_s[row] / volume[row] : null,
  }));
  byId("title").textContent = `Road ${roadName(road)}`;
  byId("facts").textContent = whole
    ? `Over the whole run: ${figure(whole.volume)} veh/h, and ${figure(whole.delay, 1)} s lost per vehicle.`
    : "No traffic was counted on it.";
  const bars = (measure, yaxis) => ({
    type: "bar", yaxis, name: "", hovertemplate: "%{y:.0f}", marker: { color: network.scales[measure][3] },
    x: rows.map((row) => (begin_s[row] + end_s[row]) / 2),
    width: rows.map((row) => 0.92 * (end_s[row] - begin_s[row])),
    y: minutes.map((figures) => figures[measure]),
  });
  const mean = { x: network.span, y: [whole?.delay, whole?.delay], yaxis: "y2", ...line(INK, 1, { dash: "dash" }), hoverinfo: "skip" };
  timeChart("road-load", network.span, [bars("volume", "y"), bars("delay", "y2"), mean], [
    { title: "volume (veh/h)", domain: [0.54, 1], rangemode: "tozero" },
    { title: "delay (s)", domain: [0, 0.46], rangemode: "tozero" },
  ]);
}

function showHeatMap() {
  const { edge, begin_s, end_s, mean_vehicles } = network.loads, [begin, end] = network.span, holder = byId("heat");
  const load = network.roads.map(() => 0);
  edge.forEach((road, row) => (load[road] += mean_vehicles[row]));
  const used = range(0, load.length).filter((road) => load[road] > 0);
  if (!used.length) return (byId("heat-note").textContent = "No traffic was counted on the roads.");
  const shown = used.sort((a, b) => load[b] - load[a]).slice(0, MOST_HEAT_ROWS).sort((a, b) => a - b);
  const width = 60 * Math.ceil((end - begin + 1) / 60 / MOST_HEAT_COLUMNS), columns = Math.ceil((end - begin) / width) || 1;
  const x = range(0, columns + 1).map((k) => (k < columns ? begin + k * width : Math.max(end, begin + 1)));
  const cells = new Map(shown.map((road) => [road, Array(columns).fill(0)]));
  edge.forEach((road, row) => {
    const k = clamp(Math.floor(((begin_s[row] + end_s[row]) / 2 - begin) / width), 0, columns - 1);
    const seconds = Math.min(end, end_s[row]) - begin_s[row];
    if (cells.has(road) && seconds > 0) cells.get(road)[k] += (mean_vehicles[row] * seconds) / (x[k + 1] - x[k]);
  });
  const z = [...cells.values()], bounds = roundSteps(Math.max(0.6, ...z.map((row) => Math.max(...row))));
  const colours = network.scales.volume, zmax = 6 * bounds[0];
  const colorscale = [[0, "white"], [1e-4, "white"], ...colours.flatMap((c, k) => [[k / 6 || 1e-4, c], [(k + 1) / 6, c]])];
  const names = shown.map((road) => network.roads[road]);
  holder.style.height = `${MARGIN.t + MARGIN.b + 14 * Math.max(shown.length, 6)}px`;
  byId("heat-note").textContent = "A click shows that road and that time on the map."
    + (used.length > shown.length ? ` These are the ${shown.length} busiest of ${used.length} roads with traffic.` : "");
  showKey("heat-key", scaleKey(colours, bounds), "Mean vehicles on the road:");
  timeChart("heat", network.span, [{
    type: "heatmap", x, y: range(0, shown.length + 1).map((k) => k - 0.5), z, zmin: 0, zmax, colorscale, showscale: false,
    text: names.map((road) => Array(columns).fill(asText(roadName(road)))), hovertemplate: "%{text}: %{z:.1f} vehicles<extra></extra>",
  }], [{
    range: [shown.length - 0.5, -0.5], tickvals: range(0, shown.length), zeroline: false, tickfont: { size: 10 },
    ticktext: names.map((road) => asText(short(road.street || road.id, 16))),
  }], { left: 104 });
  const setClock = holder.onclick;
  holder.onclick = (event) => {
    const box = holder.getBoundingClientRect(), share = (event.clientY - box.top - MARGIN.t) / (box.height - MARGIN.t - MARGIN.b);
    setClock(event);
    if (share >= 0 && share < 1) go({ road: network.roads[shown[Math.floor(share * shown.length)]].id });
  };
}
