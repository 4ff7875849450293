"""How this server was started. `mmal` passes its flags on through the environment."""

import os
from pathlib import Path

import platformdirs

SHARED, MAX_SECONDS, DATA_DIR = "MMAL_SHARED", "MMAL_MAX_SECONDS", "MMAL_DATA_DIR"
ALLOWED_HOSTS = "MMAL_ALLOWED_HOSTS"
PERSONAL = "personal"  # the key of the one workspace on a server that only its owner can reach


def is_shared() -> bool:
    return bool(os.environ.get(SHARED))


def allowed_hosts() -> list[str]:
    """The names given with --allow-host."""
    return os.environ.get(ALLOWED_HOSTS, "").split()


def max_seconds() -> float:
    """The cap on each solve."""
    return float(os.environ.get(MAX_SECONDS) or (30 if is_shared() else 3600))


def data_dir() -> Path:
    return Path(os.environ.get(DATA_DIR) or platformdirs.user_data_dir("mmal"))
