"""The answer to a request that has launched a run."""

from fastapi import Response
from starlette.background import BackgroundTask

from app.web.visit import Visit


def redirect_and_wake(visit: Visit, address: str) -> Response:
    """The dispatcher is woken after the commit, so that it finds the new tasks."""
    response = visit.redirect(address)
    response.background = BackgroundTask(visit.request.app.state.dispatcher.wake)
    return response
