// A small diagram of each of a junction's phases, with north at the top.

function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) made.setAttribute(name, attributes[name]);
  made.append(...children);
  return made;
}

// The point `metres` from `a`, in the direction of `b`.
function towards(a, b, metres) {
  const share = metres / (Math.hypot(b[0] - a[0], b[1] - a[1]) || 1);
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

// A movement's way across, from `run` metres before the stop line to as far past the junction.
function wayAcross({ lanes }, run) {
  const shapes = lanes.map((lane) => network.lanes[lane].points), [before, stop] = shapes[0].slice(-2), [start, onward] = shapes.at(-1);
  return [towards(stop, before, run), stop, ...shapes.slice(1, -1).flat(), start, towards(start, onward, run)];
}

function phaseDiagram(junction, state) {
  const sizeOf = ([left, low, right, high]) => Math.max(right - left, high - low, 10);
  const walks = junction.crossings.map(({ lane }) => network.lanes[lane].points);
  const run = 0.3 * sizeOf(boundsOf(junction.movements.flatMap((movement) => wayAcross(movement, 0))));
  const ways = junction.movements.map((movement) => wayAcross(movement, run));
  const box = boundsOf([...ways, ...walks].flat()), scale = 90 / sizeOf(box);
  const fit = ([x, y]) => [50 + (x - (box[0] + box[2]) / 2) * scale, 50 - (y - (box[1] + box[3]) / 2) * scale];
  const path = (points, colour, width, more) =>
    svg("polyline", { points: points.join(" "), fill: "none", stroke: colour, "stroke-width": width, "stroke-linejoin": "round", ...more });
  const parts = ways.map((way) => path(way.map(fit), "#e9ecf1", Math.max(3, 3.2 * scale)));
  for (const letter of "gG") {
    junction.movements.forEach(({ signal }, k) => {
      if (state[signal] !== letter) return;
      const points = ways[k].map(fit), tip = points.at(-1), [x, y] = towards(tip, points.at(-2), 7);
      const dx = 0.45 * (tip[1] - y), dy = 0.45 * (x - tip[0]);
      parts.push(path([...points.slice(0, -1), [x, y]], LIGHT[letter], 2.2, { class: letter }));
      parts.push(svg("polygon", { points: [tip, [x + dx, y + dy], [x - dx, y - dy]].join(" "), fill: LIGHT[letter] }));
    });
  }
  junction.crossings.forEach(({ signal }, k) => {
    if ("Gg".includes(state[signal])) parts.push(path(walks[k].map(fit), COLOUR.pedestrian, 4, { "stroke-dasharray": "2 2", class: "walk" }));
  });
  return svg("svg", { viewBox: "0 0 100 100", role: "img" }, svg("title", {}, state), ...parts);
}

function showPhases(junction) {
  byId("phases").replaceChildren(...junction.phases.map(({ state, times, mean }, number) => {
    const use = times === undefined ? "" : times ? `${times} × ${figure(mean)} s` : "never shown";
    return element("figure", {}, phaseDiagram(junction, state), element("figcaption", {}, `Phase ${number}`, element("br"), use));
  }));
  const entries = [[LIGHT.G, "protected", "➜"], [LIGHT.g, "gives way", "➜"]];
  if (junction.crossings.length) entries.push([COLOUR.pedestrian, "walk", "┅"]);
  if (junction.states) entries.push([INK, "showing now", "□"]);
  showKey("phase-key", entries);
}

function markPhase(junction) {
  const now = stateAt(junction, clock.time)?.phase;
  [...byId("phases").children].forEach((tile, number) => tile.classList.toggle("now", number === now));
}
