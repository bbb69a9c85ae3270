"""Assembles the web application."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing

from fastapi import Depends, FastAPI
from fastapi.staticfiles import StaticFiles

from app.access import signed_in
from app.accounts import own_routes
from app.accounts import routes as accounts
from app.api import routes as api
from app.audit import routes as audit
from app.bundled import bundled_folder
from app.database.connection import TURNS, Database
from app.drafts import routes as drafts
from app.drafts import tool_routes
from app.exports import calendar_routes, feed_routes
from app.exports import routes as exports
from app.health import routes as health
from app.imports import routes as imports
from app.nurses import routes as nurses
from app.people import routes as people
from app.periods import routes as periods
from app.privacy import routes as privacy
from app.receipts.service import SentBefore, answer_again, carried_out_once
from app.repairs import routes as repairs
from app.requests import routes as requests
from app.requests import tap_route
from app.rosters import routes as rosters
from app.runs import routes as runs
from app.runs.dispatcher import Dispatcher
from app.settings import Settings
from app.setup import cover_routes, group_routes, rule_routes, shift_routes
from app.versions import routes as versions
from app.wards import manager_routes
from app.wards import routes as wards
from app.web.errors import add_error_pages
from app.web.headers import ProtectiveHeaders
from app.web.size_limit import SizeLimit

SIGNED_IN_ONLY = (
    *(own_routes, people, manager_routes, privacy),
    *(wards, nurses, periods, requests, runs, rosters, imports, exports, calendar_routes),
    *(drafts, tool_routes, versions, repairs, audit),
    *(shift_routes, group_routes, cover_routes, rule_routes),
)


def create_app(settings: Settings) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        with (
            closing(Database(settings.database())) as app.state.database,
            Dispatcher(app.state.database, settings) as app.state.dispatcher,
        ):
            yield

    app = FastAPI(lifespan=lifespan, openapi_url=None)
    app.state.settings = settings
    app.state.turns = asyncio.Semaphore(TURNS)
    app.add_middleware(SizeLimit, megabytes=settings.max_upload_mb)
    app.add_middleware(ProtectiveHeaders)
    add_error_pages(app)
    app.add_exception_handler(SentBefore, answer_again)

    app.mount("/static", StaticFiles(directory=bundled_folder("static")))
    app.include_router(tap_route.router)  # First, since routes are tried in turn.
    app.include_router(health.router)
    app.include_router(accounts.router)
    app.include_router(api.router)
    app.include_router(feed_routes.router)
    guards = [Depends(signed_in), Depends(carried_out_once, scope="function")]
    for routes in SIGNED_IN_ONLY:
        app.include_router(routes.router, dependencies=guards)
    return app
