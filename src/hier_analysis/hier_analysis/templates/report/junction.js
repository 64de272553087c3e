// A junction's panel: its approaches, and the queue of the chosen one.

const APPROACH_COLUMNS = [
  ["Volume (veh/h)", (row) => figure(row.volume_veh_h)],
  ["Delay (s)", (row) => figure(row.mean_delay_s, 1)],
  ["Level", (row) => levelBadge(row.level_of_service)],
  ["Longest queue (m)", (row) => figure(row.max_queue_m)],
  ["Arrivals on green", (row) => (row.arrivals_on_green === null ? "–" : `${figure(100 * row.arrivals_on_green)}%`)],
  ["Split failures", (row) => figure(row.split_failures)],
  ["Mean green (s)", (row) => figure(row.mean_green_s)],
];

const junctionName = ({ id, figures }) => `Junction ${short(id, 40)}` + (figures?.streets ? `: ${figures.streets}` : "");
const approachName = ({ direction, street }) => `${direction[0].toUpperCase()}${direction.slice(1)}${street ? `, ${street}` : ""}`;
const timeLost = ({ figures }) => (figures?.volume_veh_h || 1) * (figures?.mean_delay_s ?? 0);

function levelBadge(level) {
  const { ground, letter } = levelColours(level);
  return level ? element("span", { className: "level", style: `background: ${ground}; color: ${letter}` }, level) : "–";
}

function showApproachTable(junction, chosen) {
  const row = (name, figures, properties) => element("tr", properties,
    element("td", { className: "name" }, name), ...APPROACH_COLUMNS.map(([, cell]) => element("td", {}, cell(figures))));
  const rows = junction.approaches.flatMap((approach) => [
    row(element("button", { type: "button", title: approach.edge }, approachName(approach)), approach.figures, {
      className: approach === chosen ? "approach chosen" : "approach",
      onclick: () => select({ junction: selected.junction, approach: approach.edge }),
    }),
    ...(approach === chosen ? approach.turns : []).map((turn) => row(turn.name, turn.figures, { className: "turn" })),
  ]);
  const header = element("tr", {}, element("th", { className: "name" }, "Approach"), ...APPROACH_COLUMNS.map(([name]) => element("th", {}, name)));
  byId("approaches").replaceChildren(element("thead", {}, header), element("tbody", {}, ...rows));
}

const chosenApproach = (junction) => junction.approaches.find(({ edge }) => edge === selected.approach) ?? best(junction.approaches, timeLost);

// Each point is the longest queue from its time to the next point's.
function showQueue({ queueTimes }, { queue }) {
  const until = (k) => (queueTimes[k + 1] - queueTimes[k] > 1.5 ? ` to ${timeOfDay(queueTimes[k + 1])}` : "");
  const text = Array.from(queue, (metres, k) => `${metres} m at ${timeOfDay(queueTimes[k])}${until(k)}`);
  const trace = { x: queueTimes, y: queue, text, ...line(network.scales.delay[3], 1, { shape: "hv" }), fill: "tozeroy", hoverinfo: "text" };
  timeChart("queue", network.span, [trace], [{ title: "queue (m)", range: [0, 1.05 * Math.max(20, ...queue)] }], { hovermode: "x" });
}

function showJunction(index) {
  const junction = network.junctions[index], { figures } = junction, approach = figures && chosenApproach(junction);
  byId("title").textContent = junctionName(junction);
  byId("facts").textContent = !figures ? "" : figures.mean_delay_s === null ? "No vehicle crossed it."
    : `${figure(figures.volume_veh_h)} veh/h, with a mean delay of ${figure(figures.mean_delay_s, 1)} s: level of service ${figures.level_of_service}.`;
  byId("approaches").hidden = byId("approach-view").hidden = !approach;
  showPhases(junction);
  markPhase(junction);
  if (!approach) return;
  showApproachTable(junction, approach);
  byId("approach-title").textContent = `${approachName(approach)} (${short(approach.edge, 30)}): signals and vehicles`;
  showTimeSpace(junction);
  showQueue(junction, approach);
}

function followJunction(index) {
  const junction = network.junctions[index];
  markPhase(junction);
  if (!byId("approach-view").hidden && (clock.time < diagramSpan[0] || clock.time > diagramSpan[1])) showTimeSpace(junction);
}
