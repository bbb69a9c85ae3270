"""Everything that can go wrong, in plain words: a page for people, and JSON for programs."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, RedirectResponse
from sqlalchemy.exc import IntegrityError, InterfaceError, OperationalError
from sqlalchemy.orm.exc import StaleDataError
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.middleware.body_limit import RequestBodyLimitMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from app.core.errors import WHOLE_FORM, NotFoundError, Refusal, TooOften
from app.core.validation import in_plain_words
from app.messages.outbox import MESSAGE_PATH
from app.web.authentication import RETURN_COOKIE, local_path
from app.web.context import is_for_api
from app.web.middleware import PROTECTIONS
from app.web.templates import templates
from app.web.urls import url

logger = logging.getLogger(__name__)

SIGNED_OUT_COOKIE = "rotafront_signed_out"
RETURN_SECONDS = 900


@dataclass(frozen=True)
class Failure:
    status: int
    message: str
    fields: Mapping[str, str] = field(default_factory=dict)
    headers: Mapping[str, str] = field(default_factory=dict)


HEADINGS = {
    404: "Page not found",
    410: "This link no longer works",
    413: "That file is too large",
    500: "Something went wrong",
}
NO_TOKEN = Failure(
    401,
    "Send a token that still works, as “Authorization: Bearer” and the token.",
    headers={"WWW-Authenticate": "Bearer"},
)
NOT_FOUND = Failure(404, "This page does not exist, or it is not yours to see.")
CLASH = Failure(
    409, "Someone else changed this at the same moment. Go back, reload the page and try again."
)
NO_DATABASE = Failure(503, "The database is not answering. Try again in a moment.")
# Starlette sends this one past all the middleware, so it brings its own headers.
FAULT = Failure(
    500, "Your last change was not saved. The server's log has the details.", headers=PROTECTIONS
)
DATABASE_ERRORS: dict[type[Exception], Failure] = {
    IntegrityError: CLASH,
    StaleDataError: CLASH,
    OperationalError: NO_DATABASE,
    InterfaceError: NO_DATABASE,
}


def add_error_pages(app: FastAPI) -> None:
    for kind in (HTTPException, RequestValidationError, NotFoundError, Refusal, *DATABASE_ERRORS):
        app.add_exception_handler(kind, lambda request, error: answer(request, _explain(error)))
    app.add_exception_handler(Exception, _server_error)


def answer(request: Request, failure: Failure) -> Response:
    if is_for_api(request):
        content = {"error": failure.message, "fields": failure.fields}
        return JSONResponse(content, failure.status, failure.headers)
    if failure.status in (401, 403) and getattr(request.state, "keeps_page", False):
        return _keep_page()
    if failure is NO_TOKEN:
        if "hx-request" in request.headers:
            return Response(
                status_code=failure.status, headers={"HX-Redirect": url("sign_in.form")}
            )
        return _to_sign_in(request)
    heading = HEADINGS.get(failure.status, "That could not be done")
    html = templates.get_template("error.html").render(heading=heading, message=failure.message)
    return HTMLResponse(html, failure.status, failure.headers)


def _to_sign_in(request: Request) -> Response:
    response = RedirectResponse(url("sign_in.form"), 303)
    # Only a message, which leads nowhere if someone else signs in on a shared computer.
    if getattr(request.scope.get("route"), "path", None) == MESSAGE_PATH:
        path = local_path(request.url.path)
        response.set_cookie(RETURN_COOKIE, path, max_age=RETURN_SECONDS, httponly=True)
    return response


def _keep_page() -> Response:
    """Leave the browser on its form, where static/js/forms.js asks for a new sign-in."""
    response = Response(status_code=204)
    response.set_cookie(SIGNED_OUT_COOKIE, "yes", max_age=60)
    return response


def _explain(error: Exception) -> Failure:
    match error:
        case HTTPException(status_code=401):
            return NO_TOKEN
        case HTTPException(status_code=404) | NotFoundError():
            return NOT_FOUND
        case HTTPException():
            return Failure(error.status_code, error.detail, headers=error.headers or {})
        case RequestValidationError():
            return _bad_request(error)
        case TooOften():
            return Failure(429, str(error), headers=error.headers)
        case Refusal():
            fields = {name: why for name, why in error.reasons.items() if name != WHOLE_FORM}
            return Failure(409, str(error), fields)
    logger.warning("The database refused a request", exc_info=error)
    return next(failure for kind, failure in DATABASE_ERRORS.items() if isinstance(error, kind))


def _server_error(request: Request, _: Exception) -> Response:
    reference = request.scope.get("request_id")
    message = f"{FAULT.message} Its reference is {reference}." if reference else FAULT.message
    return answer(request, replace(FAULT, message=message))


def _bad_request(error: RequestValidationError) -> Failure:
    faults = error.errors()
    if any(fault["loc"][0] != "body" for fault in faults):
        return NOT_FOUND  # It is the address that is wrong.
    if faults[0]["type"] == "json_invalid" or len(faults[0]["loc"]) == 1:
        return Failure(422, "Send a JSON object, with “Content-Type: application/json”.")
    # A field's name comes from the caller, and may hold what UTF-8 cannot.
    fields = {ascii(fault["loc"][1]).strip("'"): in_plain_words(fault) for fault in faults}
    return Failure(422, " ".join(f"{name}: {why}" for name, why in fields.items()), fields)


class SizeLimit:
    """Middleware that says in plain words that a form is too large, without reading it."""

    def __init__(self, app: ASGIApp, megabytes: int) -> None:
        self.megabytes, self.max_bytes = megabytes, megabytes * 2**20
        # A body that does not state its length is cut off when it passes the limit.
        self.app = RequestBodyLimitMiddleware(app, self.max_bytes)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        stated = Headers(scope=scope).get("content-length", "") if scope["type"] == "http" else ""
        if not (stated.isdecimal() and int(stated) > self.max_bytes):
            await self.app(scope, receive, send)
            return
        message = f"The limit is {self.megabytes} MB. Go back, and send only the sheet you need."
        await answer(Request(scope), Failure(413, message))(scope, receive, send)
