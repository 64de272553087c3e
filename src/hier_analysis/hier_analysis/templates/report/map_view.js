// Which part of the network the map shows.

const canvas = byId("map");
const view = { x: 0, y: 0, scale: 1 }; // the centre in m, and pixels per m
const SCALES = [1e-3, 60]; // the least and the most
const CLOSE_UP = 70; // m to each side of a place that is gone to

const toScreen = ([x, y]) => [
  view.width / 2 + (x - view.x) * view.scale,
  view.height / 2 - (y - view.y) * view.scale,
];
const inView = ([x, y], border = 0) => x >= -border && y >= -border && x <= view.width + border && y <= view.height + border;

function measureMap() {
  Object.assign(view, { width: canvas.clientWidth, height: canvas.clientHeight });
}

// In metres, with room for the width of a road.
function visibleBounds() {
  const x = (view.width / 2 + 10) / view.scale + 10, y = (view.height / 2 + 10) / view.scale + 10;
  return [view.x - x, view.y - y, view.x + x, view.y + y];
}

// Shows all these points, and at least `room` metres to each side of their middle.
function fitTo(points, room = 10) {
  const [left, low, right, high] = boundsOf(points);
  const scale = 0.9 * Math.min(view.width / Math.max(right - left, 2 * room), view.height / Math.max(high - low, 2 * room));
  Object.assign(view, { x: (left + right) / 2, y: (low + high) / 2, scale });
}

const fitNetwork = () => fitTo(network.lanes.flatMap((lane) => lane.points));

// The place under the pixel (x, y) stays there.
function zoomBy(factor, [x, y] = [view.width / 2, view.height / 2]) {
  const scale = clamp(view.scale * factor, ...SCALES), shift = 1 / view.scale - 1 / scale;
  view.x += (x - view.width / 2) * shift;
  view.y -= (y - view.height / 2) * shift;
  view.scale = scale;
}

// It also ends the following of a vehicle.
function panBy(x, y) {
  byId("follow").checked = false;
  view.x -= x / view.scale;
  view.y += y / view.scale;
}

// From afar both directions of a road would share a pixel, so each moves this far to its right.
const sideStep = () => Math.max(0, 2.6 - 1.6 * view.scale) * (network.keepsRight ? 1 : -1);
const isClose = () => view.scale > 0.9; // near enough to tell lanes and signals apart

function laneOnScreen(lane) {
  const points = network.lanes[lane].points.map(toScreen), step = sideStep();
  return points.map(([x, y], k) => {
    const [ax, ay] = points[Math.max(k - 1, 0)], [bx, by] = points[Math.min(k + 1, points.length - 1)];
    const length = Math.hypot(bx - ax, by - ay) || 1;
    return [x - (step * (by - ay)) / length, y + (step * (bx - ax)) / length];
  });
}

// Whether the next row of the samples is the same vehicle's in the next frame, with no teleport between.
function drivesOn(row) {
  const { samples: { track, frame, x, y, speed }, times } = traffic, next = row + 1;
  if (track[next] !== track[row] || frame[next] !== frame[row] + 1) return false;
  return Math.hypot(x[next] - x[row], y[next] - y[row]) <= (Math.max(speed[row], speed[next]) + 10) * (times[frame[next]] - times[frame[row]]);
}

// Where the vehicle of a row of the samples is at the clock's time, between that row and the next.
function poseOf(row) {
  const { samples, times } = traffic, frame = samples.frame[row];
  const share = clamp((clock.time - times[frame]) / (times[frame + 1] - times[frame]) || 0, 0, 1);
  const next = drivesOn(row) ? row + 1 : row, turn = samples.heading[next] - samples.heading[row];
  const between = (column) => column[row] + share * (column[next] - column[row]);
  return {
    point: [between(samples.x), between(samples.y)],
    heading: samples.heading[row] + share * Math.atan2(Math.sin(turn), Math.cos(turn)),
  };
}

const rowNow = (name) => rowsOfVehicle(name).find((row) => traffic.samples.frame[row] === frameAt(clock.time));
