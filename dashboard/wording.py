"""Results in words: the same sentence and figures on a page, in a report and on the command line."""

from collections.abc import Callable, Sequence
from statistics import mean

from mmal_core import Result
from mmal_core.exact import count, listing, show
from mmal_core.result import Row

_LABELS = {
    "phev_workers": "PHEV workers",
    "phev_share": "PHEV share",
    "joint_planning_saves": "Joint planning saves",
    "j1": "J1",
    "j2": "J2",
    "j3": "J3",
}
_SHARES = {"phev_share", "efficiency", "balance_delay"}
_TIMES = {
    "cycle_time",
    "idle_time",
    "utility_work",
    "waiting_time",
    "left_behind",
    "longest_load",
    "smoothness_index",
    "time_in_station",
}
OBJECTIVES = {"floating": "Workers", "walking": "Cost", "conveyor": "Cost", "two-sided": "Lost time", "smoothing": "J"}
APPROACHES = {"joint": "Joint", "hierarchical": "Hierarchical"}
BALANCE_FIGURES = (
    "stations",
    "theoretical_minimum",
    "efficiency",
    "balance_delay",
    "idle_time",
    "smoothness_index",
    "bottleneck",
)
COST_PARTS = {
    "walking": {"worker_cost": "Workers", "equipment_cost": "Equipment"},
    "conveyor": {"station_cost": "Stations", "length_cost": "Length", "duplication_cost": "Duplication"},
}
CONVEYOR_ASSIGNMENTS = {"fixed": "Fixed", "model": "By model", "unit": "By unit"}
METHODS = {
    "auto": "Automatic",
    "mip": "Model alone (MIP)",
    "positional-weight": "Ranked positional weight",
    "largest-candidate": "Largest candidate",
    "most-followers": "Most followers",
    "shortest-task": "Shortest task",
    "kilbridge-wester": "Kilbridge-Wester",
    "comsoal": "COMSOAL",
    "scenarios": "Model over all pictures",
    "constructive": "Constructive matheuristic",
    "fix-optimize": "Fix and optimize",
    "fixed-plan": "Fixed plan as a heuristic",
    "genetic": "Hybrid genetic algorithm",
    "search": "Search alone",
    "balance-first": "Balance first",
    "pso": "Particle swarm (PSO)",
    "pso-falling": "PSO, falling inertia",
    "pso-annealing": "PSO with annealing",
}


def label(name: str) -> str:
    return _LABELS.get(name, name.replace("_", " ").capitalize())


def objective_label(result: Result) -> str:
    if result.problem == "balance":
        return "Cycle time" if getattr(result.settings, "stations", None) else "Stations"
    if result.problem == "two-sided" and not getattr(result.settings, "stations", None):
        return "Mated stations"
    return OBJECTIVES.get(result.problem, "Objective")


def with_unit(result: Result, time: float) -> str:
    return f"{show(time, 2)} {result.line.time_unit}".rstrip()


def figure(result: Result, name: str) -> str:
    value = result.metrics[name]
    if name in _SHARES:
        return f"{show(100 * value, 1)}%"
    if name == "bottleneck":
        return f"Station {value}"
    return with_unit(result, value) if name in _TIMES else show(value, 2)


def _floating(result: Result) -> str:
    kinds = ("normal", "normal_workers"), ("jolly", "jolly_workers"), ("PHEV", "phev_workers")
    crew = listing(f"{result.metrics[name]} {kind}" for kind, name in kinds if result.metrics[name])
    return (
        f"{count(result.objective or 0, 'worker')} ({crew}) at a cycle of {figure(result, 'cycle_time')} "
        f"and {figure(result, 'phev_share')} PHEVs."
    )


def _balance(result: Result) -> str:
    stations, cycle = count(result.metrics["stations"], "station"), figure(result, "cycle_time")
    pins = getattr(result.settings, "pins", None) or ()
    pinned = f", with {count(len(pins), 'task')} pinned" * bool(pins)
    rest = f"{figure(result, 'efficiency')} efficient{pinned}."
    if getattr(result.settings, "stations", None):
        return f"A cycle of {cycle} with {stations}, {rest}"
    return f"{stations} at a cycle of {cycle}, {rest}"


def _walking(result: Result) -> str:
    equipment = f" and equipment for {figure(result, 'equipment_cost')}" * bool(result.metrics["equipment_pieces"])
    workers, stations = count(result.metrics["workers"], "worker"), count(result.metrics["stations"], "station")
    return f"{workers}{equipment} at {stations}: a cost of {figure(result, 'total_cost')}."


def _conveyor(result: Result) -> str:
    stations, duplicates = (
        count(result.metrics["stations"], "station"),
        count(result.metrics["duplicates"], "duplicate"),
    )
    return f"{stations}, {figure(result, 'length')} long, with {duplicates}: a cost of {figure(result, 'total_cost')}."


