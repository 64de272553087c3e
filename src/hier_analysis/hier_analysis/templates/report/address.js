// The time, the selection and the map's view stand in the address, for Back, a reload or a link.

const SETTLED = 250; // ms without a change before the address is written; browsers limit how often
let addressTimer = 0;

function addressNow() {
  const { junction, approach, vehicle, road, event } = selected;
  const parts = {
    t: +clock.time.toFixed(2), junction: network.junctions[junction]?.id, approach, vehicle, road: network.roads[road]?.id, event,
    map: [view.x.toFixed(1), view.y.toFixed(1), view.scale.toPrecision(4)].join("_"),
  };
  return `#${new URLSearchParams(Object.entries(parts).filter(([, value]) => value !== undefined))}`;
}

function writeAddress() {
  clearTimeout(addressTimer);
  addressTimer = 0;
  if (location.hash !== addressNow()) history.replaceState(history.state, "", addressNow());
}

const noteAddress = () => (addressTimer ||= setTimeout(writeAddress, clock.playing ? 4 * SETTLED : SETTLED));

// Does something that Back undoes.
function asStep(act) {
  history.replaceState({ top: scrollY }, "", addressNow());
  history.pushState(null, "", addressNow());
  act();
  writeAddress();
}

// Whatever the address names that this run lacks is left out. False if it holds no state at all.
function readAddress(address = location.hash) {
  const parts = new URLSearchParams(address.slice(1)), time = parseFloat(parts.get("t"));
  if (!["t", "junction", "vehicle", "road"].some((name) => parts.has(name))) return false;
  const index = (items, name) => (items.some(({ id }) => id === parts.get(name)) ? items.findIndex(({ id }) => id === parts.get(name)) : undefined);
  const [x, y, scale] = (parts.get("map") ?? "").split("_").map(parseFloat), vehicle = parts.get("vehicle");
  pause();
  selected = {};
  if (Number.isFinite(x + y + scale) && scale > 0) Object.assign(view, { x, y, scale: clamp(scale, ...SCALES) });
  setTime(Number.isFinite(time) ? time : clock.time);
  select({
    junction: index(network.junctions, "junction"), approach: parts.get("approach") ?? undefined, road: index(network.roads, "road"),
    vehicle: isVehicle(vehicle) ? vehicle : undefined,
    event: /^\d+$/.test(parts.get("event")) && network.events[parts.get("event")] ? +parts.get("event") : undefined,
  });
  return true;
}

function listenToAddress() {
  addEventListener("popstate", ({ state }) => {
    readAddress();
    if (state?.top === undefined) return;
    // Again once the panels have their old heights: the browser shifts the page as they change.
    const restore = () => scrollTo(0, state.top);
    restore();
    requestAnimationFrame(() => (restore(), setTimeout(restore)));
  });
  addEventListener("beforeunload", writeAddress);
  document.addEventListener("click", (event) => {
    const link = event.target.closest?.("a[href^='#']");
    if (!link) return;
    event.preventDefault();
    if (link.dataset.go) go(JSON.parse(link.dataset.go));
    else asStep(() => byId(link.hash.slice(1))?.scrollIntoView());
  });
}
