"""The queues in which requests wait their turn, so that slow kinds never hold up the pages."""

import asyncio
from collections.abc import Callable
from typing import Literal, TypeVar

from app.accounts import passwords
from app.core.database import MAX_CONCURRENT_REQUESTS

Queue = Literal["pages", "passwords", "provider"]
Route = TypeVar("Route", bound=Callable[..., object])

AT_ONCE: dict[Queue, int] = {
    "pages": MAX_CONCURRENT_REQUESTS,
    "passwords": passwords.AT_ONCE,
    "provider": 8,
}
"""The last two hold no connection to the database while they wait."""

_queues: dict[object, Queue] = {}


def new_turns() -> dict[Queue, asyncio.Semaphore]:
    return {queue: asyncio.Semaphore(count) for queue, count in AT_ONCE.items()}


def waits_for(queue: Queue) -> Callable[[Route], Route]:
    """Mark a route that checks a password, or that calls the identity provider."""

    def mark(route: Route) -> Route:
        _queues[route] = queue
        return route

    return mark


def queue_of(route: object) -> Queue:
    return _queues.get(route, "pages")
