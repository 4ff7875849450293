"""What the page says beside the answer."""

from mmal_core import Result
from mmal_core.exact import listing


def assumptions(result: Result) -> str:
    stations = result.metrics["stations"]
    limits = [
        f"{row['max_in_line']} {row['model']}" for row in result.tables["demand"] if row["max_in_line"] < stations
    ]
    if limits:
        order = f"Products come in any order, with at most {listing(limits)} in the line at once."
    else:
        order = "Products come in any order, with no limit on any model, so walking saves no workers."
    if result.line.equipment:
        return order
    return f"{order} The line has no equipment, so only workers count; add some on the Line page."
