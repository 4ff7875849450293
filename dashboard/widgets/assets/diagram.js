const OPTIONS = {
  physics: false,
  layout: { improvedLayout: false },
  nodes: { font: { color: "#1f2933", size: 14, face: "Helvetica, Arial, sans-serif" }, margin: 4, chosen: false },
  edges: { color: { color: "#808891", highlight: "#d5462f", hover: "#3d9bd9" }, arrows: { to: { scaleFactor: 0.6 } }, selectionWidth: 2 },
  interaction: { dragNodes: false, zoomView: false, hover: true },
};
const READABLE = 9.5; // pixels: a large diagram opens with text of at least this size
const TALLEST = 470; // pixels
const [BEFORE, AFTER, CHOSEN] = ["#0072b2", "#d55e00", "#1f2933"];

// The tasks that can be reached from one, following arcs from their `start` to their `end`.
function reachable(arcs, task, start, end) {
  const next = new Map(arcs.map((arc) => [arc[start], []]));
  for (const arc of arcs) next.get(arc[start]).push(arc);
  const found = new Set([task]);
  for (const each of found) for (const arc of next.get(each) ?? []) found.add(arc[end]);
  found.delete(task);
  return found;
}

// A dot for each model along a task's lower edge, filled if the model needs the task.
function drawDots(pen, { nodes, models, box }, isFaded) {
  const step = Math.min(11, (box.width - 12) / models.length);
  for (const node of nodes) {
    pen.globalAlpha = isFaded(node.id) ? 0.25 : 1;
    models.forEach(([model, colour], index) => {
      const needed = node.models.includes(model);
      pen.beginPath();
      pen.arc(node.x + step * (index - (models.length - 1) / 2), node.y + box.height / 2 + 1, 0.36 * step, 0, 7);
      Object.assign(pen, { fillStyle: needed ? colour : "white", strokeStyle: needed ? colour : "#808891", lineWidth: 0.8 });
      pen.fill();
      pen.stroke();
    });
  }
  pen.globalAlpha = 1;
}

