"""What the page says about several results."""

from mmal_core import Result
from mmal_core.exact import count, listing, show
from mmal_core.result import Row


def joint_saving(joint: Result, hierarchical: Result) -> str:
    if joint.objective is None or hierarchical.objective is None:
        return "–"
    saved = count(max(0, hierarchical.objective - joint.objective), "worker")
    if hierarchical.status != "optimal":  # its fewest workplaces may yet take more workers, or fewer
        return f"{saved} (not proved)"
    if joint.status == "optimal":
        return saved
    least = max(0, hierarchical.objective - joint.objective)
    return f"{least} to {count(hierarchical.objective - (joint.bound or 0), 'worker')}"


def next_worker(points: list[Row], now: float, workers: float | None, searching: bool = False) -> str:
    """The first PHEV share beyond `now` that takes more than `workers`.

    An unproved rise counts only if it lasts; the shares at which one does not are named as still open.
    """

    def rises(row: Row) -> bool:
        return row["y"] is not None and workers is not None and row["y"] > workers

    def percent(row: Row) -> str:
        return f"{show(row['x'], 1)}%"

    ahead = [row for row in points if row["x"] > now]
    if not ahead:
        return ""
    passed_over = []
    sentence = f"No further worker is needed, up to a PHEV share of {percent(ahead[-1])}."
    for place, row in enumerate(ahead):
        if searching or row["status"] == "unknown":
            return "Looking for the point at which another worker is needed…"
        if row["status"] == "infeasible":
            sentence = f"No plan exists at a PHEV share of {percent(row)}."
            break
        if not rises(row):
            continue
        if row["status"] == "optimal" or (row.get("at_least") or 0) > (workers or 0):
            sentence = f"Another worker is needed at a PHEV share of {percent(row)}."
            break
        if all(rises(later) or later["y"] is None for later in ahead[place:]):
            sentence = f"Another worker may be needed from a PHEV share of {percent(row)} (not proved)."
            break
        passed_over.append(percent(row))
    if passed_over:
        sentence += f" At {listing(passed_over)} it is still open: no plan without one has been found there."
    return sentence
