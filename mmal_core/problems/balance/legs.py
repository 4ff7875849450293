"""The two legs of a U. A plan gives stations only: which tasks are on the way back follows from the arcs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mmal_core.blocks.items import Items
from mmal_core.precedence import flipped, neighbours


class OnLegs(list[int]):
    """A plan that says itself which tasks are on the back leg, as a result's rows do."""

    def __init__(self, stations: Sequence[int], back: Sequence[bool]) -> None:
        super().__init__(stations)
        self.back = list(back)


def legs_of(items: Items, plan: Sequence[int]) -> list[bool]:
    """Whether each task is on the back leg. These legs keep the arcs if any do, and few operators cross the aisle."""
    if isinstance(plan, OnLegs):
        return plan.back
    successors = neighbours(len(items), items.arcs)
    predecessors = neighbours(len(items), flipped(items.arcs))
    must_go_out = _reached([a for a, b in items.arcs if plan[a] < plan[b]], predecessors, set())
    back = _reached([b for a, b in items.arcs if plan[a] > plan[b] and b not in must_go_out], successors, set())
    at_station = defaultdict(list)
    for task, station in enumerate(plan):
        at_station[station].append(task)
    crossing = _crossing(plan, back)
    for station in sorted(crossing):
        if must_go_out.isdisjoint(at_station[station]):
            wider = _reached(at_station[station], successors, back)
            if len(fewer := _crossing(plan, wider)) < len(crossing):
                back = wider
                crossing = fewer
    return [task in back for task in range(len(plan))]


def _reached(tasks: Sequence[int], links: list[list[int]], known: set[int]) -> set[int]:
    reached = known | set(tasks)
    waiting = list(tasks)
    for task in waiting:
        new = [other for other in links[task] if other not in reached]
        reached.update(new)
        waiting += new
    return reached


def _crossing(stations: Sequence[int], back: set[int]) -> set[int]:
    on_the_way_out = {station for task, station in enumerate(stations) if task not in back}
    return on_the_way_out & {stations[task] for task in back}


def crossing_stations(stations: Sequence[int], back: Sequence[bool]) -> set[int]:
    """Those with work on both legs."""
    return _crossing(stations, {task for task, is_back in enumerate(back) if is_back})


def positions(stations: Sequence[int], back: Sequence[bool], count: int) -> list[int]:
    """In the order in which a unit passes them."""
    return [2 * count - 1 - station if is_back else station for station, is_back in zip(stations, back)]


def broken_arcs(items: Items, stations: Sequence[int], back: Sequence[bool]) -> Iterator[tuple[tuple[int, ...], str]]:
    position = positions(stations, back, max(stations) + 1)

    def at(task: int) -> str:
        return f"{items.name(task)} (station {stations[task] + 1}, on the way {'back' if back[task] else 'out'})"

    for before, after in items.arcs:
        if position[before] > position[after]:
            yield (before, after), f"Task {at(before)} must come before task {at(after)}."
