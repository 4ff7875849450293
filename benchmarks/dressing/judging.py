"""What the importer made of a dressed file."""

import math

from benchmarks.dressing.wardrobe import Dressed
from mmal_core import Line
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.reading import read_sources

OUTCOMES = {
    "right": "Read right, unaided",
    "incomplete": "Tasks, times and arcs right, but today's stations, the demand or the cycle time not found",
    "asked": "Asked, with the right reading among the answers",
    "refused": "Refused, or asked without the right answer",
    "misread": "Misread",
}


def _is_close(found: list[float], true: list[float]) -> bool:
    return len(found) == len(true) and all(math.isclose(a, b, rel_tol=1e-4) for a, b in zip(found, true))


def compared(line: Line, true: Dressed) -> tuple[str, str]:
    """Right, incomplete or misread, and what is not right."""
    order = {name: place for place, name in enumerate(true.models)}
    models = sorted(line.models, key=lambda model: order.get(model.name, 0))
    times = [task.times.get(model.name, 0) for model in models for task in line.tasks]
    number = {task.id: place for place, task in enumerate(line.tasks)}
    stations = [task.station for task in line.tasks]
    demand = [model.demand for model in models]
    checks = {  # whether it is right, and whether it is only missing
        "times": (_is_close(times, [time for model in true.times for time in model]), False),
        "arcs": ({(number[arc.before], number[arc.after]) for arc in line.precedence} == true.arcs, False),
        "unit": (line.time_unit in ("", true.unit), False),
        "stations": (stations == true.stations if true.stations else not any(stations), not any(stations)),
        "demand": (demand == true.demand if true.demand else len(set(demand)) == 1, set(demand) == {1}),
        "cycle": (_is_close([line.cycle_time or 0], [true.cycle or 0]), not line.cycle_time),
    }
    wrong = {what: is_missing for what, (is_right, is_missing) in checks.items() if not is_right}
    return "right" if not wrong else "incomplete" if all(wrong.values()) else "misread", ", ".join(wrong)


def judged(dressed: Dressed, corrections: Corrections | None = None, questions: int = 2) -> tuple[str, str]:
    """One of `OUTCOMES`, and why."""
    reading = read_sources([(dressed.name, dressed.content)], corrections or Corrections())
    if reading.line:
        return compared(reading.line, dressed)
    answers = (judged(dressed, rival.corrections, questions - 1)[0] for rival in reading.understood.rivals if questions)
    can_be_answered = any(outcome in ("right", "incomplete", "asked") for outcome in answers)
    return "asked" if can_be_answered else "refused", str(reading.error).splitlines()[0]
