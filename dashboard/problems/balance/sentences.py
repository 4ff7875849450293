"""What the page says beside a plan."""

from dashboard.wording.results import figure, with_unit
from mmal_core import Result
from mmal_core.exact import count


def beyond_the_cycle(result: Result) -> str:
    """Of the models that take longer than the cycle at a station whose average load fits; empty if none does."""
    overloaded = {row["station"] for row in result.tables.get("overloads", [])}
    beyond = [
        row
        for row in result.tables["loads"]
        if row["time"] > result.metrics["cycle_time"] and row["station"] not in overloaded
    ]
    if not beyond:
        return ""
    worst = max(beyond, key=lambda row: row["time"])
    stations = count(len({row["station"] for row in beyond}), "station")
    return (
        f"At {stations} the average load fits the cycle of {figure(result, 'cycle_time')}, but some model does not. "
        f"The longest is {worst['model']}, with {with_unit(result, worst['time'])} at station {worst['station']}. "
        "To make every model fit, set Load to Peak."
    )
