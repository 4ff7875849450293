"""The precedence diagram as a vector picture, drawn to scale so that its text keeps its size."""

import math
from functools import partial

import altair as alt

from dashboard.charts import lettering, style
from dashboard.charts.forms import FRAME, SLIDE, Size, forms_of
from dashboard.charts.layout import NAMED, Box, Point, curve
from dashboard.charts.precedence import Diagram
from dashboard.charts.sizing import PADDING
from dashboard.charts.strips import LINE, Strip, strips, whole
from dashboard.charts.style import Chart, base
from mmal_core.exact import count
from mmal_core.result import Row

_LEAST_WIDTH = 420  # pixels, for the title
_WIDEST = 1400  # pixels; a wider diagram is wrapped even where no size is asked for
_KEY_HEIGHT = 50  # pixels that a second legend and the caption take
_BETWEEN = 10  # pixels between two strips
_TEXT_LINE = 13
_NOTE_INK = "#4A545E"


def precedence_chart(diagram: Diagram) -> Chart:
    if _width(diagram) <= _WIDEST:
        chart = _picture(diagram, [whole(diagram)], max(_width(diagram), _LEAST_WIDTH))
    else:
        chart = _picture(diagram, strips(diagram, SLIDE.width, 2 * SLIDE.height), SLIDE.width)
    forms_of(chart).pages = partial(_pages, diagram)
    return chart


def _width(diagram: Diagram) -> float:
    return max((node["_x"] for node in diagram.nodes), default=0) + diagram.box.column


def _pages(diagram: Diagram, size: Size) -> list[Chart]:
    width = size.width - 2 * PADDING - 2
    height = size.height - FRAME - _KEY_HEIGHT
    if _width(diagram) <= width and whole(diagram).height <= height:
        return [_picture(diagram, [whole(diagram)], width)]
    pages: list[list[Strip]] = []
    for strip in strips(diagram, width + 2 * PADDING, height):
        if not pages or sum(each.height + _BETWEEN for each in pages[-1]) + strip.height > height:
            pages.append([])
        pages[-1].append(strip)
    return [_picture(diagram, page, width) for page in pages]


def _picture(diagram: Diagram, parts: list[Strip], width: float) -> Chart:
    box = diagram.box
    nodes, edges, dividers = [], [], []
    top = 0.0
    for strip in parts:
        if top:
            dividers.append({"_y": top - _BETWEEN / 2})
        nodes += [node | {"_x": node["_x"] - PADDING, "_y": node["_y"] + top} for node in strip.nodes]
        edges += strip.edges
        top += strip.height + _BETWEEN
    paths, heads = _arrows(nodes, edges, box)
    down = [max([top - _BETWEEN, *(row["_y"] for row in paths)]), min([0, *(row["_y"] for row in paths)])]
    y = alt.Y("_y:Q", axis=None, scale=alt.Scale(domain=down, nice=False, zero=False))
    place = {"x": alt.X("_x:Q", axis=None, scale=alt.Scale(domain=[0, width], nice=False, zero=False)), "y": y}
    dashes = alt.StrokeDash("dashed:N", legend=None, scale=alt.Scale(domain=[False, True], range=[[1, 0], [5, 4]]))
    outline = {"width": box.width, "height": box.height, "cornerRadius": alt.expr("datum.special ? 17 : 3")}
    layers = [
        base("dividers").mark_rule(color=style.GREY, opacity=0.4).encode(y=y),
        base("paths")
        .mark_line(color=style.GREY, strokeWidth=1.2)
        .encode(**place, detail="arc:N", order="step:Q", strokeDash=dashes),
        base("heads")
        .mark_point(shape="M0,0L-2,0.8L-2,-0.8Z", filled=True, color=style.GREY, opacity=1, size=70)
        .encode(**place, angle=alt.Angle("angle:Q", scale=None)),
        base().mark_rect(stroke=style.GREY, **outline).encode(**place, fill=_fill(diagram, nodes)),
        base("words")
        .mark_text(fontWeight=alt.expr("datum.weight"), fontSize=alt.expr("datum.size"), color=alt.expr("datum.ink"))
        .encode(**place, text="text:N"),
    ]
    if diagram.models:
        models = alt.Scale(domain=list(diagram.models), range=list(diagram.models.values()))
        layers += [
            base("unneeded")
            .mark_point(size=28, fill="white", stroke=style.GREY, strokeWidth=0.7, opacity=1)
            .encode(**place),
            base("needed")
            .mark_circle(size=44, opacity=1)
            .encode(**place, color=alt.Color("model:N", title="Models, from left to right", scale=models)),
        ]
    dots = _dots(diagram, nodes)
    more = {"needed": [dot for dot in dots if dot["needed"]], "unneeded": [dot for dot in dots if not dot["needed"]]}
    more |= {"paths": paths, "heads": heads, "dividers": dividers, "words": _words(nodes, box)}
    chart = style.layered(*layers, resolve={"scale": {"fill": "independent"}})
    chart = style.finish(chart, diagram.title, down[0] - down[1], nodes, **more)
    chart.width = round(width)
    chart.title = alt.Title(diagram.title, subtitle=_caption(diagram, nodes))
    forms_of(chart).to_scale = True
    return chart


