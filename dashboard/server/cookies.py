"""The cookie with a browser's key. The server sets it: Safari deletes a script's cookies after a week's break.

Tabs that open together on a first visit each arrive without a cookie. If each were sent its key under the one name,
the last would replace a key that another tab already works with. So each is *offered* a key under a name of its own.
The browser sends the offers back, oldest first; every tab takes the first, and the next response makes that final.
"""

import re
import secrets
import time
from collections.abc import Mapping

COOKIE = "mmal_workspace"
_OFFER = f"{COOKIE}_"
_LIFETIME = 400 * 24 * 3600  # the longest that browsers allow; every visit renews it


def new_key() -> str:
    return secrets.token_urlsafe(32)


def _is_key(value: object) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"[\w-]{43}", value, re.ASCII))


def _offers(cookies: Mapping[str, str]) -> list[str]:
    return [name for name in cookies if re.fullmatch(rf"{_OFFER}[0-9a-f]+", name)]


def key_in(cookies: Mapping[str, str]) -> str | None:
    values = (cookies.get(name) for name in [COOKIE, *_offers(cookies)])
    return next(filter(_is_key, values), None)


def to_set(cookies: Mapping[str, str], secure: bool) -> list[str]:
    """The Set-Cookie headers for a browser that has sent these cookies."""

    def header(name: str, value: str, seconds: int) -> str:
        plain = f"{name}={value}; Path=/; Max-Age={seconds}; HttpOnly; SameSite=Lax"
        return f"{plain}; Secure" if secure else plain

    if key := key_in(cookies):
        return [header(COOKIE, key, _LIFETIME), *(header(name, "", 0) for name in _offers(cookies))]
    # The time comes first, for a browser that sorts its cookies by name.
    return [header(f"{_OFFER}{time.time_ns():x}{secrets.token_hex(2)}", new_key(), _LIFETIME)]
