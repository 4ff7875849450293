// Put before every component's script. Text is always set as text, never as markup.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function swatch(label, colour) {
  const patch = element("span", { className: "swatch" });
  patch.style.background = colour;
  return element("span", {}, patch, label);
}

// A component's script runs again whenever its data changes. Its view is built once, and then updated.
function viewOf(component, build) {
  const host = component.parentElement;
  if (!host.mmalView) {
    const events = [];
    const send = (event) => {
      events.push({ ...event, number: Math.max(Date.now(), (events.at(-1)?.number ?? 0) + 1) });
      host.mmalComponent.setStateValue("events", events.slice(-30));
      return events.at(-1);
    };
    const frame = element("div", { className: "frame" });
    host.append(frame);
    host.mmalView = build(frame, send);
  }
  host.mmalComponent = component;
  return host.mmalView;
}
