"""What the page says about several results."""

from mmal_core import Result
from mmal_core.exact import count, show
from mmal_core.result import Row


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
