"""The takt-by-takt playback of a line with walking workers."""

from itertools import groupby

import streamlit as st

from dashboard.charts import style
from dashboard.problems.walking import orders
from dashboard.problems.walking.charts import crews_by_takt
from dashboard.state import visit
from dashboard.widgets import chart, components, controls
from mmal_core import Result
from mmal_core.exact import count, listing


def show(result: Result) -> None:
    seed = int(controls.stored_number("shuffle", 0))
    models = [row["model"] for row in result.tables["demand"]]

    def shuffle() -> None:
        visit().set("shuffle", str(seed + 1))
        visit().set("order", None)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = controls.text(
            "order", "Order of products", placeholder=f"Random. Or type one: {', '.join([*models[:3], models[0]])}"
        )
        st.button("Another random order", icon=":material/shuffle:", on_click=shuffle)
    order = orders.typed_order(result, typed) if typed.strip() else orders.random_order(result, seed)
    rows = orders.takts_of(result, order)
    hired = result.metrics["workers"]
    takts = [list(takt) for _, takt in groupby(rows, lambda row: row["takt"])]
    if short := [number for number, takt in enumerate(takts, 1) if sum(row["crew"] for row in takt) > hired]:
        st.warning(
            f"This order passes the limits on units in the line: {count(hired, 'worker')} are too few in takt "
            f"{listing(short)}."
        )
    scale = style.model_scale(result)
    colours = [[name, colour, colour in style.DARK_COLOURS] for name, colour in zip(scale["domain"], scale["range"])]
    components.mount("playback", "playback", {"takts": takts, "hired": hired, "colours": colours})
    chart.show(crews_by_takt(result, rows))
