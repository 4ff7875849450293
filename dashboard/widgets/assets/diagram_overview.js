// The whole diagram in small, with a frame round what is in view. A click or a drag moves the view there.
// It is out of sight while the whole diagram is in view.

function overview(network, view, colourOf) {
  const canvas = element("canvas", { className: "overview", hidden: true, ariaLabel: "Overview of the diagram" });
  let shown = null;
  let whole = null;

  const inView = () => {
    const [from, to] = [network.DOMtoCanvas({ x: 0, y: 0 }), network.DOMtoCanvas({ x: view.clientWidth, y: view.clientHeight })];
    return { left: from.x, top: from.y, width: to.x - from.x, height: to.y - from.y };
  };

  function draw() {
    if (!shown) return;
    const part = inView();
    const fits = part.width >= whole.width - shown.box.column / 2 && part.height >= whole.height - shown.box.row / 2;
    canvas.hidden = fits;
    if (fits) return;
    const [width, height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
    const pen = Object.assign(canvas, { width, height }).getContext("2d");
    const [across, down] = [width / whole.width, height / whole.height];
    const place = (left, top, wide, tall) => [(left - whole.left) * across, (top - whole.top) * down, wide * across, tall * down];
    const { box } = shown;
    for (const node of shown.nodes) {
      pen.fillStyle = colourOf(node.id) ?? node.color.background;
      pen.fillRect(...place(node.x - box.width / 2, node.y - box.height / 2, box.width, box.height));
    }
    const [left, top, wide, tall] = place(part.left, part.top, part.width, part.height);
    const [x, y] = [Math.max(1, left), Math.max(1, top)];
    Object.assign(pen, { strokeStyle: "#3d9bd9", lineWidth: 2 * devicePixelRatio });
    pen.strokeRect(x, y, Math.min(width - 1, left + wide) - x, Math.min(height - 1, top + tall) - y);
  }

  const steer = (event) => {
    if (!event.buttons) return;
    const x = whole.left + (event.offsetX / canvas.clientWidth) * whole.width;
    const y = whole.top + (event.offsetY / canvas.clientHeight) * whole.height;
    network.moveTo({ position: { x, y } });
  };
  canvas.addEventListener("pointerdown", steer);
  canvas.addEventListener("pointermove", steer);
  network.on("afterDrawing", draw);

  return {
    element: canvas,
    show(data) {
      const span = (axis) => data.nodes.reduce((most, node) => Math.max(most, node[axis]), 0);
      const { column, row } = data.box;
      shown = data;
      whole = { left: -column / 2, top: -row / 2, width: span("x") + column, height: span("y") + row };
    },
    reveal(node) {
      const { left, top, width, height } = inView();
      const visible = left < node.x && node.x < left + width && top < node.y && node.y < top + height;
      if (!visible) network.moveTo({ position: { x: node.x, y: node.y } });
    },
  };
}