def _fill(diagram: Diagram, nodes: list[Row]) -> alt.Fill:
    """The legend holds only what is on this page."""
    meanings = {colour: meaning for meaning, colour in diagram.legend.items()}
    for node in nodes:
        node["_kind"] = meanings.get(node["_colour"], "No station yet")
    if not diagram.legend:
        return alt.Fill("_colour:N", scale=None)
    return style.kinds(diagram.legend | {"No station yet": "#FFFFFF"}, nodes, "_kind", alt.Fill)


def _caption(diagram: Diagram, nodes: list[Row]) -> str:
    notes = [diagram.caption]
    if any(node["_after"] or node["_before"] for node in nodes):
        notes.append("“After” and “before” stand for arcs that are not drawn.")
    if implied := sum(edge["implied"] for edge in diagram.edges):
        notes.append(f"Left out: {count(implied, 'arc')} that others imply.")
    return " ".join(notes).strip()


def _words(nodes: list[Row], box: Box) -> list[Row]:
    head = {"weight": "bold", "size": lettering.SMALLEST if box == NAMED else 11, "ink": style.DARK_INK}
    body = head | {"weight": "normal", "size": lettering.SIZE}
    note = {"weight": "normal", "size": lettering.SMALLEST, "ink": _NOTE_INK}
    words = []
    for node in nodes:
        lines = node["_lines"]
        placed = [
            (text, _TEXT_LINE * (index - (len(lines) - 1) / 2) - 1, body if index else head)
            for index, text in enumerate(lines)
        ]
        placed += [(text, -box.height / 2 - 7 - LINE * index, note) for index, text in enumerate(node["_after"][::-1])]
        placed += [(text, box.height / 2 + 11, note) for text in node["_before"]]
        words += [{"_x": node["_x"], "_y": node["_y"] + below, "text": text, **look} for text, below, look in placed]
    return words


def _dots(diagram: Diagram, nodes: list[Row]) -> list[Row]:
    box = diagram.box
    step = min(10, (box.width - 12) / max(1, len(diagram.models)))
    return [
        {"model": model, "needed": model in node["_models"], "_y": node["_y"] + box.height / 2}
        | {"_x": node["_x"] + step * (index - (len(diagram.models) - 1) / 2)}
        for node in nodes
        for index, model in enumerate(diagram.models)
    ]


def _arrows(nodes: list[Row], edges: list[Row], box: Box) -> tuple[list[Row], list[Row]]:
    """The points of each arc, and its head. A straight arc runs from side to side, clear of the boxes between."""
    places = {node["task"]: (node["_x"], node["_y"]) for node in nodes}
    paths, heads = [], []
    for number, edge in enumerate(edges):
        start = places[edge["before"]]
        end = places[edge["after"]]
        if round((end[0] - start[0]) / box.column) == 1:
            points = kept = [(start[0] + box.width / 2, start[1]), (end[0] - box.width / 2, end[1])]
        else:
            points = _outside(curve(start, end, edge["bend"], 120), end, box)
            kept = points[:: 6 if edge["bend"] else len(points)] + points[-1:]
        paths += [
            {"arc": number, "step": i, "_x": x, "_y": y, "dashed": edge["dashed"]} for i, (x, y) in enumerate(kept)
        ]
        (x0, y0), (x1, y1) = points[max(-3, -len(points))], points[-1]
        heads.append({"_x": x1, "_y": y1, "angle": math.degrees(math.atan2(y1 - y0, x1 - x0))})
    return paths, heads


def _outside(points: list[Point], end: Point, box: Box) -> list[Point]:
    """The path up to the edge of the task at its end."""

    def clear(point: Point) -> bool:
        return abs(point[0] - end[0]) > box.width / 2 or abs(point[1] - end[1]) > box.height / 2

    return [point for point in points if clear(point)] or points
