// Times are in cycles. Each station lists, by unit, when it is begun, done and gone.

function build(frame) {
  const play = element("button", { textContent: "Play" });
  const speeds = [["Slow", 0.25], ["Normal", 0.7], ["Fast", 3]];
  const speed = element("select", { ariaLabel: "Speed" }, ...speeds.map(([text, value]) => element("option", { text, value })));
  speed.selectedIndex = 1;
  const scrub = element("input", { type: "range", step: "any", ariaLabel: "Time" });
  const status = element("div", { className: "status" });
  const floor = element("div", { className: "bays" });
  const legend = element("div", { className: "bar note" });
  frame.append(element("div", { className: "bar" }, play, speed, scrub), status, floor, legend);
  let data, bays, colours, request;

  const upTo = (times, now) => times.filter((time) => time <= now).length;

  function clock(now) {
    const time = Math.round(now * data.cycle);
    if (!data.hasClock) return `Time ${time}`;
    const pad = (part) => String(Math.floor(part)).padStart(2, "0");
    return `${Math.floor(time / 3600)}:${pad((time / 60) % 60)}:${pad(time % 60)}`;
  }

  // Returns what the operator is doing.
  function drawSeat(seat, station, lane, now) {
    let unit = -1;
    for (let next = lane; station.begun[next] <= now; next += station.operators) unit = next;
    const isThere = unit >= 0 && (data.paced || now < station.gone[unit]);
    seat.unit.style.visibility = seat.progress.style.visibility = isThere ? "visible" : "hidden";
    if (!isThere) return "starved";
    const [colour, dark] = colours.get(data.models[unit]);
    const isDone = now >= station.done[unit];
    const share = isDone ? 1 : (now - station.begun[unit]) / (station.done[unit] - station.begun[unit]);
    Object.assign(seat.unit, { textContent: (unit % data.day) + 1, title: data.models[unit] });
    Object.assign(seat.unit.style, { background: colour, color: dark ? "white" : "#1f2933" });
    seat.progress.style.width = `${100 * share}%`;
    seat.progress.classList.toggle("blocked", isDone && !data.paced);
    if (!isDone) return "";
    return data.paced ? "done" : "blocked";
  }

  function draw() {
    const now = scrub.valueAsNumber;
    const stop = data.stops.find(([begin, end]) => begin <= now && now < end);
    data.stations.forEach((station, index) => {
      const bay = bays[index];
      const states = bay.seats.map((seat, lane) => drawSeat(seat, station, lane, now));
      const isLate = stop?.[2] === index;
      bay.node.classList.toggle("late", isLate);
      bay.state.textContent = isLate ? "stops the line" : states.includes("") ? "" : states[0];
      const waiting = index && data.buffer ? upTo(data.stations[index - 1].gone, now) - upTo(station.begun, now) : 0;
      bay.queue.textContent = waiting > 0 ? `+${waiting}` : "";
    });
    const news = stop ? ` · the line stands for station ${stop[2] + 1}` : "";
    status.textContent = `${clock(now)} · ${upTo(data.stations.at(-1).gone, now)} finished${news}`;
    status.classList.toggle("stopped", Boolean(stop));
  }

  function pause() {
    request = cancelAnimationFrame(request);
    play.textContent = "Play";
  }
  play.onclick = () => {
    if (request) return pause();
    if (scrub.valueAsNumber >= data.to - 1e-6) scrub.value = 0;
    let before = performance.now();
    const advance = (moment) => {
      const now = scrub.valueAsNumber + (Math.min(200, Math.max(0, moment - before)) / 1000) * speed.value;
      before = moment;
      scrub.value = now;
      draw();
      if (frame.isConnected && now < data.to) request = requestAnimationFrame(advance);
      else pause();
    };
    play.textContent = "Pause";
    request = requestAnimationFrame(advance);
  };
  scrub.oninput = draw;

  function makeBay(station, index) {
    const part = (className) => element("div", { className });
    const seats = Array.from({ length: station.operators }, () => ({ unit: part("unit"), progress: part("progress") }));
    const queue = element("span", { title: "Units waiting before the station" });
    const head = element("div", { className: "head" }, element("span", { textContent: `Station ${index + 1}` }), queue);
    const state = part("state");
    const node = element("div", { className: "bay" }, head, ...seats.flatMap((seat) => [seat.unit, seat.progress]), state);
    return { node, seats, queue, state };
  }

  return (fresh) => {
    if (JSON.stringify(fresh) === JSON.stringify(data)) return;
    data = fresh;
    colours = new Map(data.colours.map(([name, ...look]) => [name, look]));
    bays = data.stations.map(makeBay);
    floor.replaceChildren(...bays.map((bay) => bay.node));
    const key = data.buffer ? "Bar: work done. +2: units waiting." : "Bar: work done.";
    legend.replaceChildren(...data.colours.map(([name, colour]) => swatch(name, colour)), element("span", { textContent: `· ${key}` }));
    Object.assign(scrub, { min: 0, max: data.to });
    scrub.value = data.from + 0.6;
    draw();
  };
}

export default function (component) {
  viewOf(component, build)(component.data);
}
