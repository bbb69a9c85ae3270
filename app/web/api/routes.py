"""Assembles the API, and describes it."""

from functools import cache
from typing import Any

from fastapi import APIRouter, Depends
from fastapi.openapi.utils import get_openapi
from fastapi.security import HTTPBearer

from app.web.access import signed_in
from app.web.api import leave, requests, rosters, runs, swaps, wards
from app.web.api.shapes import Error
from app.web.context import API_ROOT

# Only so that the description names the scheme: the context checks the token.
_bearer = HTTPBearer(auto_error=False, description="A token from your account's page.")

PREFIX = f"{API_ROOT}v1"

router = APIRouter(prefix=PREFIX, generate_unique_id_function=lambda route: route.name)
for part in (wards, requests, runs, rosters, swaps, leave):
    router.include_router(
        part.router,
        dependencies=[Depends(_bearer), Depends(signed_in)],
        responses={"4XX": {"model": Error, "description": "Refused, and nothing was changed"}},
    )


@router.get("/openapi.json", include_in_schema=False)
@cache
def description() -> dict[str, Any]:
    return get_openapi(title="Rotafront", version="1", routes=router.routes)
