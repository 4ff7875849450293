"""The largest inputs accepted. docs/files.md states them."""

FILE_BYTES = 20 * 2**20
UNPACKED_BYTES = 200 * 2**20
TASKS = 5_000
MODELS = 50
STATIONS = 1_000
MPS_SIZE = 500
CREW = 10
NUMBER = 10**9
MODEL_TERMS = 2_000_000
SWEEP_CELLS = 100_000
