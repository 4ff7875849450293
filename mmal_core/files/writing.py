"""Saves files without ever leaving half of one, and without giving up on one that another program holds open."""

import contextlib
import itertools
import logging
import os
import threading
import time
from collections.abc import Iterator
from pathlib import Path

from mmal_core.errors import InputError

_PAUSES = (0.05, 0.15, 0.3, 0.5)  # between tries: a virus scanner or a sync client lets go soon, Excel does not


class HeldOpen(InputError):
    """The folder takes new files, but this one cannot be replaced. Windows says so of a file that Excel has open."""


def write_bytes(path: str | Path, content: bytes) -> Path:
    """Returns the file written: `path` or, if another program holds that open, one beside it."""
    target = Path(path)
    try:
        replace_file(target, content)
    except HeldOpen:
        return save_beside(target, content)
    return target


def other_names(target: Path) -> Iterator[Path]:
    return (target.with_stem(f"{target.stem} ({number})") for number in itertools.count(2))


def save_beside(target: Path, content: bytes) -> Path:
    """Under the first name that is free. The word on it goes to standard error, unless logging is set up otherwise."""
    other = next(name for name in other_names(target) if not os.path.lexists(name))
    replace_file(other, content)
    logging.getLogger("mmal").warning("%s is open in another program or read-only, so %s is written.", target, other)
    return other


def replace_file(target: Path, content: bytes, wait: bool = True) -> None:
    if os.path.isdir(target):
        raise InputError(f"Cannot write {target}: it is a folder.")
    draft = target.with_name(f".mmal-{os.getpid()}-{threading.get_native_id()}.part")
    try:
        draft.write_bytes(content)
        _move(draft, target, _PAUSES if wait else ())
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _move(draft: Path, target: Path, pauses: tuple[float, ...]) -> None:
    for pause in (0, *pauses):
        time.sleep(pause)
        with contextlib.suppress(PermissionError):
            draft.replace(target)
            return
    raise HeldOpen(f"Cannot write {target}: it is open in another program, or read-only.")
