// Mouse, fingers and keys on the map. The wheel and a single finger are left to scroll the page.

const REACH = { mouse: 4, touch: 14 }; // px by which a click may miss
const DRAG = 4; // px that a click may move
const DOUBLE_CLICK = 300; // ms

function distanceToLine([x, y], points) {
  return Math.min(...points.slice(1).map(([bx, by], k) => {
    const [ax, ay] = points[k], dx = bx - ax, dy = by - ay;
    const share = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
    return Math.hypot(x - ax - share * dx, y - ay - share * dy);
  }));
}

// What is under a pixel: what it hits before what it nearly hits, and a road last.
function targetAt(point, reach) {
  const gap = ({ at, radius }) => Math.hypot(at[0] - point[0], at[1] - point[1]) - radius;
  const near = targets.filter((target) => gap(target) <= reach);
  if (near.length) return best(near, (target) => (gap(target) <= 0 ? 1e4 * target.rank : 0) - gap(target));
  const gaps = network.roads.map(({ lanes }) =>
    Math.min(...lanes.map((lane) => distanceToLine(point, laneOnScreen(lane)) - laneWidth(lane, 4) / 2)));
  const road = best(range(0, gaps.length), (index) => -gaps[index]), figures = paint.figures[road];
  if (!(gaps[road] <= reach)) return undefined;
  const load = figures ? `: ${figure(figures.volume)} veh/h, ${figure(figures.delay, 1)} s lost each` : "";
  return { name: roadName(network.roads[road]) + load, selects: { road } };
}

function pixelOf({ clientX, clientY }) {
  const box = canvas.getBoundingClientRect();
  return [clientX - box.left, clientY - box.top];
}

function listenToMouse() {
  let held = null, moved = 0, pointer = "mouse";
  canvas.onpointerdown = (event) => {
    pointer = event.pointerType;
    moved = 0;
    if (pointer === "touch" || event.button) return;
    held = pixelOf(event);
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointerup = canvas.onpointercancel = () => (held = null);
  canvas.onpointerleave = () => (byId("pointed").textContent = "");
  canvas.onpointermove = (event) => {
    if (event.pointerType === "touch") return;
    const point = pixelOf(event);
    if (held) {
      moved += Math.hypot(point[0] - held[0], point[1] - held[1]);
      panBy(point[0] - held[0], point[1] - held[1]);
      held = point;
      return drawMap();
    }
    const target = targetAt(point, REACH.mouse);
    byId("pointed").textContent = target?.name ?? "";
    canvas.style.cursor = target ? "pointer" : "";
  };
  // The first click of a double one has acted by the time that the second comes, so it is undone.
  let undo = null, waiting = 0;
  canvas.onclick = (event) => {
    clearTimeout(waiting);
    if (event.detail > 1 || moved > DRAG) return;
    const target = targetAt(pixelOf(event), REACH[pointer] ?? REACH.mouse)?.selects ?? {};
    undo = keepState();
    if (target.event === undefined) pick(target);
    waiting = setTimeout(settle, DOUBLE_CLICK, target);
  };
  canvas.ondblclick = (event) => {
    undo?.();
    undo = null;
    zoomBy(2, pixelOf(event));
    drawMap();
  };
  // A pinch on a touchpad arrives as the wheel with Ctrl.
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(Math.exp(-clamp(event.deltaY, -40, 40) / 100), pixelOf(event));
    drawMap();
  }, { passive: false });
}

function listenToFingers() {
  let before = null;
  function follow(event) {
    if (event.touches.length !== 2) return (before = null);
    if (event.cancelable) event.preventDefault();
    const [a, b] = [...event.touches].map(pixelOf);
    const now = { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
    if (before) {
      panBy(now.middle[0] - before.middle[0], now.middle[1] - before.middle[1]);
      zoomBy(now.spread / before.spread, now.middle);
      drawMap();
    }
    before = now;
  }
  for (const type of ["touchstart", "touchmove", "touchend", "touchcancel"]) canvas.addEventListener(type, follow, { passive: false });
}

function listenToKeys() {
  const zoomIn = () => zoomBy(1.6), zoomOut = () => zoomBy(1 / 1.6);
  const keys = {
    "+": zoomIn, "=": zoomIn, "-": zoomOut,
    ArrowLeft: () => panBy(60, 0), ArrowRight: () => panBy(-60, 0), ArrowUp: () => panBy(0, 60), ArrowDown: () => panBy(0, -60),
  };
  canvas.onkeydown = (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
    drawMap();
  };
  for (const [id, act] of [["zoom-in", zoomIn], ["zoom-out", zoomOut], ["zoom-fit", fitNetwork]]) byId(id).onclick = () => (act(), drawMap());
}
