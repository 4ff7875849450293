"""The ways of running a line, compared by their workers."""

from collections.abc import Mapping

from dashboard.presenter import Way
from mmal_core import Result
from mmal_core.exact import count, listing


def best_way(workers: Mapping[str, float | None], proved: bool) -> str:
    """`workers` are by the ways' titles, the plainest first; a way without a plan has None."""
    found = {title: amount for title, amount in workers.items() if amount is not None}
    plainest = next(iter(found))
    fewest = min(found.values())
    best = [title for title, amount in found.items() if amount == fewest]
    so_far = "" if proved else " so far"
    if len(found) == 1:
        return f"Only one way has a plan{so_far}: {_quoted(plainest)}, with {count(fewest, 'worker')}."
    if len(best) == len(found):
        every = "Every way" if len(found) == len(workers) else "Every way that has a plan"
        return f"{every} needs {count(fewest, 'worker')} here{so_far}."
    rival = plainest if plainest not in best else max(found, key=found.__getitem__)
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