function build(frame, send) {
  const canvas = element("div", { className: "canvas", tabIndex: 0, ariaLabel: "Precedence diagram" });
  const tip = element("div", { className: "tip", hidden: true });
  const legend = element("div", { className: "bar" });
  const hint = element("span", { className: "note grow" });
  const remove = element("button", { textContent: "Delete arc", disabled: true });
  const find = element("input", { type: "search", placeholder: "Find task", ariaLabel: "Find task" });
  const button = (textContent, ariaLabel, onclick) => element("button", { textContent, ariaLabel, onclick });
  const zoom = (factor) => network.moveTo({ scale: Math.min(3, Math.max(0.02, network.getScale() * factor)) });
  const zooms = [button("−", "Zoom out", () => zoom(0.75)), button("+", "Zoom in", () => zoom(1.33))];
  const allArcs = element("input", { type: "checkbox", onchange: () => choose(chosen) });
  const allArcsText = element("span");
  const implied = element("label", { className: "note" }, allArcs, allArcsText);
  const form = taskForm((task) => {
    awaited = new Set(nodes.getIds());
    send({ action: "task", ...task, after: chosen ?? "" });
  });
  const add = button("Add task", "Add task", () => form.open());
  const fit = button("Fit", "Fit", () => network.fit());
  const bar = element("div", { className: "bar" }, hint, implied, add, remove, find, ...zooms, fit);

  const nodes = new vis.DataSet();
  const edges = new vis.DataSet();
  const network = new vis.Network(canvas, { nodes, edges }, OPTIONS);
  let shown = {};
  let drawing = null;
  let chosen = null;
  let related = new Map(); // the colour of the chosen task, and of those before and after it
  let drawn = null; // the arc that was drawn last
  let awaited = null; // the tasks that there were when one was added
  const isFaded = (task) => chosen !== null && !related.has(task);
  const map = overview(network, canvas, (task) => related.get(task));
  frame.append(bar, form.element, map.element, canvas, legend, tip);

  function choose(task) {
    chosen = nodes.get(task ?? "") ? task : null;
    const before = reachable(shown.edges, chosen, "to", "from");
    const after = reachable(shown.edges, chosen, "from", "to");
    related = new Map([...[...before].map((id) => [id, BEFORE]), ...[...after].map((id) => [id, AFTER]), [chosen, CHOSEN]]);
    nodes.update(shown.nodes.map((node) => ({
      id: node.id,
      opacity: isFaded(node.id) ? 0.25 : 1,
      font: { ...node.font, color: isFaded(node.id) ? "#808891" : "#1f2933" },
      color: { ...node.color, border: related.get(node.id) ?? node.color.border },
      borderWidth: related.has(node.id) ? 2.5 : node.borderWidth,
    })));
    edges.update(shown.edges.map((arc, id) => {
      const leadsHere = before.has(arc.from) && (before.has(arc.to) || arc.to === chosen);
      const leadsOn = after.has(arc.to) && (after.has(arc.from) || arc.from === chosen);
      const lit = leadsHere ? BEFORE : leadsOn && AFTER;
      const color = { color: lit || arc.color || "#808891", opacity: chosen === null || lit ? 1 : 0.2 };
      return { id, color, hidden: arc.implied && !allArcs.checked && arc.from !== chosen && arc.to !== chosen };
    }));
    const usage = shown.editable ? "Drag from one task to another to add an arc." : "Click a task to trace it. Ctrl and the wheel zoom.";
    const trace = [`Task ${chosen}: `, swatch(`${before.size} before `, BEFORE), swatch(`${after.size} after`, AFTER)];
    hint.replaceChildren(...(chosen === null ? [usage] : trace));
    form.follow(chosen);
  }
  const at = (event) => {
    const box = canvas.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  const selectedArc = () => {
    const arc = network.getSelectedNodes().length ? null : edges.get(network.getSelectedEdges())[0];
    return shown.editable && arc?.entered ? arc : null;
  };

  canvas.addEventListener("pointerdown", (event) => {
    const from = shown.editable ? network.getNodeAt(at(event)) : undefined;
    drawing = from === undefined ? null : { from, to: at(event) };
    network.setOptions({ interaction: { dragView: !drawing } });
  }, true);
  canvas.addEventListener("pointermove", (event) => {
    const over = network.getNodeAt(at(event));
    tip.hidden = over === undefined || Boolean(drawing);
    if (!tip.hidden) {
      tip.textContent = nodes.get(over).tip;
      tip.style.left = `${Math.min(at(event).x + 14, canvas.clientWidth - tip.offsetWidth)}px`;
      tip.style.top = `${at(event).y + canvas.offsetTop + 18}px`;
    }
    if (drawing) {
      drawing.to = at(event);
      network.redraw();
    }
  });
  const endDrawing = (event) => {
    const after = drawing && event.type === "pointerup" ? network.getNodeAt(at(event)) : undefined;
    if (after !== undefined && after !== drawing.from) {
      drawn = { from: drawing.from, to: after };
      send({ action: "add", before: drawing.from, after });
    }
    drawing = null;
    tip.hidden = true;
    network.redraw();
  };
  canvas.addEventListener("pointerup", endDrawing);
  canvas.addEventListener("pointerleave", endDrawing);
  network.on("afterDrawing", (pen) => {
    if (shown.nodes) drawDots(pen, shown, isFaded);
    if (!drawing) return;
    const [from, to] = [network.getPosition(drawing.from), network.DOMtoCanvas(drawing.to)];
    Object.assign(pen, { strokeStyle: "#3d9bd9", lineWidth: 2 });
    pen.stroke(new Path2D(`M${from.x} ${from.y}L${to.x} ${to.y}`));
  });
  network.on("click", (click) => {
    if (click.nodes.length || !click.edges.length) choose(click.nodes[0]);
    if (click.nodes.length) network.unselectAll();
    remove.disabled = !selectedArc();
    canvas.focus({ preventScroll: true });
  });
  remove.onclick = () => {
    const arc = selectedArc();
    if (arc) send({ action: "delete", before: arc.from, after: arc.to });
    network.unselectAll();
    remove.disabled = true;
  };
  canvas.onkeydown = (event) => ["Delete", "Backspace"].includes(event.key) && remove.onclick();
  canvas.addEventListener("wheel", (event) => {
    event.stopPropagation(); // a plain wheel scrolls the page
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.12 : 0.89);
  }, { capture: true, passive: false });
  find.onkeydown = (event) => event.stopPropagation();
  find.oninput = () => {
    const wanted = find.value.trim().toLowerCase();
    const all = wanted ? shown.nodes : [];
    const hit = all.find((node) => node.id.toLowerCase() === wanted) ?? all.find((node) => node.tip.toLowerCase().includes(wanted));
    choose(hit?.id);
    if (hit) network.focus(hit.id, { scale: 1 });
  };

  function firstView() {
    const span = (axis) => shown.nodes.reduce((most, node) => Math.max(most, node[axis]), 0);
    const [width, height] = [span("x") + shown.box.column, span("y") + shown.box.row + 12];
    const least = READABLE / (shown.nodes[0]?.font.size ?? READABLE);
    const scale = Math.max(least, Math.min(1.15, canvas.clientWidth / width, TALLEST / height));
    canvas.style.height = `${Math.max(170, Math.min(TALLEST, height * scale))}px`;
    network.setSize("100%", "100%");
    const x = (Math.min(width, canvas.clientWidth / scale) - shown.box.column) / 2;
    const near = shown.nodes.filter((node) => node.x <= 2 * x);
    const middle = height * scale > TALLEST + 1 ? near.reduce((sum, node) => sum + node.y, 0) / near.length : span("y") / 2;
    network.moveTo({ scale, position: { x, y: middle } });
  }
  let width = 0;
  new ResizeObserver(() => {
    if (canvas.clientWidth && canvas.clientWidth !== width && shown.nodes) firstView();
    width = canvas.clientWidth;
  }).observe(canvas);
  canvas.network = network;

  return (data) => {
    if (JSON.stringify(data) === JSON.stringify(shown)) return;
    const anew = data.identity !== shown.identity || data.nodes.length < 30;
    shown = data;
    edges.clear();
    nodes.clear();
    nodes.add(data.nodes.map((node) => ({ ...node })));
    edges.add(data.edges.map((edge, id) => ({ ...edge, id, arrows: { to: { enabled: true, scaleFactor: 0.6 } } })));
    remove.hidden = add.hidden = !data.editable;
    const hidden = data.edges.filter((arc) => arc.implied);
    implied.hidden = !hidden.length;
    allArcsText.textContent = ` Implied arcs (${hidden.length})`;
    if (hidden.some((arc) => arc.from === drawn?.from && arc.to === drawn?.to)) allArcs.checked = true;
    drawn = null;
    const caption = element("span", { className: "note", textContent: data.caption });
    const dots = data.models.map(([model, colour]) => swatch(model, colour));
    for (const dot of dots) dot.firstChild.classList.add("dot");
    legend.replaceChildren(...data.legend.map(([label, colour]) => swatch(label, colour)), ...dots, caption);
    const added = awaited && data.nodes.find((node) => !awaited.has(node.id));
    awaited = null;
    choose(added ? added.id : chosen);
    map.show(data);
    if (anew) firstView();
    if (added) map.reveal(added);
  };
}

export default function (component) {
  const draw = () => (window.vis ? viewOf(component, build)(component.data) : setTimeout(draw, 30));
  draw();
}
