// Draws the map. Roads change seldom, so they are kept as a picture.

const pen = canvas.getContext("2d");
const backdrop = { canvas: document.createElement("canvas"), key: "" };
const INK = "#1d2430", FONT = "12px system-ui, sans-serif";
let targets = []; // what was drawn and can be clicked: where, how large, its name, and what it selects

function stroke(context, points, colour, width) {
  context.beginPath();
  for (const point of points) context.lineTo(...point);
  Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
  context.stroke();
}

function disc([x, y], radius, fill, outline, width = 1) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: fill, strokeStyle: outline, lineWidth: width });
  pen.fill();
  pen.stroke();
}

function write(context, text, x, y, align = "left") {
  Object.assign(context, { font: FONT, textAlign: align, textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { strokeStyle: "#ffffffd0", lineWidth: 3, fillStyle: INK });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

function wipe(target) {
  Object.assign(target, { width: view.width * devicePixelRatio, height: view.height * devicePixelRatio });
  target.getContext("2d").scale(devicePixelRatio, devicePixelRatio);
}

const laneWidth = (lane, least) => Math.max(0.94 * network.lanes[lane].width * view.scale, least);

// Lanes that look alike are drawn in one stroke, which is far quicker in a large network.
function strokeLanes(context, lanes, colour, least, more = 0) {
  const paths = new Map(), [left, low, right, high] = visibleBounds();
  for (const lane of lanes) {
    const { bounds } = network.lanes[lane], width = laneWidth(lane, least) + more;
    if (bounds[0] > right || bounds[1] > high || bounds[2] < left || bounds[3] < low) continue;
    if (!paths.has(width)) paths.set(width, new Path2D());
    laneOnScreen(lane).forEach((point, k) => paths.get(width)[k ? "lineTo" : "moveTo"](...point));
  }
  for (const [lineWidth, path] of paths) Object.assign(context, { strokeStyle: colour, lineWidth, lineJoin: "round" }).stroke(path);
}

// The lanes of the approach whose charts are shown, up to its stop line.
function approachLanes() {
  const junction = network.junctions[selected.junction];
  return junction?.figures ? (chosenApproach(junction)?.road ?? []) : [];
}

function drawRoads() {
  const context = backdrop.canvas.getContext("2d"), chosen = network.roads[selected.road]?.lanes ?? [];
  wipe(backdrop.canvas);
  strokeLanes(context, approachLanes(), COLOUR.chosen, 4, 14);
  strokeLanes(context, network.lanes.keys(), COLOUR.road, 2);
  strokeLanes(context, chosen, INK, 4, 4);
  strokeLanes(context, chosen, COLOUR.road, 4);
  for (const colour of network.scales[byId("paint")?.value] ?? []) {
    strokeLanes(context, network.roads.flatMap((road, index) => (paint.colours[index] === colour ? road.lanes : [])), colour, 4);
  }
  drawStreetNames(context);
}

// Each name once, beside the longest stretch of its street that is in view and has room for it.
function drawStreetNames(context) {
  const longest = new Map();
  for (const { street, lanes } of network.roads.filter((road) => road.street)) {
    const points = laneOnScreen(lanes[0]);
    points.slice(1).forEach(([bx, by], k) => {
      const [ax, ay] = points[k], pieces = Math.ceil(Math.min(Math.hypot(bx - ax, by - ay) / 20, 400));
      const seen = range(0, pieces + 1).map((n) => [ax + ((bx - ax) * n) / pieces, ay + ((by - ay) * n) / pieces]).filter((p) => inView(p));
      const length = seen.length ? Math.hypot(seen.at(-1)[0] - seen[0][0], seen.at(-1)[1] - seen[0][1]) : 0;
      if (length > Math.max(longest.get(street)?.length ?? 0, 6 * street.length)) {
        const middle = [0, 1].map((axis) => (seen[0][axis] + seen.at(-1)[axis]) / 2);
        longest.set(street, { length, middle, angle: Math.atan2(by - ay, bx - ax), aside: laneWidth(lanes[0], 4) / 2 + 9 });
      }
    });
  }
  for (const [street, { middle, angle, aside }] of longest) {
    const upsideDown = Math.abs(angle) > Math.PI / 2;
    context.save();
    context.translate(...middle);
    context.rotate(angle + (upsideDown ? Math.PI : 0));
    write(context, street, 0, upsideDown === network.keepsRight ? -aside : aside, "center");
    context.restore();
  }
}

function drawVehicles() {
  const { samples, frames, lengths, names, pedestrians, unfinished } = traffic, frame = frameAt(clock.time);
  const step = sideStep() + (isClose() ? 0 : 3.5 * Math.sign(sideStep())); // from afar beside the road, or they would hide its colour
  const ringed = network.events[selected.event]?.vehicles ?? [selected.vehicle];
  const own = rowsOfVehicle(selected.vehicle);
  pen.setLineDash([5, 4]);
  stroke(pen, own.map((row) => toScreen([samples.x[row], samples.y[row]])), COLOUR[kindOfRow(own[0])], 1.5);
  pen.setLineDash([]);
  for (const row of rowsOf(pedestrians.frame, frame)) {
    disc(toScreen([pedestrians.x[row], pedestrians.y[row]]), Math.max(2.5, 0.45 * view.scale), COLOUR.pedestrian, "white", 0.7);
  }
  for (const row of frames[frame] ?? []) {
    const { point, heading } = poseOf(row), track = samples.track[row], [x, y] = toScreen(point);
    const least = isClose() ? 5 : 3, length = Math.max((lengths[track] ?? 5) * view.scale, least);
    const width = Math.max(Math.min(1.9, 0.45 * (lengths[track] ?? 5)) * view.scale, least);
    const cos = Math.cos(heading), sin = Math.sin(heading), middle = [x - (cos * length) / 2 + sin * step, y + (sin * length) / 2 + cos * step];
    if (!inView(middle, length)) continue;
    pen.save();
    pen.translate(...middle);
    pen.rotate(-heading);
    const stuck = unfinished.has(track);
    Object.assign(pen, { fillStyle: COLOUR[kindOfRow(row)], strokeStyle: stuck ? COLOUR.fault : "white", lineWidth: stuck ? least - 0.5 : 0.7 });
    pen.strokeRect(-length / 2, -width / 2, length, width);
    pen.fillRect(-length / 2, -width / 2, length, width);
    pen.restore();
    const vehicle = names[track] ?? "";
    if (ringed.includes(vehicle)) disc(middle, length / 2 + 7, "transparent", INK, 2);
    const name = `${vehicle}: ${samples.speed[row].toFixed(1)} m/s`;
    targets.push({ at: middle, radius: length / 2 + 3, rank: isClose() ? 2 : 1, name, selects: { vehicle } });
  }
}

// Each movement has its share of the stop line, or of the last `back` pixels before it.
function drawSignals(junction, back = 0) {
  const letters = stateAt(junction, clock.time)?.letters;
  for (const movement of letters ? junction.movements : []) {
    const lane = movement.lanes[0], sharing = junction.movements.filter((other) => other.lanes[0] === lane);
    const [[ax, ay], [bx, by]] = laneOnScreen(lane).slice(-2), width = laneWidth(lane, 4), part = width / sharing.length;
    const place = sharing.indexOf(movement);
    pen.save();
    pen.translate(bx, by);
    pen.rotate(Math.atan2(by - ay, bx - ax));
    pen.fillStyle = lightOf(letters[movement.signal]);
    pen.fillRect(-back, network.keepsRight ? width / 2 - (place + 1) * part : place * part - width / 2, Math.max(view.scale, 4, back), part);
    pen.restore();
  }
  pen.setLineDash([3, 3]);
  for (const { signal, lane } of letters ? junction.crossings : []) stroke(pen, laneOnScreen(lane), lightOf(letters[signal]), 1.2 * view.scale);
  pen.setLineDash([]);
}

const levelColours = (level) => ({
  ground: network.scales.delay[LEVEL_NAMES.indexOf(level)] ?? "white",
  letter: LEVEL_NAMES.indexOf(level) > 2 ? "white" : INK,
});

// From afar a junction is a badge with its level of service.
function drawJunctions() {
  const shown = range(0, network.junctions.length).filter((index) => inView(toScreen(network.junctions[index].position), 200));
  const labels = []; // a name is left out where it would cover another
  for (const index of shown.sort((a, b) => (b === selected.junction) - (a === selected.junction))) {
    const junction = network.junctions[index], at = toScreen(junction.position), level = junction.figures?.level_of_service ?? "";
    const radius = isClose() ? 12 * view.scale : shown.length > 60 ? 5 : 8.5, chosen = index === selected.junction;
    if (isClose()) drawSignals(junction);
    else if (junction.states && !junction.figures) drawSignals(junction, radius + 4); // a run that is still going
    else disc(at, radius, levelColours(level).ground, INK, chosen ? 3 : 1);
    if (!isClose() && radius > 5) {
      Object.assign(pen, { font: "bold 11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle", fillStyle: levelColours(level).letter });
      pen.fillText(level, at[0], at[1] + 0.5);
    }
    const text = short(junction.id, isClose() ? 24 : 10), x = at[0] + radius + 2, y = at[1] - radius - 3, end = x + 8 * text.length;
    if (shown.length <= 60 && !labels.some((other) => Math.abs(other.y - y) < 13 && other.x < end && x < other.end)) {
      write(pen, text, x, y);
      labels.push({ x, y, end });
    }
    targets.push({ at, radius: radius + 2, rank: isClose() ? 1 : 2, name: junctionName(junction), selects: { junction: index } });
  }
}

function drawScaleAndNorth() {
  const power = 10 ** Math.floor(Math.log10(120 / view.scale)), low = view.height - 12, right = view.width - 20;
  const metres = power * [5, 2, 1].find((factor) => factor * power * view.scale <= 120.01);
  stroke(pen, [[12, low], [12 + metres * view.scale, low]], INK, 2);
  write(pen, metres < 1000 ? `${metres} m` : `${metres / 1000} km`, 12, low - 11);
  stroke(pen, [[right, low], [right, low - 20]], INK, 1.5);
  stroke(pen, [[right - 4, low - 14], [right, low - 20], [right + 4, low - 14]], INK, 1.5);
  write(pen, "N", right, low - 30, "center");
}

function drawMap() {
  if (!view.width || !view.height) return;
  updatePaint();
  const key = JSON.stringify([view, paint.key, selected, devicePixelRatio]);
  if (key !== backdrop.key) drawRoads();
  backdrop.key = key;
  wipe(canvas);
  pen.drawImage(backdrop.canvas, 0, 0, view.width, view.height);
  targets = [];
  if (isClose()) drawJunctions();
  drawVehicles();
  if (!isClose()) drawJunctions();
  drawFaults();
  drawScaleAndNorth();
  noteAddress();
}

function showMapKey() {
  const kinds = new Set(Array.from(traffic.samples.flags, (_, row) => kindOfRow(row)));
  const entries = Object.keys(KIND_NAMES).filter((kind) => kinds.has(kind)).map((kind) => [COLOUR[kind], KIND_NAMES[kind]]);
  if (traffic.pedestrians.frame.length) entries.push([COLOUR.pedestrian, "pedestrian", "●"]);
  if (kinds.size && traffic.unfinished.size) entries.push([COLOUR.fault, "will not finish", "□"]);
  if (network.events.length) entries.push([COLOUR.fault, "faults, with their number", "●"]);
  if (network.junctions[0]?.figures) entries.push([INK, "signal, with its level of service", "○"], [COLOUR.chosen, "chosen approach"]);
  showKey("map-key", entries);
}
