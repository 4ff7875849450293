function build(frame, send) {
  const board = element("div", { className: "board" });
  const hint = "Drag a task to another station. With the keyboard: Tab or ↑ ↓ to a task, ← → to move it, P to pin it.";
  frame.append(board, element("div", { className: "bar note", textContent: hint }));
  let data, dragging = false, pending = [];

  // A change shows at once. It is replayed over the server's data until the server has seen it.
  function act(event) {
    pending.push(send(event));
    draw();
  }
  const stationAt = (x) => [...board.children].findIndex((column) => x <= column.getBoundingClientRect().right + 3) + 1;

  function drag(down, card, task) {
    if (down.button || down.target.closest("button")) return;
    const box = card.getBoundingClientRect();
    let ghost;
    card.setPointerCapture(down.pointerId);
    dragging = true;
    card.onpointermove = (move) => {
      if (!ghost && Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY) < 4) return;
      ghost ??= frame.appendChild(card.cloneNode(true));
      ghost.classList.add("lifted");
      const [left, top] = [box.left + move.clientX - down.clientX, box.top + move.clientY - down.clientY];
      Object.assign(ghost.style, { left: `${left}px`, top: `${top}px`, width: `${box.width}px` });
      const edges = board.getBoundingClientRect();
      board.scrollLeft += move.clientX > edges.right - 30 ? 20 : move.clientX < edges.left + 30 ? -20 : 0;
      [...board.children].forEach((column, index) => column.classList.toggle("target", index + 1 === stationAt(move.clientX)));
    };
    card.onpointerup = card.onpointercancel = (up) => {
      const station = ghost && up.type === "pointerup" ? stationAt(up.clientX) : 0;
      ghost?.remove();
      dragging = false;
      if (station && station !== task.station) act({ action: "move", task: task.id, station });
      else draw();
    };
  }

  function cardOf(task) {
    const toggle = () => act({ action: "pin", task: task.id, pinned: !task.pinned });
    const pin = element("button", { className: "pin", textContent: "pin", tabIndex: -1, ariaPressed: String(task.pinned), onclick: toggle });
    const title = `${task.id} ${task.name}`.trim();
    const name = element("span", { className: "name", textContent: title });
    const details = element("span", { className: "details" }, element("span", { textContent: task.note }), task.time, pin);
    const card = element("div", { className: `task ${task.broken ? "broken" : ""}`, tabIndex: 0, title }, name, details);
    card.ariaLabel = `Task ${title}, station ${task.station}`;
    card.dataset.task = task.id;
    card.onpointerdown = (down) => drag(down, card, task);
    card.onkeydown = (key) => {
      const station = task.station + ({ ArrowLeft: -1, ArrowRight: 1 }[key.key] ?? NaN);
      if (station >= 1 && station <= board.children.length) act({ action: "move", task: task.id, station });
      else if (key.key === "ArrowUp") card.previousElementSibling?.focus();
      else if (key.key === "ArrowDown") card.nextElementSibling?.focus();
      else if (key.key.toLowerCase() === "p" && !key.ctrlKey && !key.metaKey) toggle();
      else return;
      key.preventDefault();
      key.stopPropagation();
    };
    return card;
  }

  function draw() {
    if (dragging) return;
    const tasks = new Map(data.tasks.map((task) => [task.id, { ...task }]));
    for (const { task, action, station, pinned } of pending) Object.assign(tasks.get(task) ?? {}, action === "move" ? { station } : { pinned });
    const focused = frame.getRootNode().activeElement?.dataset?.task;
    const used = Math.max(data.stations.length, ...[...tasks.values()].map((task) => task.station));
    const columns = Array.from({ length: used + data.growing }, (_, index) => {
      const station = data.stations[index] ?? { load: "", share: 0 };
      const level = element("div");
      level.style.width = `${Math.min(1, station.share) * 100}%`;
      const title = element("b", { textContent: index < used ? `Station ${index + 1}` : "New station" });
      const className = `station ${index < used ? "" : "new"} ${station.over ? "over" : ""}`;
      const header = element("header", {}, title, element("span", { textContent: station.load }));
      const note = element("div", { className: "rules", textContent: station.note ?? "" });
      return element("div", { className }, header, note, element("div", { className: "gauge" }, level));
    });
    const cards = [...tasks.values()].map((task) => columns[task.station - 1].appendChild(cardOf(task)));
    board.replaceChildren(...columns);
    cards.find((card) => card.dataset.task === focused)?.focus();
  }

  return (fresh) => {
    if (JSON.stringify(fresh) === JSON.stringify(data)) return;
    data = fresh;
    pending = pending.filter((event) => event.number > data.seen);
    draw();
  };
}

export default function (component) {
  viewOf(component, build)(component.data);
}
