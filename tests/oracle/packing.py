"""Small random packings, and every plan for them by enumeration."""

import math
from itertools import combinations
from random import Random

from mmal_core.blocks.packing import Packing


def random_packing(seed, most_jobs=7, unit=1):
    rng = Random(seed)
    size = rng.randint(2, most_jobs)
    columns = rng.choice([1, 1, 2, 3])
    capacity = rng.randint(6 * unit, 14 * unit)
    shortest = rng.choice([0, 1, capacity // 4])
    longest = rng.choice([capacity, 2 * capacity // 3])
    loads = [[rng.randint(shortest, longest) for _ in range(columns)] for _ in range(size)]
    pairs = list(combinations(range(size), 2))
    density = rng.choice([0.15, 0.4, 0.8])
    arcs = [pair for pair in pairs if rng.random() < density]
    apart = [pair for pair in pairs if rng.random() < 0.15] if rng.random() < 0.3 else []
    tied = rng.sample(range(size), 2) if rng.random() < 0.3 else []
    allowed = {job: frozenset(rng.sample(range(4), rng.randint(1, 2))) for job in tied}
    return Packing(loads, capacity, arcs, apart, allowed)


def longest_load(packing, placed):
    columns = range(len(packing.loads[0]))
    return max(
        sum(load[column] for load, at in zip(packing.loads, placed) if at == station)
        for station in set(placed)
        for column in columns
    )


def keeps_the_rules(packing, placed, back):
    """Positions run out along the stations and back again, and must not fall along an arc."""
    positions = [2 * max(placed) + 1 - station if is_back else station for station, is_back in zip(placed, back)]
    return (
        all(positions[before] <= positions[after] for before, after in packing.arcs)
        and all(placed[one] != placed[other] for one, other in packing.apart)
        and all(placed[job] in stations for job, stations in packing.allowed.items())
    )


def fits(packing, stations, capacity, u_shaped):
    """Whether there is a plan: each job in turn tries every position."""
    positions = []
    placed = []

    def extend(job):
        if job == len(packing):
            return True
        first = max((positions[before] for before, after in packing.arcs if after == job), default=0)
        for position in range(first, 2 * stations if u_shaped else stations):
            station = min(position, 2 * stations - 1 - position)
            positions.append(position)
            placed.append(station)
            permitted = station in packing.allowed.get(job, [station])
            alone = all(placed[one] != station for one, other in packing.apart if other == job)
            if permitted and alone and longest_load(packing, placed) <= capacity and extend(job + 1):
                return True
            positions.pop()
            placed.pop()
        return False

    return extend(0)


def fewest_by_sets(packing, u_shaped):
    """For more jobs than `fits` can take: station by station, every set of jobs that can have been placed."""
    jobs = range(len(packing))
    sides = [[{before for before, after in packing.arcs if after == job} for job in jobs]]
    if u_shaped:
        sides.append([{after for before, after in packing.arcs if before == job} for job in jobs])

    def may_share(load, station):
        return (
            all(sum(column) <= packing.capacity for column in zip(*(packing.loads[job] for job in load)))
            and all(station in packing.allowed.get(job, [station]) for job in load)
            and not any(one in load and other in load for one, other in packing.apart)
        )

    reached = {frozenset()}
    seen = set()
    for station in range(len(packing) + 4):
        growing = [(done, frozenset()) for done in reached - seen]
        tried = set(growing)
        seen = set() if packing.allowed and station < 4 else set(reached)
        while growing:
            done, load = growing.pop()
            for job in set(jobs) - done:
                step = done | {job}, load | {job}
                if step not in tried and any(side[job] <= done for side in sides) and may_share(step[1], station):
                    tried.add(step)
                    growing.append(step)
        reached |= {done for done, _ in tried}
        if frozenset(jobs) in reached:
            return station + 1
    return math.inf
