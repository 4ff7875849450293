"""Recovery codes: short enough to note down, they open a workspace in another browser."""

import hashlib
import re

from dashboard.workspace.storage import Workspace
from mmal_core import InputError

_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's base 32: no two are easily mistaken for each other
_MISTAKEN = str.maketrans("OIL", "011")
_LENGTH = 20  # 100 bits, which nobody can guess
_GROUP = 4


def issue_code(workspace: Workspace, key: str) -> str:
    """The same each time for one browser and workspace. The store learns only its hash."""
    digest = hashlib.sha256(f"recovery {key} {workspace.owner()}".encode()).digest()
    code = "".join(_LETTERS[byte % len(_LETTERS)] for byte in digest[:_LENGTH])
    workspace.open_to(_as_key(code))
    return "-".join(code[start : start + _GROUP] for start in range(0, _LENGTH, _GROUP))


def redeem_code(workspace: Workspace, typed: str) -> str:
    """From now on this browser opens the code's workspace. Returns a sentence on what became of its former one."""
    code = re.sub(r"[\W_]", "", typed).upper().translate(_MISTAKEN)
    if len(code) != _LENGTH:
        raise InputError(f"A recovery code has {_LENGTH} letters and digits; this one has {len(code)}.")
    owner = workspace.opened_by(_as_key(code))
    if owner is None:
        raise InputError("No workspace on this server has that recovery code. Check it for a slip.")
    if owner == workspace.owner():
        return "That is the code of the workspace that is already open."
    if workspace.has_other_keys():
        workspace.switch_to(owner, bring_work=False)
        return "The workspace is open. The one that was open before is still there, under its own recovery code."
    if workspace.switch_to(owner, bring_work=True):
        return "The workspace is open, and what you had saved in this browser has been added to it."
    return "The workspace is open, and this browser will remember it."


def _as_key(code: str) -> str:
    """With a space, which no cookie's key has."""
    return f"code {code}"
