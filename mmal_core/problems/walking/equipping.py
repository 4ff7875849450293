"""The cheapest equipment for a given assignment."""

import math
from collections.abc import Sequence

from mmal_core.errors import InvalidPlan
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.evaluate import Needs, Plan, crews_of, needs_of

_MOST_NODES = 600  # at a station; enough to be exact with a handful of kinds
_FEWEST_NODES, _NODES_IN_ALL = 20, 20_000  # a long line gets fewer at each station, to keep a plan quick to equip


def equipped(case: Case, kind: str, stations: Sequence[int] | None) -> Plan | None:
    """None if the assignment breaks a rule."""
    if stations is None:
        return None
    try:
        needs = needs_of(case, kind, stations, crews_of(case, kind, stations))
    except InvalidPlan:
        return None
    nodes = max(_FEWEST_NODES, min(_MOST_NODES, _NODES_IN_ALL // case.stations))
    return Plan(kind, list(stations), [_cheapest(needed, prices, nodes) for needed, prices in zip(needs, case.prices)])


def _cheapest(needs: Needs, prices: list[int], nodes: int) -> list[int]:
    """Branch and bound on the need with the fewest options, trying first the piece that helps most for its price."""
    best, least = [0] * len(prices), math.inf
    seen: set[tuple[int, ...]] = set()
    stack = [(tuple(best), 0, needs)]
    while stack and (len(seen) < nodes or least == math.inf):
        pieces, cost, lacking = stack.pop()
        floor = max((amount * min(prices[tool] for tool in tools) for tools, amount in lacking.items()), default=0)
        if pieces in seen or cost + floor >= least:
            continue
        seen.add(pieces)
        if not lacking:
            best, least = list(pieces), cost
            continue
        scarcest = min(lacking, key=len)
        for tool in sorted(scarcest, key=lambda t: -prices[t] / sum(t in tools for tools in lacking)):
            left = {tools: amount - (tool in tools) for tools, amount in lacking.items() if amount > (tool in tools)}
            stack.append(((*pieces[:tool], pieces[tool] + 1, *pieces[tool + 1 :]), cost + prices[tool], left))
    return best
