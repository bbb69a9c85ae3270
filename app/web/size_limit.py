"""Says in plain words that a form is too large, without reading it."""

from fastapi import Request
from starlette.datastructures import Headers
from starlette.middleware.body_limit import RequestBodyLimitMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from app.web.errors import Failure, answer


class SizeLimit:
    def __init__(self, app: ASGIApp, megabytes: int) -> None:
        self.megabytes, self.most_bytes = megabytes, megabytes * 2**20
        # A body that does not state its length is cut off when it passes the limit.
        self.app = RequestBodyLimitMiddleware(app, self.most_bytes)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        stated = Headers(scope=scope).get("content-length", "") if scope["type"] == "http" else ""
        if not (stated.isdecimal() and int(stated) > self.most_bytes):
            await self.app(scope, receive, send)
            return
        message = f"The limit is {self.megabytes} MB. Go back, and send only the sheet you need."
        await answer(Request(scope), Failure(413, message))(scope, receive, send)
