// Feeds the report's map with one frame at a time, and sends the buttons' orders.

const TOKEN = new URLSearchParams(location.search).get("token");
const STALE = 3000; // ms without news, after which what is shown may be old
const FIGURES = [
  ["mean_delay_s", "Delay so far", (value) => `${figure(value, 1)} s`],
  ["finished_trips", "Trips finished"], ["vehicles", "On the road"], ["commanded_cavs", "CAVs under command"],
  ["on_time_share", "Steps on time", (value) => `${figure(100 * value, 1)}%`],
];
const FAULTS = [["collisions", "Collisions"], ["red_light_violations", "Red lights run"], ["teleports", "Teleports"]];
let staleTimer = 0;

// What the map's scripts ask of the page around them.
const clock = { time: 0 }, paint = { key: "", figures: [] };
let selected = {};
const updatePaint = () => {}, noteAddress = () => {}, settle = () => {};
const junctionName = ({ id }) => `Junction ${short(id, 40)}`;

function pick(target) {
  selected = target.vehicle ? target : {};
  byId("title").textContent = selected.vehicle ? `Vehicle ${selected.vehicle}` : "";
  byId("following").hidden = !selected.vehicle;
  drawMap();
}

function keepState() {
  const kept = selected;
  return () => pick(kept);
}

function takeFrame({ time, vehicles, pedestrians, states }) {
  const { track, name, kind, length } = vehicles, byTrack = (values) => Object.fromEntries(track.map((own, row) => [own, values[row]]));
  clock.time = time ?? 0;
  Object.assign(traffic, {
    times: [clock.time], frames: [range(0, track.length)], samples: { ...vehicles, frame: track.map(() => 0) },
    pedestrians: { ...pedestrians, frame: pedestrians.x.map(() => 0) },
    names: byTrack(name), lengths: byTrack(length), trackOf: new Map(name.map((own, row) => [own, track[row]])),
    bicycles: new Set(track.filter((_, row) => kind[row] === "bicycle")), unfinished: new Set(),
  });
  network.junctions.forEach((junction, index) => {
    if (states[index]) Object.assign(junction, { states: [{ letters: states[index] }], changeStates: [0], changeTimes: [0] });
  });
}

function showFigures(figures) {
  const card = (name, text, alarm) => element("div", { className: alarm ? "alarm" : "" }, element("dt", {}, name), element("dd", {}, text));
  byId("figures").replaceChildren(
    ...FIGURES.filter(([key]) => key in figures).map(([key, name, form = figure]) => card(name, figures[key] === null ? "–" : form(figures[key]))),
    ...FAULTS.filter(([key]) => key in figures).map(([key, name]) => card(name, figure(figures[key]), figures[key] > 0)));
}

// Rows are kept from one frame to the next, or a click could fall between two of them.
function showRobots(robots) {
  const body = byId("robots");
  if (!body) return;
  if (String(robots.map(({ name }) => name)) !== String([...body.rows].map((row) => row.cells[0].textContent))) {
    const button = (vehicle) => element("button", { type: "button", onclick: () => ((byId("follow").checked = true), pick({ vehicle })) }, vehicle);
    body.replaceChildren(...robots.map(({ name }) => element("tr", {}, element("td", {}, button(name)), element("td"), element("td"))));
  }
  robots.forEach(({ status, why, sound }, k) => {
    const row = body.rows[k];
    [row.className, row.cells[1].textContent, row.cells[2].textContent] = [sound ? "" : "unsound", status, why];
  });
}

function warn(text) {
  Object.assign(byId("troubles"), { textContent: text, hidden: !text });
}

function show(news) {
  takeFrame(news);
  const row = rowNow(selected.vehicle), { x, y } = traffic.samples;
  if (row !== undefined && byId("follow").checked) [view.x, view.y] = [x[row], y[row]];
  byId("clock").value = news.time === null ? "Starting" : `${timeOfDay(news.time)} (${news.time.toFixed(1)} s)${news.held ? ", paused" : ""}`;
  if (byId("pause")) {
    Object.assign(byId("pause"), { textContent: news.pausing ? "Go on" : "Pause" }).dataset.order = news.pausing ? "resume" : "pause";
    byId("step").disabled = !(news.pausing && news.held);
  }
  showFigures(news.figures);
  showRobots(news.robots);
  byId("nodes").textContent = news.troubles.join(". ") || ("vehicles" in news.figures ? "All are answering in time." : "");
  warn(news.troubles.join(". "));
  showMapKey();
  drawMap();
}

async function send(order) {
  let reply;
  try {
    const answer = await fetch(`/${order}`, { method: "POST", headers: { "X-Hier-Token": TOKEN }, signal: AbortSignal.timeout(5000) });
    reply = answer.ok ? await answer.json() : { done: false, words: answer.statusText };
  } catch {
    reply = { done: false, words: `The ${order} did not get through.` };
  }
  const advice = !reply.done && order === "stop" ? " Stop the robots by other means." : "";
  Object.assign(byId("reply"), { value: reply.words + advice, className: reply.done ? "note" : "warning" });
}

function listenToNews() {
  const line = new WebSocket(`ws://${location.host}/news?token=${encodeURIComponent(TOKEN)}`);
  line.onmessage = ({ data }) => {
    clearTimeout(staleTimer);
    staleTimer = setTimeout(warn, STALE, "No news is coming, so what is shown may be old.");
    show(JSON.parse(data));
    line.send("next");
    document.body.classList.add("ready");
  };
  line.onclose = () => {
    clearTimeout(staleTimer);
    warn("The run has ended, or its page's server has. The terminal has the results, or a new address.");
    document.body.classList.add("ended");
  };
}

loadNetwork().then(() => {
  takeFrame({ vehicles: { track: [], name: [], flags: [] }, pedestrians: { x: [] }, states: [] });
  measureMap();
  fitNetwork();
  for (const start of [listenToMouse, listenToFingers, listenToKeys, listenToNews]) start();
  for (const button of document.querySelectorAll("[data-order]")) button.onclick = () => send(button.dataset.order);
  addEventListener("resize", () => (measureMap(), drawMap()));
});
