// The skill matrix: a row for each task, a column for each person, and a text box in each cell.

const SHADES = [
  ["Cannot: empty", "transparent", (pace) => pace === 0],
  ["Much slower", "#F0B594", (pace) => pace < 0.8],
  ["Slower", "#F7E3B0", (pace) => pace < 0.98],
  ["Standard", "#CFE8DC", (pace) => pace <= 1.02],
  ["Faster", "#8FCDB4", () => true],
];
const HINT = "Type x for “can”, a pace such as 90%, or a time. Clear a cell for “cannot”. Cells from Excel can be pasted.";

function build(frame, send) {
  const sheet = element("div", { className: "sheet" });
  const legend = element("div", { className: "bar note" });
  frame.append(sheet, legend);
  let data, shape, boxes = [], counts = [], pending = [];

  // A change stays on show until the server has seen it.
  function change(cells) {
    pending.push(send({ cells }));
    fill();
  }
  const taskAt = (row) => (row ? data.tasks[row - 1].id : null); // row 0 has the names

  function paste(event, row, column) {
    const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const cells = text.split(/\r?\n/).flatMap((line, down) =>
      line.split("\t").map((cell, across) => [column + across, row + down, cell]));
    const inside = cells.filter(([across, down]) => boxes[down]?.[across]);
    change(inside.map(([across, down, cell]) => [across, taskAt(down), cell]));
  }

  function box(row, column) {
    const made = element("input", { type: "text", spellcheck: false });
    made.onfocus = () => made.select();
    made.oninput = () => (made.isTyped = true);
    made.onblur = () => {
      if (!made.isTyped) return;
      made.isTyped = false;
      change([[column, taskAt(row), made.value]]);
    };
    made.onpaste = (event) => paste(event, row, column);
    made.onkeydown = (event) => {
      event.stopPropagation();
      const isTyping = made.isTyped && made.value;
      const steps = { Enter: [1, 0], ArrowDown: [1, 0], ArrowUp: [-1, 0] };
      const step = (isTyping ? steps : { ...steps, ArrowLeft: [0, -1], ArrowRight: [0, 1] })[event.key];
      if (event.key === "Escape") {
        made.isTyped = false;
        fill();
      }
      if (!step) return;
      event.preventDefault();
      made.blur();
      (boxes[row + step[0]]?.[column + step[1]] ?? made).focus();
    };
    return made;
  }

  function lay() {
    boxes = [null, ...data.tasks].map((_, row) => data.people.map((_, column) => box(row, column)));
    counts = data.tasks.map(() => element("td", { className: "count" }));
    const heads = boxes[0].map((name, column) => {
      const remove = element("button", { textContent: "×", title: "Remove this person", tabIndex: -1 });
      remove.onclick = () => send({ remove: data.people[column].name });
      return element("th", {}, name, remove);
    });
    const rows = data.tasks.map((task, row) => {
      const title = `${task.id} ${task.name}`;
      const cells = boxes[row + 1].map((cell) => element("td", {}, cell));
      return element("tr", {}, element("th", { textContent: title, title }), counts[row], ...cells);
    });
    const able = element("th", { textContent: "Able", title: "How many of those present can do the task" });
    const head = element("tr", {}, element("th", { textContent: "Task" }), able, ...heads);
    sheet.replaceChildren(element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows)));
  }

  function fill() {
    const typed = new Map(pending.flatMap((event) => event.cells).map(([column, task, text]) => [`${column} ${task}`, text]));
    const used = new Set();
    data.people.forEach((person, column) => {
      [[person.name], ...person.cells].forEach(([stored, pace], row) => {
        const cell = boxes[row][column];
        const text = typed.get(`${column} ${taskAt(row)}`) ?? stored;
        if (!cell.isTyped && cell.value !== text) {
          cell.value = text;
          if (cell.matches(":focus")) cell.select();
        }
        cell.ariaLabel = row ? `${person.name}, task ${taskAt(row)}` : `Name of person ${column + 1}`;
        cell.classList.toggle("absent", person.absent);
        if (!row) return Object.assign(cell, { title: person.name + (person.absent ? " (absent)" : "") });
        const shade = SHADES.find(([, , fits]) => fits(pace));
        used.add(shade);
        cell.style.background = shade[1];
        cell.classList.toggle("able", pace > 0);
      });
    });
    counts.forEach((cell, row) => {
      const able = data.people.filter((person) => !person.absent && person.cells[row][1] > 0).length;
      cell.textContent = able;
      cell.classList.toggle("few", able < 2);
    });
    const shades = SHADES.slice(1).filter((shade) => used.has(shade));
    legend.replaceChildren(...shades.map(([label, colour]) => swatch(label, colour)), element("span", { className: "grow" }), HINT);
  }

  return (next) => {
    data = next;
    pending = pending.filter((event) => event.number > data.seen);
    const nextShape = JSON.stringify([data.tasks, data.people.length]);
    if (nextShape !== shape) lay();
    shape = nextShape;
    fill();
  };
}

export default function (component) {
  viewOf(component, build)(component.data);
}
