"""The ways of running a line, compared by their workers."""

from collections.abc import Mapping

from dashboard.presenter import Way
from mmal_core import Result
from mmal_core.exact import count, listing


def best_way(results: Mapping[str, Result]) -> str:
    """`results` are by the ways' titles, the plainest first."""
    found = {title: result.objective for title, result in results.items() if result.objective is not None}
    plainest = next(iter(found))
    fewest = min(found.values())
    best = [title for title, amount in found.items() if amount == fewest]
    rival = plainest if plainest not in best else max(found, key=found.__getitem__)

    def could_change(title: str, result: Result) -> bool:
        is_named = title in (rival, *best) or not result.has_plan
        return result.status in ("feasible", "unknown") and (is_named or (result.bound or 0) <= fewest)

    so_far = " so far" if any(could_change(*way) for way in results.items()) else ""
    if len(found) == 1:
        return f"Only one way has a plan{so_far}: {_quoted(plainest)}, with {count(fewest, 'worker')}."
    if len(best) == len(found):
        every = "Every way" if len(found) == len(results) else "Every way that has a plan"
        return f"{every} needs {count(fewest, 'worker')} here{so_far}."
    return (
        f"{count(fewest, 'worker')} will do with {listing(map(_quoted, best))}: "
        f"{found[rival] - fewest:g} fewer{so_far} than with {_quoted(rival)}."
    )


def way_in_words(way: Way, result: Result) -> tuple[str, str]:
    """What it needs; and what it assumes, or why it has no plan."""
    workers = result.objective
    needs = result.verdict() if workers is None else count(workers, "worker")
    if result.status == "feasible":
        needs += f" (at least {result.bound})" if result.bound and result.bound != workers else " (not proved)"
    return f"{way.title}: {needs}.", result.message if result.status == "infeasible" else way.assumes


def _quoted(title: str) -> str:
    return f"“{title}”"
