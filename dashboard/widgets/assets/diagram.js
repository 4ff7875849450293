const OPTIONS = {
  physics: false,
  layout: { improvedLayout: false },
  nodes: { font: { color: "#1f2933", size: 14, face: "Helvetica, Arial, sans-serif" }, margin: 4, chosen: false },
  edges: { color: { color: "#808891", highlight: "#d5462f", hover: "#3d9bd9" }, arrows: { to: { scaleFactor: 0.6 } }, selectionWidth: 2 },
  interaction: { dragNodes: false, zoomView: false, hover: true },
};
const READABLE = 0.62; // the least zoom at which a large diagram opens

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
  const bar = element("div", { className: "bar" }, hint, remove, find, ...zooms, button("Fit", "Fit", () => network.fit()));
  frame.append(bar, canvas, legend, tip);

  const nodes = new vis.DataSet();
  const edges = new vis.DataSet();
  const network = new vis.Network(canvas, { nodes, edges }, OPTIONS);
  let shown = {};
  let drawing = null;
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
    if (after !== undefined && after !== drawing.from) send({ action: "add", before: drawing.from, after });
    drawing = null;
    tip.hidden = true;
    network.redraw();
  };
  canvas.addEventListener("pointerup", endDrawing);
  canvas.addEventListener("pointerleave", endDrawing);
  network.on("afterDrawing", (pen) => {
    if (!drawing) return;
    const [from, to] = [network.getPosition(drawing.from), network.DOMtoCanvas(drawing.to)];
    Object.assign(pen, { strokeStyle: "#3d9bd9", lineWidth: 2 });
    pen.stroke(new Path2D(`M${from.x} ${from.y}L${to.x} ${to.y}`));
  });
  network.on("click", () => {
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
    network.selectNodes(hit ? [hit.id] : []);
    if (hit) network.focus(hit.id, { scale: 1 });
  };

  function firstView() {
    const span = (axis) => shown.nodes.reduce((most, node) => Math.max(most, node[axis]), 0);
    const [width, height] = [span("x") + 100, span("y") + 70];
    const scale = Math.max(READABLE, Math.min(1.1, canvas.clientWidth / width, 560 / height));
    canvas.style.height = `${Math.max(170, Math.min(560, height * scale))}px`;
    network.setSize("100%", "100%");
    const x = Math.min(width, canvas.clientWidth / scale) / 2 - 50;
    const near = shown.nodes.filter((node) => node.x < 2 * x);
    const middle = height * scale > 561 ? near.reduce((sum, node) => sum + node.y, 0) / near.length : span("y") / 2;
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
    const anew = data.identity !== shown.identity || data.nodes.length < 80;
    shown = data;
    edges.clear();
    nodes.clear();
    nodes.add(data.nodes.map((node) => ({ ...node })));
    edges.add(data.edges.map((edge) => ({ ...edge, arrows: { to: { enabled: true, scaleFactor: 0.6 } } })));
    remove.hidden = !data.editable;
    hint.textContent = data.editable
      ? "Drag from one task to another to add an arc. Click an arc to delete it."
      : "Drag to move around; Ctrl and the wheel zoom.";
    const caption = element("span", { className: "note", textContent: data.caption });
    legend.replaceChildren(...data.legend.map(([label, colour]) => swatch(label, colour)), caption);
    if (anew) firstView();
  };
}

export default function (component) {
  const draw = () => (window.vis ? viewOf(component, build)(component.data) : setTimeout(draw, 30));
  draw();
}
