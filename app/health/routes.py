"""Open to anyone, so the answers name no address, version or person."""

import asyncio
from collections.abc import Callable
from typing import TypeVar

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse

from app.health import probes

Subject = TypeVar("Subject")

PATIENCE_SECONDS = 3

router = APIRouter()


@router.get("/health")
async def health() -> dict[str, str]:
    return {"status": "alive"}


@router.get("/ready")
async def ready(request: Request) -> JSONResponse:
    """The pages need only the database. Without the queue or a worker, searches alone fail."""
    state = request.app.state
    database, queue, workers = await asyncio.gather(
        _ask(probes.database_state, state.database, silence="down"),
        _ask(probes.queue_state, state.settings, silence="down"),
        _ask(probes.workers_state, state.database, silence="unknown"),
    )
    status = "unready" if database != "ok" else "ready" if queue == workers == "ok" else "degraded"
    answer = {"status": status, "database": database, "queue": queue, "workers": workers}
    return JSONResponse(answer, 503 if status == "unready" else 200)


async def _ask(probe: Callable[[Subject], str], subject: Subject, silence: str) -> str:
    """On asyncio's own few threads, so that probes never use up those that serve the pages."""
    try:
        return await asyncio.wait_for(asyncio.to_thread(probe, subject), PATIENCE_SECONDS)
    except Exception:  # Each driver has errors of its own.
        return silence
