"""The grid of everyone's requests. Its cells are saved as a calendar's taps are."""

from fastapi import APIRouter, Response

from app.wards import request_grid
from app.web.access import ManagedPeriod
from app.web.context import Context

router = APIRouter(prefix="/periods/{period_id}/requests")


@router.get("")
def show(context: Context, period: ManagedPeriod) -> Response:
    return context.page(
        "requests/grid.html",
        ward=period.ward,
        period=period,
        pressures=request_grid.pressures(context.db, period),
        lines=request_grid.lines(context.db, period),
    )


@router.get("/pressure")
def pressure(context: Context, period: ManagedPeriod) -> Response:
    pressures = request_grid.pressures(context.db, period)
    return context.page(
        "requests/pressure.html", ward=period.ward, period=period, pressures=pressures
    )
