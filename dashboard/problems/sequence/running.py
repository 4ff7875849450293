"""The simulated line, running, with play and pause."""

from typing import Any

import numpy as np
import streamlit as st

from dashboard.charts import style
from dashboard.problems.sequence.output import chosen_flow
from dashboard.solving.clock import seconds_in_unit
from dashboard.widgets import components
from mmal_core import Result
from mmal_core.day.flows import Paced
from mmal_core.simulation import Conditions, prepared

_CYCLES = 100  # that are shown after the line has filled
_MOST_STATIONS = 72
_TIMES = "begun", "done", "gone"


def film(result: Result, conditions: Conditions) -> dict[str, Any]:
    """When each unit is begun, done and gone at each station, and when the line stands; all in cycles."""
    experiment = prepared(result.line, result, conditions)
    flow = experiment.flow
    operators = experiment.floor.operators[:_MOST_STATIONS]
    filled = int(operators.sum())
    units = filled + _CYCLES
    batch = experiment.source.batch(0, units + filled)
    passage = flow.run(experiment.times.work(batch))
    begun = passage.begun / experiment.cycle
    done = begun + passage.working / experiment.cycle
    gone = done
    stops = []
    if isinstance(flow, Paced):
        first_rows = flow.entries
        for takt, station in np.argwhere(passage.stopped).tolist():
            end = float(done[takt - flow.closes_after[station], station])
            stops.append([end - passage.stopped[takt, station] / experiment.cycle, end, station])
    else:
        first_rows = np.zeros_like(operators)
        gone = done + passage.blocked / experiment.cycle
    stations = [
        {"operators": crew}
        | {
            name: times[row : row + units, station].round(3).tolist()
            for name, times in zip(_TIMES, (begun, done, gone))
        }
        for station, (crew, row) in enumerate(zip(operators.tolist(), first_rows.tolist()))
    ]
    seconds = seconds_in_unit(result.line)
    return {
        "stations": stations,
        "models": [result.line.models[model].name for model in batch.models[:units]],
        "day": experiment.source.size,
        "stops": stops,
        "paced": conditions.flow == "paced",
        "buffer": conditions.buffer,
        "from": float(begun[filled - 1 if isinstance(flow, Paced) else 0, len(operators) - 1]),
        "to": float(begun[units - 1, 0]),
        "cycle": experiment.cycle * (seconds or 1),
        "hasClock": bool(seconds),
    }


def show(result: Result, conditions: Conditions) -> None:
    scale = style.model_scale(result)
    colours = [[name, colour, colour in style.DARK_COLOURS] for name, colour in zip(scale["domain"], scale["range"])]
    components.mount("running", "running", film(result, chosen_flow(conditions)) | {"colours": colours})
    shown = f" The first {_MOST_STATIONS} stations are shown." if result.metrics["stations"] > _MOST_STATIONS else ""
    st.caption(
        f"The start of one simulated day, without helpers. A unit shows its position in the launch order.{shown}"
    )
