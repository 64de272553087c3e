// The one clock that every view follows.

const clock = { time: network.span[0], followers: [], playing: 0 };

// From `7:05`, `07:05:30` or `25530`; NaN from anything else.
function readTime(text) {
  const [, hours, minutes, seconds] = text.match(/^\s*(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d*)?))?\s*$/) ?? [];
  return hours ? 3600 * hours + 60 * minutes + +(seconds ?? 0) : Number(text.replace(/s\s*$/, "").trim() || NaN);
}

function setTime(time) {
  clock.time = clamp(time, ...network.span);
  const vehicles = traffic.frames[frameAt(clock.time)]?.length;
  byId("time").value = clock.time;
  byId("clock").value = timeOfDay(clock.time);
  byId("moment").value = `${Math.floor(clock.time)} s` + (vehicles === undefined ? "" : `, ${vehicles} vehicles`);
  for (const follow of clock.followers) follow();
}

function pause() {
  cancelAnimationFrame(clock.playing);
  clock.playing = 0;
  byId("play").textContent = "Play";
}

function play(before) {
  byId("play").textContent = "Pause";
  clock.playing = requestAnimationFrame((now) => {
    setTime(clock.time + (byId("rate").value * (now - (before ?? now))) / 1000);
    if (clock.time < network.span[1]) play(now);
    else pause();
  });
}

// It opens at the busiest moment.
function startClock() {
  const [begin, end] = network.span, { frames, times } = traffic;
  clock.time = times[best(range(0, frames.length), (frame) => frames[frame].length)] ?? (begin + end) / 2;
  Object.assign(byId("time"), { min: begin, max: end, oninput: ({ target }) => setTime(target.valueAsNumber) });
  byId("play").onclick = () => {
    if (clock.playing) return pause();
    if (clock.time >= end) setTime(begin);
    play();
  };
}
