"""The cycle time: as the file states it, or from the working time and the demand."""

from collections.abc import Sequence
from dataclasses import dataclass

from mmal_core.exact import show
from mmal_core.files.importing.surroundings import Fact
from mmal_core.files.importing.vocabulary import meaning, says
from mmal_core.files.units import SECONDS, converted

_LONGEST_SHIFT_HOURS, _LONGEST_DAY_MINUTES = 24, 1440


@dataclass(frozen=True)
class Takt:
    """In seconds, with the sum that gave it."""

    seconds: float
    working: str
    facts: Sequence[Fact]


def stated_cycle(facts: Sequence[Fact]) -> Fact | None:
    """The takt goes before a cycle time, which may be what the line takes today."""
    others = ("sum", "count", "mean", "observed", "station", "part_of_time", "standard")
    stated = [fact for fact in facts if meaning(fact.label) == "cycle" and fact.value > 0]
    plain = [fact for fact in stated if not fact.says(*others) and len(fact.label.split()) < 8]
    return min(plain, key=lambda fact: not fact.says("takt"), default=None)


def _seconds(fact: Fact) -> float:
    """Without a unit, 8 is hours, 480 minutes and 28800 seconds."""
    by_size = "h" if fact.value <= _LONGEST_SHIFT_HOURS else "min" if fact.value <= _LONGEST_DAY_MINUTES else "s"
    return fact.value * SECONDS[fact.unit or by_size]


def _speaks(fact: Fact, topic: str) -> bool:
    return fact.says(topic) or says(fact.after, topic)


def worked_out_takt(facts: Sequence[Fact]) -> Takt | None:
    """None unless the working time and the demand are surely for the same period."""
    facts = [fact for fact in facts if fact.value > 0]
    demands = [fact for fact in facts if fact.says("demand") and not fact.says("time")]
    if len({fact.value for fact in demands}) != 1:
        return None
    demand = demands[0]
    if _speaks(demand, "per_hour") or demand.unit == "h":
        return Takt(SECONDS["h"] / demand.value, f"1 h ÷ {show(demand.value)} units", [demand])
    breaks = [fact for fact in facts if fact.says("break")]
    shifts = [
        f for f in facts if (f.says("shifts") or (f.says("shift") and f.says("count"))) and f.value <= 4 and not f.unit
    ]
    lengths = [
        fact
        for fact in facts
        if fact.says("shift")
        and fact not in (*breaks, *shifts, *demands)
        and (fact.unit or fact.says("time") or fact.value > 4)
    ]
    if not lengths or any(_speaks(fact, "per_longer") for fact in (demand, *lengths)):
        return None
    length = min(lengths, key=_seconds)
    is_net = len(lengths) > 1 or "net" in length.label.casefold()
    pauses = [] if is_net else breaks
    paused = sum(fact.value * SECONDS[fact.unit or "min"] for fact in pauses)
    seconds = _seconds(length) - paused
    working = f"{show(_seconds(length) / 60)} min"
    if paused:
        working = f"({working} − {show(paused / 60)} min of breaks)"
    if shifts and shifts[0].value != 1 and not _speaks(length, "per_day") and not _speaks(demand, "shift"):
        seconds *= shifts[0].value
        working += f" × {show(shifts[0].value)} shifts"
    if seconds <= 0:
        return None
    return Takt(seconds / demand.value, f"{working} ÷ {show(demand.value)} units", [length, demand, *pauses])


def likely_unit(seconds: float, times: Sequence[float]) -> str:
    """For task times without a unit: the only one in which this cycle lies between the longest task and their sum."""
    fitting = [unit for unit in ("s", "min") if 0.5 * max(times) <= converted(seconds, "s", unit) <= sum(times)]
    return fitting[0] if len(fitting) == 1 else ""
