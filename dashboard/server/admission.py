"""Which host names the server answers to, and which requests come from its owner."""

from collections.abc import Mapping
from urllib.parse import urlsplit

from dashboard.server import deployment

LOOPBACK = ("127.0.0.1", "localhost", "::1")
_FORWARDING = ("x-forwarded-for", "x-forwarded-host", "forwarded", "x-real-ip")


def host_name(header: str) -> str:
    """A Host header's name, without its port. Empty if the header is malformed."""
    try:
        parts = urlsplit(f"//{header}")
        well_formed = parts.netloc == header and "@" not in header and parts.port != 0
    except ValueError:
        return ""
    return (parts.hostname or "").removesuffix(".") if well_formed else ""


def admits(host_header: str) -> bool:
    """Any web page can point a name of its own at 127.0.0.1, so a private server knows its names.

    A shared one takes any, unless it is given some: a foreign name has its own cookies, and so an empty workspace.
    """
    allowed = deployment.allowed_hosts()
    if deployment.is_shared() and not allowed:
        return True
    return host_name(host_header) in (*LOOPBACK, *allowed)


def is_owner(headers: Mapping[str, str]) -> bool:
    """Whether a request comes straight from this machine to a private server. All others get their own workspace."""
    proxied = any(header in headers for header in _FORWARDING)
    by_own_name = host_name(headers.get("host", LOOPBACK[0])) in LOOPBACK
    return by_own_name and not proxied and not deployment.is_shared()
