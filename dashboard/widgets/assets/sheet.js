const GROUP_CLASSES = { Task: "task", Time: "time", Arcs: "arcs", Details: "details", "Not used": "unused" };

function build(frame, send) {
  const table = element("table", { ariaLabel: "The sheet" });
  const view = element("div", { className: "sheet", tabIndex: 0 }, table);
  const legend = element("div", { className: "bar note" });
  frame.append(view, legend);
  let data, anchor = null, reach = null;

  const placeOf = (cell) => (cell?.dataset?.row ? [Number(cell.dataset.row), Number(cell.dataset.column)] : null);
  const span = () => [Math.min(anchor[0], reach[0]), Math.min(anchor[1], reach[1]), Math.max(anchor[0], reach[0]), Math.max(anchor[1], reach[1])];

  function paint() {
    const [top, left, bottom, right] = anchor ? span() : [];
    for (const cell of table.querySelectorAll("td[data-row]")) {
      const [row, column] = placeOf(cell);
      cell.classList.toggle("selected", row >= top && row <= bottom && column >= left && column <= right);
    }
  }

  // Dragging selects, and so does a click on one corner and a Shift-click on the other.
  view.onpointerdown = (down) => {
    const place = placeOf(down.target);
    if (!place || down.button) return;
    anchor = down.shiftKey && anchor ? anchor : place;
    reach = place;
    paint();
    if (down.pointerType === "touch") return;
    down.preventDefault();
    view.setPointerCapture(down.pointerId);
    let pointer = down;
    const follow = () => {
      const box = view.getBoundingClientRect();
      const beyond = (at, low, high) => Math.max(0, at - high) + Math.min(0, at - low);
      const top = box.top + table.tHead.offsetHeight;
      view.scrollBy(beyond(pointer.clientX, box.left, box.right), beyond(pointer.clientY, top, box.bottom));
      const x = Math.min(Math.max(pointer.clientX, box.left + 45), box.left + view.clientWidth - 3);
      const y = Math.min(Math.max(pointer.clientY, top + 3), box.top + view.clientHeight - 3);
      reach = placeOf(frame.getRootNode().elementFromPoint(x, y)) ?? reach;
      paint();
    };
    const timer = setInterval(follow, 60);
    view.onpointermove = (move) => (pointer = move);
    view.onpointerup = view.onpointercancel = (up) => {
      clearInterval(timer);
      pointer = up;
      follow();
      view.onpointermove = view.onpointerup = view.onpointercancel = null;
      const isRange = anchor[0] !== reach[0] || anchor[1] !== reach[1];
      if (isRange && up.type === "pointerup") send({ action: "range", span: span() });
    };
  };

  function roleMenu(column, index) {
    const menu = element("select", { ariaLabel: `Role of ${data.columnWord} ${column.label}` });
    for (const [label, roles] of data.groups) {
      menu.append(element("optgroup", { label }, ...roles.map(([value, textContent]) => element("option", { value, textContent }))));
    }
    menu.value = column.role;
    menu.title = menu.selectedOptions[0].textContent;
    menu.onchange = () => send({ action: "role", column: index, role: menu.value });
    return menu;
  }

  function rowOf(row) {
    const used = new Set(row.used);
    const cells = row.cells.map((text, index) => {
      const column = data.columns[index];
      const fault = data.faults[`${row.label} ${column.label}`] ?? (used.has(index) && data.faults[`${row.label} `]);
      const classes = [used.has(index) ? GROUP_CLASSES[column.group] : "outside", fault ? "fault" : ""];
      const cell = element("td", { textContent: text, title: fault || text, className: classes.join(" ") });
      Object.assign(cell.dataset, { row: row.index, column: index });
      return cell;
    });
    return element("tr", { className: row.isHeader ? "header" : "" }, element("th", { textContent: row.label }), ...cells);
  }

  function draw() {
    const focused = frame.getRootNode().activeElement?.ariaLabel;
    const heads = data.columns.map((column, index) => {
      const menu = column.role ? [roleMenu(column, index)] : [];
      return element("th", { className: GROUP_CLASSES[column.group] }, element("div", { textContent: column.label }), ...menu);
    });
    const body = element("tbody");
    data.rows.forEach((row, place) => {
      const skipped = place ? row.index - data.rows[place - 1].index - 1 : 0;
      const gap = element("td", { colSpan: heads.length + 1, className: "gap", textContent: `${skipped.toLocaleString("en")} more` });
      if (skipped) body.append(element("tr", {}, gap));
      body.append(rowOf(row));
    });
    table.replaceChildren(element("thead", {}, element("tr", {}, element("th"), ...heads)), body);
    [...table.querySelectorAll("select")].find((menu) => menu.ariaLabel === focused)?.focus();
    const shown = Object.keys(GROUP_CLASSES).filter((group) => group !== "Not used" && data.columns.some((column) => column.group === group));
    const more = data.moreColumns ? ` ${data.moreColumns} more columns are not shown.` : "";
    legend.replaceChildren(
      ...shown.map((group) => swatch(group, `var(--${GROUP_CLASSES[group]})`)),
      element("span", { className: "grow hint", textContent: `Drag over the cells to select the table with its header.${more}` }),
    );
  }

  return (fresh) => {
    if (JSON.stringify(fresh) === JSON.stringify(data)) return;
    const isFirst = !data;
    data = fresh;
    anchor = reach = null;
    draw();
    const first = table.querySelector("td.fault") ?? (isFirst && table.querySelector("tr.header"));
    if (first && first.offsetTop > view.clientHeight - 60) view.scrollTop = first.offsetTop - 100;
  };
}

export default function (component) {
  viewOf(component, build)(component.data);
}
