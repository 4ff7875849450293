"""The terms of the trade. The Learn page lists them, and tooltips quote them."""

from dashboard.registry import PRESENTERS

_SHARED = {
    "Arc": "A rule that one task must be done before another. All the arcs together are the precedence diagram.",
    "Bound": "A value that no plan can beat. When a plan reaches it, the plan is proved optimal.",
    "Common task": "A task that at least one model other than the PHEVs needs.",
    "Cycle time": "The time between two units leaving the line, and so the time that each station has for a unit.",
    "Duplicate": "One more station at which the same task is done. It needs its own tools, parts and training.",
    "Fixed assignment": "Each task is done at the same station, whatever the model.",
    "Idle time": "Time in which a worker has nothing to do, or waits for another.",
    "Launch interval": "The time between two units entering a moving conveyor: the cycle time of such a line.",
    "Load": "The time of a station's tasks. The average load weighs the models by demand; the peak load is the "
    "heaviest model's.",
    "Model-dependent assignment": "A task may be done at different stations for different models.",
    "MPS": "Minimum part set: the smallest batch with the demand's proportions. The line repeats it over and over.",
    "PHEV share": "The share of plug-in hybrid electric vehicles (PHEVs) among all units built.",
    "Proved optimal": "No better plan exists for this line and these settings: a bound or a full search has shown it.",
    "Restriction": "A rule that tasks share a station, share none, or keep to certain stations.",
    "Sequence": "The order in which the units of one MPS are launched.",
    "Special task": "A task that only PHEV models need.",
    "Station": "A stretch of the line where a set of tasks is done on each unit.",
    "Takt": "One beat of the line: all units move on by one station. It lasts the available time over the demand.",
    "Yamazumi chart": "The stations' loads as stacks of tasks, against the cycle time.",
}
GLOSSARY = _SHARED | {term: meaning for each in PRESENTERS.values() for term, meaning in each.glossary.items()}
