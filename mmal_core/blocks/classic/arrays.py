"""The arrays that the branching kernel works on.

A *way* is a job on one leg: its number is the job's on the first leg, and that plus the count of jobs on the second.
"""

from typing import NamedTuple

from mmal_core.blocks.moves import Lists, Rules
from mmal_core.engine.kernels import Floats, Ints, IntTable


class Jobs(NamedTuple):
    """Numbered by priority."""

    value: Floats
    latest: Ints
    after: Lists  # by way, the ways that wait for it, the most urgent last
    stronger: Lists  # by way, the jobs that dominate it by Jackson's rule, the shortest first
    rules: Rules
    plain: bool  # one load and no restrictions: a job fits wherever there is time for it


class Scales(NamedTuple):
    """The jobs' weights. The first `loads` of them must fit a station; the others only bound."""

    weights: IntTable
    capacities: Ints
    loads: int
    needed: Ints  # by weight, what the station must hold for the rest to fit the later stations
    lacking: Ints  # that, less what it holds


class Memory(NamedTuple):
    """Sets of assigned jobs, with an open-addressing table of their rows (plus 1)."""

    sets: IntTable
    value: Floats
    parent: Ints
    slots: Ints


class Fan(NamedTuple):
    """The best children of the node in hand."""

    sets: IntTable
    value: Floats
    tally: Ints  # of the whole layer


class Queue(NamedTuple):
    """The ways that could join the station. Each is followed at once by those that it was the last to hold back."""

    places: IntTable  # by place; the kernel names the columns
    sums: IntTable  # by place, the first loads that the jobs from there on can add up to, as bits
    grain: int  # of load, for each such bit


class Load(NamedTuple):
    """The station that is being filled."""

    state: Ints  # by job
    waiting: Ints  # by way, how many jobs must be placed first
    taken: IntTable  # by depth; the kernel names the columns
    used: Ints  # by load
