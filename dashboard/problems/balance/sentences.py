"""What the page says beside a plan."""

from dashboard.wording.results import with_unit
from mmal_core import Result
from mmal_core.exact import count


def beyond_the_cycle(result: Result) -> str:
    """Of the units that take too long at a station whose average load fits; empty if none does."""
    overloaded = {row["station"] for row in result.tables.get("overloads", [])}
    cycle = result.metrics["cycle_time"]
    beyond = [row for row in result.tables["stations"] if row.get("overrun") and row["station"] not in overloaded]
    if not beyond:
        return ""
    worst = max(beyond, key=lambda row: row["peak"] / row.get("operators", 1))
    longest = with_unit(result, worst["peak"])
    if (operators := worst.get("operators", 1)) > 1:
        longest += f" of its {operators} operators' {with_unit(result, operators * cycle)}"
    if any(task.option for task in result.line.tasks):
        who = "The heaviest unit takes"
    else:
        loads = [row for row in result.tables["loads"] if row["station"] == worst["station"]]
        who = f"The longest is {max(loads, key=lambda row: row['time'])['model']}, with"
    return (
        f"At {count(len(beyond), 'station')} the average load fits the cycle of {with_unit(result, cycle)}, but some "
        f"units do not. {who} {longest} at station {worst['station']}. To make every unit fit, set Load to Peak."
    )