def _two_sided(result: Result) -> str:
    stations = (
        f"{count(result.metrics['stations'], 'mated station')} with {count(result.metrics['operators'], 'operator')}"
    )
    utility = f"{figure(result, 'utility_work')} of" if result.metrics["utility_work"] else "no"
    return f"{stations}: {utility} utility work in a sequence of {count(len(result.sequence), 'unit')}."


def _smoothing(result: Result) -> str:
    stations = count(result.metrics["stations"], "station")
    return (
        f"Unevenness J = {show(result.objective or 0)} on {stations}; the longest load is "
        f"{figure(result, 'longest_load')}."
    )


_HEADLINES: dict[str, Callable[[Result], str]] = {
    "balance": _balance,
    "floating": _floating,
    "walking": _walking,
    "conveyor": _conveyor,
    "two-sided": _two_sided,
    "smoothing": _smoothing,
}


def headline(result: Result) -> str:
    if not result.has_plan:
        return result.message or f"{result.verdict()}."
    if result.problem not in _HEADLINES:
        return f"The objective is {show(result.objective or 0)}."
    return _HEADLINES[result.problem](result)


def joint_saving(joint: Result, hierarchical: Result) -> str:
    if joint.objective is None or hierarchical.objective is None:
        return "–"
    saved, proved = max(0, hierarchical.objective - joint.objective), joint.status == hierarchical.status == "optimal"
    return count(saved, "worker") + ("" if proved else " (not proved)")


def next_worker(points: list[Row], now: float, workers: float | None, searching: bool = False) -> str:
    """The first PHEV share beyond `now` that takes more than `workers`. An unproved rise counts only if it lasts."""

    def rises(row: Row) -> bool:
        return row["y"] is not None and workers is not None and row["y"] > workers

    ahead = [row for row in points if row["x"] > now + 1e-9]
    for place, row in enumerate(ahead):
        needed = f"Another worker is needed at a PHEV share of {show(row['x'])}%"
        if searching or row["status"] == "unknown":
            return "Looking for the point at which another worker is needed…"
        if rises(row) and row["status"] == "optimal":
            return f"{needed}."
        if rises(row) and all(rises(later) or later["y"] is None for later in ahead[place:]):
            return f"{needed} (not proved)."
    return f"No further worker is needed, up to a PHEV share of {show(ahead[-1]['x'])}%." if ahead else ""


def assignment_saving(
    fixed: Result, free: Result, subject: str = "Model-dependent assignment", counted: str = "workers"
) -> str:
    """`counted` is the metric, in the plural, that is named beside the cost."""
    if free.objective is None:
        return headline(free)
    if fixed.objective is None:
        return (
            f"{subject} has a plan, and a fixed one "
            f"{'has none' if fixed.status == 'infeasible' else 'has none so far'}."
        )
    fewer, noun = fixed.metrics[counted] - free.metrics[counted], counted[:-1]
    share = 100 * (1 - free.objective / fixed.objective) if fixed.objective else 0
    cost = f"{show(share, 0 if share >= 3 else 1)}% of cost"
    if share <= 0:
        saving = "nothing here"
    elif fewer:
        saving = f"{count(fewer, noun)} and {cost}" if fewer > 0 else f"{cost}, with {count(-fewer, f'more {noun}')}"
    else:
        saving = f"{cost}, with as many {counted}"
    return f"{subject} saves {saving}{'' if fixed.status == free.status == 'optimal' else ' (not proved)'}."


def walking_note(result: Result) -> str:
    stations = result.metrics["stations"]
    limits = [
        f"{row['max_in_line']} {row['model']}" for row in result.tables["demand"] if row["max_in_line"] < stations
    ]
    order = (
        f"with at most {listing(limits)} in the line at once"
        if limits
        else "with no limit on any model, so walking saves no workers"
    )
    equipment = (
        "" if result.line.equipment else " The line has no equipment, so only workers count; add some on the Line page."
    )
    return f"Products come in any order, {order}.{equipment}"


def together_saving(first: Result, together: Result) -> str:
    if first.objective is None or together.objective is None:
        return "Comparing…"
    saved = round(first.objective - together.objective, 9)
    amount = f"{with_unit(first, saved)} of utility work and idle time in each sequence" if saved else "nothing here"
    return f"Balancing and sequencing together saves {amount}{'' if together.status == 'optimal' else ', so far'}."


def mean_scores(runs: Sequence[tuple[str, Result]]) -> dict[str, dict[str, float]]:
    """J1, J2, J3 and J of smoothing results, averaged over the runs that share a name."""
    means = {}
    for name in dict.fromkeys(name for name, _ in runs):
        if own := [
            result.metrics | {"j": result.objective}
            for other, result in runs
            if other == name and result.objective is not None
        ]:
            means[name] = {label(part): mean(metrics[part] for metrics in own) for part in ("j1", "j2", "j3", "j")}
    return means


def in_a_sentence(name: str) -> str:
    text = label(name)
    return text if text[:2].isupper() else text[0].lower() + text[1:]
