// Faults on the map. A flag points at the place, so that it hides nothing there.

const FLAG_ROOM = 22; // px within which faults share a flag

// Each is the place of a flag, and the numbers of its faults.
function faultFlags() {
  const flags = [];
  network.events.forEach(({ x_m, y_m }, event) => {
    const foot = toScreen([x_m, y_m]);
    if (x_m === null || !inView(foot, 50)) return;
    const near = flags.find((flag) => Math.hypot(flag.foot[0] - foot[0], flag.foot[1] - foot[1]) < FLAG_ROOM);
    if (near) near.events.push(event);
    else flags.push({ foot, events: [event] });
  });
  return flags;
}

function flagName(events) {
  const faults = events.map((event) => network.events[event]), kinds = [...new Set(faults.map(({ what }) => what))];
  if (faults.length === 1) return `${kinds[0]} at ${timeOfDay(faults[0].time_s)}`;
  return `${kinds.map((kind) => `${kind}: ${faults.filter(({ what }) => what === kind).length}`).join(", ")}. Each click shows the next.`;
}

function drawFaults() {
  for (const { foot, events } of faultFlags()) {
    const at = [foot[0] - 10, foot[1] - 24], text = events.length > 1 ? String(events.length) : "!";
    const place = events.indexOf(selected.event), radius = 6 + 2 * text.length + (place < 0 ? 0 : 2);
    stroke(pen, [foot, at], COLOUR.fault, 2);
    disc(at, radius, COLOUR.fault, "white", 1.5);
    Object.assign(pen, { font: "bold 12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle", fillStyle: "white" });
    pen.fillText(text, at[0], at[1] + 0.5);
    targets.push({ at, radius: radius + 2, rank: 3, name: flagName(events), selects: { event: events[(place + 1) % events.length] } });
  }
}
