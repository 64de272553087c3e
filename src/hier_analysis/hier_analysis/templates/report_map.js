// The animated map.

trafficReady.then(({ times, samples, shapes, widths, junctions, changes, states, names, lengths }) => {
  const canvas = byId("map"), pen = canvas.getContext("2d"), slider = byId("time");
  const frames = times.map(() => []);
  samples.frame.forEach((frame, row) => frames[frame].push(row));

  const roads = new Map(), bounds = [Infinity, Infinity, -Infinity, -Infinity];
  shapes.lane.forEach((lane, k) => {
    const x = shapes.x[k], y = shapes.y[k];
    if (!roads.has(widths[lane])) roads.set(widths[lane], new Path2D());
    roads.get(widths[lane])[k && shapes.lane[k - 1] === lane ? "lineTo" : "moveTo"](x, y);
    bounds.splice(0, 4, Math.min(bounds[0], x), Math.min(bounds[1], y), Math.max(bounds[2], x), Math.max(bounds[3], y));
  });
  const view = { x: 0, y: 0, scale: 1 }; // the centre in m, and pixels per m
  const toScreen = (x, y) => [
    canvas.clientWidth / 2 + (x - view.x) * view.scale,
    canvas.clientHeight / 2 - (y - view.y) * view.scale,
  ];
  let drawn = [], playing = 0;

  function drawSignals(time) {
    junctions.forEach((junction, index) => {
      const first = after(changes.junction, index - 1), end = after(changes.junction, index);
      if (first === end) return;
      const state = states[changes.state[Math.max(first, after(changes.time, time, first, end) - 1)]];
      for (const [signal, lane] of junction.movements) {
        // Each movement has its share of the stop line, moved out where the junction is tiny.
        const sharing = junction.movements.filter((m) => m[1] === lane).map((m) => m[0]);
        const k = after(shapes.lane, lane) - 1, width = Math.max(widths[lane] * view.scale, 3);
        pen.save();
        pen.translate(...toScreen(shapes.x[k], shapes.y[k]));
        pen.rotate(-Math.atan2(shapes.y[k] - shapes.y[k - 1], shapes.x[k] - shapes.x[k - 1]));
        pen.fillStyle = lightOf(state[signal]);
        const part = width / sharing.length, back = Math.max(0, 8 - 12 * view.scale);
        pen.fillRect(-back, width / 2 - (sharing.indexOf(signal) + 1) * part, Math.max(view.scale, 4), part);
        pen.restore();
      }
      if (junctions.length <= 40 || view.scale > 0.3) {
        const [x, y] = toScreen(...junction.position), aside = 8 + 13 * view.scale;
        pen.fillStyle = "#1d2430";
        pen.fillText(junction.id.length > 20 ? junction.id.slice(0, 18) + "…" : junction.id, x + aside, y - aside);
      }
    });
  }

  function drawVehicles(time) {
    const frame = Math.max(0, after(times, time) - 1);
    const share = (time - times[frame]) / (times[frame + 1] - times[frame]) || 0;
    drawn = frames[frame].map((row) => {
      const goesOn = samples.track[row + 1] === samples.track[row] && samples.frame[row + 1] === frame + 1;
      const next = goesOn ? row + 1 : row, turn = samples.heading[next] - samples.heading[row];
      const between = (column) => column[row] + share * (column[next] - column[row]);
      const [x, y] = toScreen(between(samples.x), between(samples.y));
      const length = Math.max((lengths[samples.track[row]] ?? 5) * view.scale, 3.5);
      const width = Math.max(1.9 * view.scale, 3.5);
      pen.save();
      pen.translate(x, y);
      pen.rotate(-samples.heading[row] - share * Math.atan2(Math.sin(turn), Math.cos(turn)));
      pen.fillStyle = INK[kindOf(samples.flags[row])];
      pen.fillRect(-length, -width / 2, length, width);
      pen.restore();
      return { x, y, row };
    });
  }

  function render() {
    const ratio = devicePixelRatio, time = slider.valueAsNumber;
    canvas.width = canvas.clientWidth * ratio;
    canvas.height = canvas.clientHeight * ratio;
    pen.scale(ratio, ratio);
    pen.save();
    pen.translate(...toScreen(0, 0));
    pen.scale(view.scale, -view.scale);
    pen.strokeStyle = "#ccd2db";
    pen.lineJoin = "round";
    for (const [width, path] of roads) {
      pen.lineWidth = Math.max(0.94 * width, 2 / view.scale);
      pen.stroke(path);
    }
    pen.restore();
    pen.font = "12px system-ui, sans-serif";
    drawVehicles(time);
    drawSignals(time);
    const bar = 10 ** Math.floor(Math.log10(200 / view.scale));
    pen.fillStyle = "#5b6575";
    pen.fillRect(14, canvas.clientHeight - 14, bar * view.scale, 2);
    pen.fillText(`${bar} m`, 14, canvas.clientHeight - 20);
    byId("clock").value = `${time.toFixed(0)} s, ${drawn.length} vehicles`;
  }

  function goToPlace() {
    const junction = junctions[byId("place").value];
    const [left, low, right, high] = junction ? [-90, -90, 90, 90].map((d, k) => d + junction.position[k % 2]) : bounds;
    const scale = 0.92 * Math.min(canvas.clientWidth / (right - left), canvas.clientHeight / (high - low));
    Object.assign(view, { x: (left + right) / 2, y: (low + high) / 2, scale });
    render();
  }

  function play(before) {
    playing = requestAnimationFrame((now) => {
      slider.valueAsNumber += (byId("rate").value * (now - (before ?? now))) / 1000;
      render();
      if (slider.valueAsNumber < times.at(-1)) play(now);
      else byId("play").click();
    });
  }

  byId("play").onclick = ({ target }) => {
    cancelAnimationFrame(playing);
    target.textContent = playing ? "Play" : "Pause";
    if (playing) return (playing = 0);
    if (slider.valueAsNumber >= times.at(-1)) slider.value = times[0];
    play();
  };
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const scale = Math.min(60, Math.max(1e-3, view.scale * Math.exp(-event.deltaY / 400)));
    const shift = 1 / view.scale - 1 / scale;
    view.x += (event.offsetX - canvas.clientWidth / 2) * shift;
    view.y -= (event.offsetY - canvas.clientHeight / 2) * shift;
    view.scale = scale;
    render();
  }, { passive: false });
  canvas.onpointermove = (event) => {
    if (event.buttons) {
      view.x -= event.movementX / view.scale;
      view.y += event.movementY / view.scale;
      return render();
    }
    const near = drawn.find(({ x, y }) => Math.hypot(x - event.offsetX, y - event.offsetY) < 6 + 3 * view.scale);
    byId("pointed").textContent = near ? `${names[samples.track[near.row]]}: ${samples.speed[near.row].toFixed(1)} m/s` : "";
  };
  junctions.forEach((junction, index) => byId("place").add(new Option(`Junction ${junction.id}`, index)));
  const busiest = frames.reduce((best, rows, frame) => (rows.length > frames[best].length ? frame : best), 0);
  Object.assign(slider, { min: times[0], max: times.at(-1), value: times[busiest], oninput: render });
  byId("place").onchange = goToPlace;
  addEventListener("resize", render);
  goToPlace();
});
