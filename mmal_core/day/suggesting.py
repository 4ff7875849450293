"""Spacing rules that follow from a balance."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mmal_core.plant import Order, Spacing

_LONGEST_RUN = 12  # units: nobody keeps a longer rule in mind


@dataclass(frozen=True)
class Suggestion:
    rule: Spacing
    station: int  # the one that calls for it, from 1
    heavy: float  # the mean work there on the units that the rule counts
    light: float  # and on the others
    is_eased: bool  # the station calls for a stricter rule than the day's mix can keep


def suggestions(
    units: Sequence[Order], work: np.ndarray, intervals: np.ndarray, windows: np.ndarray
) -> Iterator[Suggestion]:
    """At most one for each model and option. `work` is by unit and station; `intervals` are the operators' own.

    An operator can take so many heavy units in a row before the window ends, and then needs so many light ones to get
    back. Stations with operators in parallel, who do not see every unit, are passed over.
    """
    is_single = intervals == intervals.min()
    for name in dict.fromkeys(name for unit in units for name in (unit.model, *unit.options)):
        marked = np.array([name == unit.model or name in unit.options for unit in units])
        if marked.all():
            continue
        heavy, light = work[marked].mean(axis=0), work[~marked].mean(axis=0)
        found = []
        for station in np.flatnonzero(is_single & (heavy > intervals) & (light < intervals)).tolist():
            loss, gain = heavy[station] - intervals[station], intervals[station] - light[station]
            slack = max(windows[station] - intervals[station], 0)
            at_most = max(1, math.floor(slack / loss))
            called_for = at_most + max(1, math.ceil(min(at_most * loss, slack) / gain))
            within = min(called_for, math.floor(at_most / marked.mean()))
            if at_most < within <= _LONGEST_RUN:
                rule = Spacing(name, at_most, within)
                found.append(Suggestion(rule, station + 1, heavy[station], light[station], within < called_for))
        if found:
            yield min(found, key=lambda each: (each.rule.at_most / each.rule.within, -each.heavy))
