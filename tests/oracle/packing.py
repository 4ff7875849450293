"""Small random packings, and every plan for them by enumeration."""

from itertools import combinations
from random import Random

from mmal_core.blocks.packing import Packing


def random_packing(seed, most_jobs=7):
    rng = Random(seed)
    size = rng.randint(2, most_jobs)
    columns = rng.choice([1, 1, 2, 3])
    capacity = rng.randint(6, 14)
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
