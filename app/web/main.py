"""Assembles the web application."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing

from fastapi import Depends, FastAPI
from fastapi.staticfiles import StaticFiles

from app.core.bundled import bundled_folder
from app.core.database import Database
from app.core.settings import Settings
from app.scheduler.dispatcher import Dispatcher
from app.web import urls
from app.web.access import signed_in
from app.web.api import routes as api
from app.web.errors import SizeLimit, add_error_pages
from app.web.idempotency import DuplicateSubmission, idempotent, replay
from app.web.middleware import HeadAsGet, ProtectiveHeaders
from app.web.queues import new_turns
from app.web.routes import (
    account,
    addresses,
    advanced,
    agreements,
    audit,
    balances,
    calendars,
    codes,
    cover,
    dates,
    draft_tools,
    drafts,
    exports,
    feeds,
    groups,
    health,
    imports,
    leave,
    managers,
    messages,
    nurses,
    open_shifts,
    people,
    periods,
    planner,
    preferences,
    privacy,
    regions,
    repairs,
    reports,
    request_grid,
    requests,
    rosters,
    rules,
    runs,
    second_factor,
    shifts,
    sign_in,
    sso,
    swaps,
    taps,
    versions,
    wards,
    ways,
    what_ifs,
)

UNGUARDED = (taps, health, sign_in, codes, sso, addresses, api, feeds)
"""Open to anyone, or checking access for themselves. Taps come first: routes are tried in turn."""
SIGNED_IN_ONLY = (
    *(account, second_factor, people, managers, privacy, messages),
    *(agreements, preferences),
    *(wards, nurses, periods, requests, runs, rosters, imports, exports, calendars),
    *(drafts, draft_tools, versions, regions, repairs, balances, audit),
    *(ways, swaps, open_shifts),
    *(leave, planner, request_grid, what_ifs, reports),
    *(shifts, groups, cover, rules, dates, advanced),
)

for _routes in (*UNGUARDED, *SIGNED_IN_ONLY):
    urls.register(_routes.router)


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
    app.state.turns = new_turns()
    app.add_middleware(HeadAsGet)
    app.add_middleware(SizeLimit, megabytes=settings.max_upload_mb)
    app.add_middleware(ProtectiveHeaders)
    add_error_pages(app)
    app.add_exception_handler(DuplicateSubmission, replay)

    app.mount(urls.STATIC_ROOT, StaticFiles(directory=bundled_folder("static")))
    for routes in UNGUARDED:
        app.include_router(routes.router)
    guards = [Depends(signed_in), Depends(idempotent, scope="function")]
    for routes in SIGNED_IN_ONLY:
        app.include_router(routes.router, dependencies=guards)
    return app
