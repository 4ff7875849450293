// The small form that adds a task to the diagram, after the chosen task if there is one.

function taskForm(submit) {
  const name = element("input", { placeholder: "Name", ariaLabel: "Name of the new task", maxLength: 200 });
  const time = element("input", { type: "number", min: 0, step: "any", required: true, placeholder: "Time", ariaLabel: "Time of the new task" });
  const where = element("span", { className: "note grow" });
  const close = element("button", { type: "button", textContent: "Cancel", onclick: () => (form.hidden = true) });
  const form = element("form", { className: "bar", hidden: true }, name, time, element("button", { textContent: "Add" }), close, where);
  form.onkeydown = (event) => event.stopPropagation(); // Streamlit has keys of its own
  form.onsubmit = (event) => {
    event.preventDefault();
    submit({ name: name.value, time: time.valueAsNumber });
    form.reset();
    form.hidden = true;
  };
  return {
    element: form,
    open() {
      form.hidden = false;
      name.focus();
    },
    follow(task) {
      where.textContent = task === null ? "Click a task to put the new one after it." : `It comes after task ${task}.`;
    },
  };
}
