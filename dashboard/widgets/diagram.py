"""The interactive precedence diagram: described with pyvis, drawn by the vis-network that pyvis bundles."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import pyvis
import streamlit as st
from pyvis.edge import Edge
from pyvis.node import Node

from dashboard.charts import style
from dashboard.charts.diagram_picture import precedence_chart
from dashboard.charts.layout import NAMED
from dashboard.charts.precedence import Diagram
from dashboard.widgets import chart, components


@cache
def _library() -> str:
    source = (Path(pyvis.__file__).parent / "lib" / "vis-9.1.2" / "vis-network.min.js").read_text("utf-8")
    return f"if (!window.vis) (function (exports, module, define) {{\n{source}\n}})();\nexport default () => {{}};"


def network(diagram: Diagram, loop: Sequence[str] = ()) -> dict[str, Any]:
    """Made of pyvis's parts: its `Network` searches a list for each node it adds, and its HTML loads from a CDN."""
    looped = set(pairwise([*loop, *loop[:1]]))
    nodes = [
        Node(
            node["task"],
            "box",
            "\n".join(node["_lines"]),
            font={"size": 11 if diagram.box == NAMED else 13},
            models=node["_models"],
            x=node["_x"],
            y=node["_y"],
            tip=node["_tip"],
            color={"background": node["_colour"], "border": style.ALARM if node["task"] in loop else style.GREY},
            borderWidth=3 if node["task"] in loop else 1,
            shapeProperties={"borderRadius": 17 if node["special"] else 3},
            widthConstraint={"minimum": diagram.box.width - 8},
            heightConstraint={"minimum": diagram.box.height - 8},
        ).options
        for node in diagram.nodes
    ]
    drawn = {(edge["before"], edge["after"]): edge for edge in diagram.edges}
    shown = {node["id"] for node in nodes}
    refused = {
        pair: {"dashed": True, "entered": False, "implied": False, "bend": 0.25}
        for pair in looped
        if set(pair) <= shown
    }
    edges = [
        Edge(
            *pair,
            directed=True,
            dashes=edge["dashed"],
            entered=edge["entered"],
            implied=edge["implied"] and pair not in looped,
            smooth={
                "enabled": bool(edge["bend"]),
                "type": f"curved{'CW' if edge['bend'] > 0 else 'CCW'}",
                "roundness": abs(edge["bend"]),
            },
            **({"color": style.ALARM, "width": 3} if pair in looped else {}),
        ).options
        for pair, edge in (refused | drawn).items()
    ]
    key = {"legend": list(diagram.legend.items()), "models": list(diagram.models.items()), "caption": diagram.caption}
    return {"nodes": nodes, "edges": edges, "box": asdict(diagram.box), **key}


def show(
    diagram: Diagram, identity: str, on_event: Callable[[dict], None] | None = None, loop: Sequence[str] = ()
) -> None:
    """With `on_event`, tasks and arcs can be added, and arcs deleted. The view is kept while `identity` stays."""
    with st.container(key="hidden_library"):
        st.components.v2.component("mmal_vis", js=_library())(key="vis")
    with st.container(gap=None):
        chart.heading(diagram.title, lambda: precedence_chart(diagram))
        data = network(diagram, loop) | {"editable": bool(on_event), "identity": identity}
        components.mount("diagram", "diagram", data, on_event, ("diagram_overview", "diagram_task"))
