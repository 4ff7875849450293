"""Saves files without ever leaving half of one."""

import os
from pathlib import Path

from mmal_core.errors import InputError


def write_bytes(path: str | Path, content: bytes) -> None:
    target = Path(path)
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        if draft.exists():
            draft.unlink()
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
