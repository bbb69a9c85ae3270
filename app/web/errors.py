"""A page in plain words for everything that can go wrong."""

from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, RedirectResponse
from sqlalchemy.exc import IntegrityError, OperationalError
from sqlalchemy.orm.exc import StaleDataError
from starlette.exceptions import HTTPException

from app.refusal import Refusal
from app.web.templates import templates

HEADINGS = {404: "Page not found", 410: "This link no longer works", 500: "Something went wrong"}
NOT_FOUND = "This page does not exist, or it is not yours to see."
CLASH = "Someone else changed this at the same moment. Go back, reload the page and try again."
FIXED_ANSWERS: dict[type[Exception], tuple[int, str]] = {
    RequestValidationError: (404, NOT_FOUND),
    IntegrityError: (409, CLASH),
    StaleDataError: (409, CLASH),
    OperationalError: (503, "The database is not answering. Try again in a moment."),
    Exception: (500, "Your last change was not saved. The server's log has the details."),
}


def add_error_pages(app: FastAPI) -> None:
    for kind in (HTTPException, Refusal, *FIXED_ANSWERS):
        app.add_exception_handler(kind, _answer)


def _answer(request: Request, error: Exception) -> Response:
    status, message = _explain(error)
    if status == HTTPStatus.UNAUTHORIZED:
        if "hx-request" in request.headers:
            return Response(status_code=status, headers={"HX-Redirect": "/sign-in"})
        return RedirectResponse("/sign-in", 303)
    heading = HEADINGS.get(status, "That could not be done")
    html = templates.get_template("error.html").render(heading=heading, message=message)
    return HTMLResponse(html, status)


def _explain(error: Exception) -> tuple[int, str]:
    if isinstance(error, HTTPException):
        return error.status_code, NOT_FOUND if error.status_code == 404 else error.detail
    if isinstance(error, Refusal):
        return 409, str(error)
    return next(answer for kind, answer in FIXED_ANSWERS.items() if isinstance(error, kind))
