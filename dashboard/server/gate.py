"""Stands before Streamlit: turns away foreign host names, and gives each visitor's browser its key."""

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from dashboard.server import admission, cookies

_REFUSAL = (
    "mmal does not answer to this host name. Open the address that it printed when it started. "
    "If this name is yours, such as a proxy's, start mmal with --allow-host NAME.\n"
)
_HEALTH_CHECK = "/_stcore/health"  # each page asks for it as it connects


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
            return
        request = HTTPConnection(scope)
        if not admission.admits(request.headers.get("host", "")):
            refusal = PlainTextResponse(_REFUSAL, 403) if scope["type"] == "http" else WebSocketClose()
            await refusal(scope, receive, send)
            return

        async def send_with_key(message: Message) -> None:
            if message["type"] == "http.response.start":
                _add_key(request, MutableHeaders(scope=message))
            await send(message)

        await self.app(scope, receive, send if admission.is_owner(request.headers) else send_with_key)


def _add_key(request: HTTPConnection, response: MutableHeaders) -> None:
    """Never to scripts and pictures, which a proxy may cache and hand to the next visitor."""
    is_page = response.get("content-type", "").startswith("text/html")
    if is_page or request.scope["path"].endswith(_HEALTH_CHECK):
        secure = "https" in (request.scope["scheme"], request.headers.get("x-forwarded-proto"))
        response["cache-control"] = "no-store"
        for header in cookies.to_set(request.cookies, secure):
            response.append("set-cookie", header)
