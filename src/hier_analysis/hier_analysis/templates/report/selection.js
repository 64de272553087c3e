// What is selected, the ways to select it, and the start of the page.

// One of `junction` (with an `approach`), `vehicle` and `road`; and the `event` that led there.
let selected = {};
const LAYOUT = "Both kept to their lanes, which the network draws too close together.";

function select(target) {
  const fault = network.events[target.event];
  if (target.vehicle !== selected.vehicle) byId("follow").checked = false;
  selected = target;
  const chosen = ["junction", "vehicle", "road"].some((kind) => target[kind] !== undefined);
  byId("let-go").hidden = !chosen;
  byId("title").textContent = "";
  byId("facts").textContent = chosen ? "" : "Nothing is selected. Click a junction, a vehicle or a road.";
  byId("fault").hidden = !fault;
  if (fault) byId("fault").textContent = `${fault.what} at ${timeOfDay(fault.time_s)}, ${fault.where}: ${fault.vehicles.join(" and ")}.${fault.layout ? ` ${LAYOUT}` : ""}`;
  byId("place").value = target.junction ?? "";
  for (const kind of ["junction", "vehicle", "road"]) byId(`${kind}-view`).hidden = target[kind] === undefined;
  if (target.junction !== undefined) showJunction(target.junction);
  else if (target.vehicle !== undefined) showVehicle(target.vehicle);
  else if (target.road !== undefined) showRoad(target.road);
  drawMap();
}

function goToEvent(event) {
  const { seen_s, x_m, y_m, vehicles } = network.events[event];
  selected = {};
  setTime(seen_s);
  if (x_m !== null) fitTo([[x_m, y_m]], CLOSE_UP / 2);
  select({ event, vehicle: vehicles[0] });
}

// To the end of a trip that did not finish; else to its slowest moment, unless it is on the road now.
function goToVehicle(vehicle) {
  const rows = rowsOfVehicle(vehicle), { x, y, speed, track } = traffic.samples;
  if (rows.length) {
    const slowest = best(rows.slice(Math.min(5, rows.length - 1)), (row) => -speed[row]);
    const row = traffic.unfinished.has(track[rows[0]]) ? rows.at(-1) : (rowNow(vehicle) ?? slowest);
    selected = {};
    setTime(timeOfRow(row));
    fitTo([[x[row], y[row]]], CLOSE_UP);
  }
  select({ vehicle });
}

// Brings the map to an `event`, a `vehicle`, or a `road` or `junction` by its ID.
function moveTo({ event, vehicle, road, junction, approach }) {
  pause();
  if (event !== undefined) goToEvent(event);
  else if (vehicle !== undefined) goToVehicle(vehicle);
  else if (road !== undefined) {
    const index = network.roads.findIndex(({ id }) => id === road);
    fitTo(network.roads[index].lanes.flatMap((lane) => network.lanes[lane].points), CLOSE_UP);
    select({ road: index });
  } else {
    const index = network.junctions.findIndex(({ id }) => id === junction);
    fitTo([network.junctions[index].position], CLOSE_UP);
    select({ junction: index, approach });
  }
}

// The same from elsewhere on the page, to which Back returns.
const go = (target) => asStep(() => (moveTo(target), byId("map-section").scrollIntoView()));

// A click on the map selects at once. What would move the map from under the pointer waits until
// it is clear that no second click follows.
const pick = (target) => select(target);

function settle(target) {
  if (target.event !== undefined) moveTo(target);
  const { top } = byId("title").getBoundingClientRect();
  if (Object.keys(target).length && (top < 0 || top > innerHeight - 40)) byId("map-section").scrollIntoView();
}

// A function that brings back the time, the view and the selection of this moment.
function keepState() {
  const kept = { selected, time: clock.time, view: { ...view } };
  return () => {
    const moved = selected.event !== kept.selected.event && selected.event !== undefined;
    Object.assign(view, kept.view);
    if (moved) setTime(kept.time);
    select(kept.selected);
  };
}

function followClock() {
  if (selected.junction !== undefined) followJunction(selected.junction);
  if (selected.vehicle !== undefined) followVehicle(selected.vehicle);
}

function listenToControls() {
  network.junctions.forEach((junction, index) => byId("place").add(new Option(short(junctionName(junction), 60), index)));
  byId("place").hidden = !network.junctions.length;
  byId("place").onchange = ({ target }) => target.value && go({ junction: network.junctions[target.value].id });
  byId("window").onchange = () => showTimeSpace(network.junctions[selected.junction]);
  byId("find").oninput = ({ target }) => target.setCustomValidity("");
  byId("find").onchange = ({ target }) => {
    const vehicle = target.value.trim();
    if (isVehicle(vehicle)) return go({ vehicle });
    target.setCustomValidity(vehicle && "The run has no vehicle with this ID.");
    target.reportValidity();
  };
  byId("goto").oninput = ({ target }) => target.setCustomValidity("");
  byId("goto").onchange = ({ target }) => {
    const time = readTime(target.value), [begin, end] = network.span;
    if (time >= begin && time <= end) return (pause(), setTime(time));
    target.setCustomValidity(target.value && `Give a time from ${timeOfDay(begin)} to ${timeOfDay(end)}, or in seconds.`);
    target.reportValidity();
  };
  byId("let-go").onclick = () => select({});
  byId("follow").onchange = () => setTime(clock.time);
  addEventListener("keydown", ({ key, target }) => key === "Escape" && !target.matches("input, select") && select({}));
  addEventListener("resize", () => {
    const before = view.width;
    measureMap();
    if (view.width === before) return drawMap();
    select(selected); // the charts' ticks depend on their width
    showAccumulation();
    showHeatMap();
  });
}

// Unless the address says otherwise, it opens on the junction where most time was lost.
loadData().then(() => {
  measureMap();
  fitNetwork();
  for (const start of [startClock, startRoads, showMapKey, listenToMouse, listenToFingers, listenToKeys, listenToControls, listenToAddress]) start();
  clock.followers.push(followClock, moveCursors, drawMap);
  setTime(clock.time);
  if (!readAddress()) select({ junction: best(range(0, network.junctions.length), (index) => timeLost(network.junctions[index])) });
  showAccumulation();
  showHeatMap();
  byId(location.hash.slice(1) || "none")?.scrollIntoView();
  document.body.classList.add("ready");
});
