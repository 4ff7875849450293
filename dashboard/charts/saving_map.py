"""What a freer way of planning saves, over cycle time and PHEV share."""

from collections.abc import Mapping

import altair as alt

from dashboard.charts import style
from dashboard.charts.cells import cell_grid, heat_colour
from dashboard.charts.curves import clickable
from dashboard.charts.style import Chart
from dashboard.wording.savings import Saving
from mmal_core.exact import count, show
from mmal_core.result import Row

Place = tuple[float, float | None]  # a cycle time, and a PHEV share if the line has a choice of it


def saving_map(savings: Mapping[Place, Saving], now: Place, title: str) -> Chart:
    """A click selects a cell's place in `savings`."""
    cells: list[Row] = []
    for number, ((cycle, share), saving) in enumerate(savings.items()):
        place = {"cycle_time": show(cycle), "phev_share": "" if share is None else f"{show(100 * share, 0)}%"}
        cells.append(place | _cell(saving) | {"_number": number, "_now": (cycle, share) == now})
    marks = {"framed: now": True, "*: not proved": any("*" in cell["_label"] for cell in cells)}
    marks["×: no plan exists"] = any(cell["_label"] == "×" for cell in cells)
    heading = style.with_notes(title, [note for note, used in marks.items() if used])
    shades: list[Row] = [*cells, {"percent_saved": 0}]  # so that the lightest shade is no saving
    shaded = alt.when("isValid(datum.percent_saved)").then(heat_colour(shades, "percent_saved", "Cost saved (%)"))
    line = next(iter(savings.values())).fixed.line
    sides = ("cycle_time", style.in_unit("Cycle time", line)), ("phev_share", "" if now[1] is None else "PHEV share")
    tooltip = style.tips("saves:N", "proved_range:N")
    chart = cell_grid(cells, heading, *sides, shaded.otherwise(alt.value("#E9ECEF")), tooltip, invalid=None)
    place_of = {channel: chart["layer"][0]["encoding"][channel] for channel in ("x", "y")}
    chart["layer"].append(style.base("now").mark_rect(filled=False, stroke="#EE7733", strokeWidth=3).encode(**place_of))
    chart["datasets"]["now"] = [cell for cell in cells if cell["_now"]]
    return clickable(chart, layer=0)


def _cell(saving: Saving) -> Row:
    if not saving.known:
        if saving.free.status == "infeasible":
            label, text = "×", "No plan exists"
        elif saving.free.has_plan and saving.fixed.status == "infeasible":
            label, text = "no fixed plan", "Only the freer way has a plan"
        else:
            label, text = "…", "No plan so far"
        return {"percent_saved": None, "saves": text, "proved_range": "", "_label": label}
    label = saving.cost
    if saving.percent and saving.fewer > 0:
        label += f", {count(saving.fewer, saving.counted.removesuffix('s'))}"
    least, most = saving.percent_range
    return {
        "percent_saved": round(saving.percent, 2),
        "saves": str(saving),
        "proved_range": saving.cost if saving.proved else f"{least}% to {most}%",
        "_label": label if saving.proved else f"{label}*",
    }
