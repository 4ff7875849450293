function build(frame) {
  const play = element("button", { textContent: "Play" });
  const step = element("button", { textContent: "Next takt" });
  const scrub = element("input", { type: "range", min: 0, value: 0, ariaLabel: "Takt" });
  const status = element("span", { role: "status" });
  const stage = element("div", { className: "stage" });
  const floor = element("div", { className: "floor" }, stage);
  frame.append(element("div", { className: "bar" }, play, step, scrub, status), floor);
  let data, timer, workers, units, pitch, perRow, restTop;
  const put = (node, styles) => Object.entries(styles).forEach(([name, pixels]) => (node.style[name] = `${pixels}px`));

  function draw() {
    const takt = data.takts[scrub.valueAsNumber];
    const wanted = takt.map((row) => row.crew);
    // Whoever is still needed stays; the others go to the nearest station that is short, or take a break.
    for (const worker of workers) worker.at = worker.at >= 0 && wanted[worker.at]-- > 0 ? worker.at : -1;
    wanted.forEach((short, station) => {
      const cost = (worker) => worker.extra * 1e6 + Math.abs(worker.was - station);
      const free = workers.filter((worker) => worker.at < 0).sort((a, b) => cost(a) - cost(b));
      free.slice(0, Math.max(0, short)).forEach((worker) => (worker.at = station));
    });
    const seats = new Map();
    for (const worker of workers) {
      const seat = seats.get(worker.at) ?? 0;
      seats.set(worker.at, seat + 1);
      worker.node.hidden = worker.extra && worker.at < 0;
      if (worker.at < 0) put(worker.node, { left: 100 + 26 * seat, top: restTop });
      else {
        const inRow = Math.min(perRow, takt[worker.at].crew);
        const left = (worker.at + 0.5) * pitch + 26 * ((seat % perRow) - inRow / 2) + 2;
        put(worker.node, { left, top: 72 + 26 * Math.floor(seat / perRow) });
        worker.was = worker.at;
      }
    }
    const first = takt[0].unit;
    for (const [unit, node] of units) put(node, { left: Math.max(-1, Math.min(takt.length, first - unit)) * pitch + pitch * 0.15 });
    const busy = takt.reduce((sum, row) => sum + row.crew, 0);
    status.textContent = `Takt ${scrub.valueAsNumber + 1}: ${busy} of ${data.hired} workers busy`;
  }
  function advance() {
    scrub.value = (scrub.valueAsNumber + 1) % data.takts.length;
    draw();
  }
  function pause() {
    timer = clearInterval(timer);
    play.textContent = "Play";
  }
  play.onclick = () => {
    if (timer) return pause();
    timer = setInterval(() => (frame.isConnected ? advance() : pause()), 1400);
    play.textContent = "Pause";
    advance();
  };
  step.onclick = advance;
  scrub.oninput = draw;

  function setStage() {
    const rows = data.takts.flat();
    const stations = data.takts[0].length;
    pitch = Math.max(96, (floor.clientWidth || 700) / stations);
    perRow = Math.floor((pitch - 8) / 26);
    restTop = 84 + 26 * Math.ceil(rows.reduce((most, row) => Math.max(most, row.crew), 1) / perRow);
    put(stage, { width: Math.floor(pitch * stations), height: restTop + 30 });
    const bays = data.takts[0].map((row, index) => {
      const bay = element("div", { className: "bay", textContent: `Station ${row.station}` });
      put(bay, { left: index * pitch + 4, width: pitch - 8, height: restTop - 14 });
      return bay;
    });
    units = new Map();
    for (const row of rows) {
      if (units.has(row.unit)) continue;
      const [, colour, dark] = data.colours.find(([name]) => name === row.model);
      const node = element("div", { className: "unit", textContent: row.model });
      Object.assign(node.style, { background: colour, color: dark ? "white" : "#1f2933", width: `${pitch * 0.7}px` });
      units.set(row.unit, node);
    }
    const most = Math.max(data.hired, ...data.takts.map((takt) => takt.reduce((sum, row) => sum + row.crew, 0)));
    workers = Array.from({ length: most }, (_, index) => {
      const extra = index >= data.hired;
      return { at: -1, was: 0, extra, node: element("div", { className: `worker ${extra ? "extra" : ""}`, textContent: index + 1 }) };
    });
    const rest = element("div", { className: "rest note", textContent: "Not needed:" });
    put(rest, { top: restTop + 2 });
    stage.replaceChildren(...bays, rest, ...units.values(), ...workers.map((worker) => worker.node));
    scrub.max = data.takts.length - 1;
    draw();
  }
  let width = 0;
  new ResizeObserver(() => {
    if (data && floor.clientWidth !== width) setStage();
    width = floor.clientWidth;
  }).observe(floor);

  return (fresh) => {
    if (JSON.stringify(fresh) === JSON.stringify(data)) return;
    data = fresh;
    scrub.value = 0;
    setStage();
  };
}

export default function (component) {
  viewOf(component, build)(component.data);
}
