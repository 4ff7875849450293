"""The Day page's views that change the line: reading orders from a file, and taking up suggested spacing rules."""

from dataclasses import replace

import streamlit as st

from dashboard.problems.sequence.charts import launch_of
from dashboard.sitemap import page_file
from dashboard.state import visit
from dashboard.widgets import summary
from dashboard.widgets.text import plain, problems
from mmal_core import InputError, Line, Result, limits
from mmal_core.day.suggesting import Suggestion, suggestions
from mmal_core.exact import count, show
from mmal_core.files.orders_file import with_orders
from mmal_core.files.tables import to_tables

_PREVIEW = 5  # orders
_MOST_SUGGESTED = 12


def _store(line: Line, table: str) -> None:
    here = visit()
    here.edit(here.document.tables | {table: to_tables(line)[table]})


def orders(line: Line) -> None:
    if line.orders:
        st.markdown(f"**The line has {count(len(line.orders), 'order')}.** A file takes their place.")
    else:
        st.markdown("**This day is made from the demand.** Bring the real orders as a spreadsheet.")
    st.caption(
        "A row for each order, in today's order, under a header: Order, Model, and the options, either listed in one "
        "column “Options” or ticked in a column each."
    )
    memory = visit().memory
    upload = st.file_uploader(
        "Orders (CSV, text, xlsx, xls or ods)",
        key=f"orders file {memory.get('orders read', 0)}",
        max_upload_size=limits.FILE_BYTES >> 20,
    )
    if not upload:
        return
    if memory.get("orders file", [None])[0] != (upload.file_id, id(line)):
        try:
            memory["orders file"] = (upload.file_id, id(line)), *with_orders(line, upload.name, upload.getvalue())
        except InputError as error:
            problems(str(error).splitlines(), "**The orders cannot be used yet.**")
            return
    _, changed, notes = memory["orders file"]
    for note in notes:
        st.markdown(plain(note))
    first = [[order.id, order.model, ", ".join(order.options)] for order in changed.orders[:_PREVIEW]]
    summary.grid([["Order", "Model", "Options"], *first])

    def use() -> None:
        _store(changed, "orders")
        memory["orders read"] = memory.get("orders read", 0) + 1
        for name in ("mix", "phev_share", "units", "frozen", "view"):
            visit().set(name, None)

    st.button(f"Use these {count(len(changed.orders), 'order')}", type="primary", on_click=use)


def rules(result: Result) -> None:
    line = result.line
    if line.spacing:
        rows = [
            {"Rule": str(rule), "Units": row["units"], "Room for": row["room"], "Violations": row["violations"]}
            for rule, row in zip(line.spacing, result.tables["spacing"])
        ]
        summary.table(rows, "Spacing rules", download=False)
    launch = launch_of(result)
    case = launch.case
    ruled = {rule.of for rule in line.spacing}
    found = suggestions(case.units, case.work[case.kind_of], case.operators * case.cycle, case.windows)
    fresh = [suggestion for suggestion in found if suggestion.rule.of not in ruled][:_MOST_SUGGESTED]
    if fresh:
        st.markdown("**Rules that this plan suggests**")
    else:
        st.markdown(f"**This plan suggests no {'further ' if ruled else ''}spacing rule.**")
    for number, suggestion in enumerate(fresh):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button("Add", key=f"add_rule_{number}", on_click=_add, args=(line, suggestion))
            st.markdown(f"**{plain(suggestion.rule)}**: {plain(_reason(suggestion, result, case.scale))}")
    st.caption(
        "Rules come before help: they suit a planner who sequences by rule, or limits that times do not show, such as "
        "parts supply. Without rules, the order is chosen for the least help."
    )
    st.page_link(page_file("line"), label="Edit the rules on the Line page", icon=":material/arrow_forward:")


def _reason(suggestion: Suggestion, result: Result, scale: int) -> str:
    unit = f" {result.line.time_unit}".rstrip()
    heavy, light = (f"{show(ticks / scale, 1)}{unit}" for ticks in (suggestion.heavy, suggestion.light))
    eased = " It calls for more distance, but this mix has no room for that." if suggestion.is_eased else ""
    return f"station {suggestion.station} takes {heavy} for these units, and {light} for the others.{eased}"


def _add(line: Line, suggestion: Suggestion) -> None:
    try:
        _store(replace(line, spacing=[*line.spacing, suggestion.rule]), "spacing")
    except InputError as error:
        visit().notices.append(str(error))
