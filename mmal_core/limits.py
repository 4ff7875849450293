"""The largest inputs accepted. docs/files.md states them."""

from mmal_core.errors import InputError

# Files
FILE_BYTES = 20 * 2**20
UNPACKED_BYTES = 200 * 2**20
SHEETS = 250
COLUMNS = 6_000  # a matrix of arcs has a column for each task
CELLS = 5_000_000  # of all sheets, the empty ones within a sheet's range included

# Lines
TASKS = 5_000
MODELS = 50
ARCS = 200_000
ARCS_OF_ALL_MODELS = 2_000_000  # an arc counts once for each model that it holds for
RESTRICTIONS = 20_000
RESTRICTED_TASKS = 200_000  # a task counts once for each restriction that names it
APART_PAIRS = 200_000
ALLOWED_PLACES = 1_000_000  # tasks times stations, over the restrictions to stations
EQUIPMENT = 1_000
EQUIPPED_TASKS = 500_000  # a task counts once for each kind of equipment that can do it
STATION_LIMITS = 20
USES = 50  # kinds of things that tasks use, with a station limit or without
ZONES = 1_000
OPTIONS = 200
ORDERS = 20_000
SPACING_RULES = 200
WORKERS = 200
STATIONS = 1_000
NUMBER = 10**9
NAME_LENGTH = 1_000  # an id or name by which other parts refer to a part
TEXT_LENGTH = 100_000

# Settings and solves
MPS_SIZE = 500
CREW = 10
OPERATORS = 20  # in parallel at one station
PEAK_LIMIT = 100  # cycles
SIMULATED_UNITS = 1_000_000
MODEL_TERMS = 2_000_000
SWEEP_CELLS = 100_000


def check(size: int, most: int, what: str, whose: str = "The line") -> None:
    """Refuse a `size` above `most`. `what` is a plural, such as "arcs"."""
    if size > most:
        raise InputError(f"{whose} has {size:,} {what}; the limit is {most:,}.")
