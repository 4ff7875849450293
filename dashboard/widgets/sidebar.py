"""The line, the cycle time and the mix, which hold across pages."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard.registry import presenter_of
from dashboard.sitemap import PAGES, page_file
from dashboard.solving import defaults
from dashboard.state import visit
from dashboard.widgets import controls
from dashboard.widgets.frame import PageEnds
from dashboard.widgets.showing import showing
from dashboard.widgets.text import plain
from dashboard.wording.glossary import GLOSSARY
from dashboard.workspace.document import examples
from mmal_core import InputError, Line
from mmal_core.demand import demand_by_model
from mmal_core.limits import MPS_SIZE
from mmal_core.mix import phev_share_of, shares
from mmal_core.settings import Settings, as_text, options_of


def line_picker() -> None:
    here = visit()
    document = here.document
    titles = {entry.id: entry.name for entry in here.own_lines()}
    titles |= {name: f"{line.name} · example" for name, line in examples().items()}
    titles.setdefault(document.id, document.name)

    def picked(id: str) -> None:
        try:
            here.open(id)
        except InputError as error:
            here.notices.append(str(error))

    key = f"line_{hash(titles[document.id])}"  # a new key shows a new name
    showing(st.sidebar.selectbox, key, document.id, picked, "Line", list(titles), format_func=titles.__getitem__)
    if document.line:
        source = document.line.source
        warning = next((sentence for sentence in source.split(". ") if "illustrative" in sentence.lower()), "")
        st.sidebar.caption(f"{document.line.summary()}. {plain(warning)}", help=plain(source) or None)
    problem = PAGES[here.page].problem
    example = presenter_of(problem).example if problem else ""
    if example and example != document.id:
        help = f"Opens “{plain(examples()[example].name)}”, a line that suits this page's question."
        st.sidebar.button(
            "Open this page's example",
            help=help,
            type="tertiary",
            icon=":material/menu_book:",
            on_click=picked,
            args=(example,),
        )


def line_and_settings(cycle_label: str | None = "Cycle time") -> tuple[Line, dict[str, Any]]:
    """Draws the sidebar. Returns the line, and the settings that all problems share."""
    line_picker()
    document = visit().document
    if document.faults:
        use = "These results are for its last valid version." if document.line else "There is nothing to solve yet."
        st.warning(f"The line is unfinished. {use} {plain(document.faults[0].text)}", icon=":material/edit:")
        st.page_link(page_file("line"), label="Go to the Line page", icon=":material/arrow_forward:")
    if not document.line:
        raise PageEnds
    line = document.line
    values = {"mix": _stored_mix(line)}
    with st.sidebar:
        if cycle_label:
            label = f"{cycle_label} ({plain(line.time_unit)})" if line.time_unit else cycle_label
            span = defaults.cycle_span(line)
            default = defaults.cycle_time(line)
            values["cycle_time"] = controls.slider("cycle_time", label, default, span, help=GLOSSARY[cycle_label])
        if defaults.has_phev_choice(line):
            values["phev_share"] = _phev_share(line, values["mix"])
        st.session_state["page controls"] = st.container()
        with st.expander("Exact values and mix"):
            if cycle_label:
                controls.number("cycle_time", cycle_label, default, 1e-9, step=float(span.step))
            _mix(line, values["mix"])
            values["mps_size"] = controls.number(
                "mps_size",
                "Units in the repeating set",
                None,
                1,
                MPS_SIZE,
                placeholder="automatic",
                help=GLOSSARY["MPS"],
            )
    return line, values


def page_controls() -> Any:
    """The place for a page's own sliders, below the shared ones."""
    return st.session_state["page controls"]


def _phev_share(line: Line, mix: dict[str, float] | None) -> Any:
    """None while the slider has not been moved: the line's own share need not lie on a step."""
    share = controls.stored_number("phev_share", None, 0, 1)
    shown = round(100 * (phev_share_of(line, mix) if share is None else share))
    controls.control(
        st.slider, "phev_share", shown, "PHEV share", 0, 100, step=5, format="%d%%", store=lambda new: str(new / 100)
    )
    return share


def _stored_mix(line: Line) -> Any:
    try:
        mix = options_of(Settings)["mix"].check(visit().value("mix"))
        shares(line, mix)
    except InputError:
        visit().set("mix", None)
        return None
    return mix


def _mix(line: Line, mix: dict[str, float] | None) -> None:
    here = visit()
    demand = {
        model: float(amount) if mix is None else mix.get(model, 0) for model, amount in demand_by_model(line).items()
    }

    def changed(name: str, amount: float) -> None:
        if any((new := demand | {name: amount}).values()):
            here.set("mix", as_text({model: controls.rounded(amount) for model, amount in new.items()}))
            here.set("phev_share", None)
        else:
            here.notices.append("No model would have any demand: at least one needs a demand above 0.")

    for index, (name, amount) in enumerate(demand.items() if len(demand) > 1 else []):
        label = f"Demand of {plain(name)}"
        options = {"step": 1.0, "format": "%g"}
        showing(st.number_input, f"demand_{index}", float(amount), partial(changed, name), label, 0.0, 1e9, **options)
