// What is selected, the ways to select it, and the start of the page.

// One of `junction` (with an `approach`), `vehicle` and `road`; and the `event` that led there.
let selected = {};

function select(target) {
  const fault = network.events[target.event];
  selected = target;
  byId("fault").hidden = !fault;
  if (fault) byId("fault").textContent = `${fault.what} at ${timeOfDay(fault.time_s)}, ${fault.where}: ${fault.vehicles.join(" and ")}.`;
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

// Brings the page and the map to an `event`, a `vehicle`, a `road`, or a `junction` by its ID.
function go({ event, vehicle, road, junction, approach }) {
  pause();
  if (event !== undefined) goToEvent(event);
  else if (vehicle !== undefined) goToVehicle(vehicle);
  else if (road !== undefined) {
    fitTo(network.roads[road].lanes.flatMap((lane) => network.lanes[lane].points), CLOSE_UP);
    select({ road });
  } else {
    const index = network.junctions.findIndex(({ id }) => id === junction);
    fitTo([network.junctions[index].position], CLOSE_UP);
    select({ junction: index, approach });
  }
  byId("map-section").scrollIntoView();
}

// A click on the map. It leaves the view as it is, except for a fault.
function pick(target) {
  if (target.event !== undefined) return go(target);
  select(target);
  const { top } = byId("title").getBoundingClientRect();
  if (top < 0 || top > innerHeight - 40) byId("map-section").scrollIntoView();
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
    if (traffic.trackOf.has(vehicle) || traffic.tripOf.has(vehicle)) return go({ vehicle });
    target.setCustomValidity(vehicle && "The run has no vehicle with this ID.");
    target.reportValidity();
  };
  document.addEventListener("click", (event) => {
    const link = event.target.closest?.("a[data-go]");
    if (!link) return;
    event.preventDefault();
    go(JSON.parse(link.dataset.go));
  });
  addEventListener("resize", () => {
    const before = view.width;
    measureMap();
    if (view.width === before) return drawMap();
    select(selected); // the charts' ticks depend on their width
    showAccumulation();
    showHeatMap();
  });
}

// It opens on the junction where most time was lost.
loadData().then(() => {
  measureMap();
  fitNetwork();
  for (const start of [startClock, startRoads, showMapKey, listenToMouse, listenToFingers, listenToKeys, listenToControls]) start();
  clock.followers.push(followClock, moveCursors, drawMap);
  setTime(clock.time);
  select({ junction: best(range(0, network.junctions.length), (index) => timeLost(network.junctions[index])) });
  showAccumulation();
  showHeatMap();
  document.body.classList.add("ready");
});
