"""Asking for a swap, answering it and approving it, and a ward's list of swaps with its policy."""

from fastapi import APIRouter, Response

from app.accounts.roles import manages
from app.core.errors import found
from app.core.validation import from_json
from app.messages.wording import SWAP_STATES
from app.models.swaps import WAITING, SwapRow
from app.models.wards import SwapPolicy
from app.swaps import swaps
from app.swaps.in_force import in_force
from app.swaps.ways import Way
from app.wards.audit import differences
from app.web.access import ManagedSwap, ManagedWard, OwnOrManagedSwap, OwnSwap, PeriodForNurse, User
from app.web.context import Context, RequestContext
from app.web.urls import url

router = APIRouter()


@router.post("/periods/{period_id}/swaps")
def ask(context: Context, user: User, asking: PeriodForNurse) -> Response:
    swap = swaps.ask(context.db, *asking, from_json(Way, context.form.value("way")), user)
    return _back_to(context, swap)


@router.get("/swaps/{swap_id}")
def show(context: Context, user: User, swap: OwnOrManagedSwap) -> Response:
    period = swap.period
    as_manager, is_waiting = manages(context.db, user, period.ward_id), swap.state in WAITING
    is_reviewed = as_manager and is_waiting
    return context.page(
        "swaps/swap.html",
        ward=period.ward,
        swap=swap,
        own=swap.part_of(user.id),
        as_manager=as_manager,
        is_waiting=is_waiting,
        review=is_reviewed and swaps.review(context.db, in_force(context.db, period), swap),
    )


@router.post("/swaps/{swap_id}/answer")
def answer(context: Context, user: User, swap: OwnSwap) -> Response:
    with context.attempt():
        accepts = context.form.value("to") == "yes"
        swaps.answer(context.db, swap, found(swap.part_of(user.id)), accepts, user)
        return _back_to(context, swap)
    return show(context, user, swap)


@router.post("/swaps/{swap_id}/decision")
def decide(context: Context, user: User, swap: ManagedSwap) -> Response:
    with context.attempt():
        swaps.decide(context.db, swap, context.form.value("to") == "yes", user)
        return _back_to(context, swap)
    return show(context, user, swap)


def _back_to(context: RequestContext, swap: SwapRow) -> Response:
    return context.redirect(
        url("swaps.show", swap_id=swap.id), f"Saved. {SWAP_STATES[swap.state]}."
    )


@router.get("/wards/{ward_id}/swaps")
def index(context: Context, ward: ManagedWard) -> Response:
    listed = swaps.of_ward(context.db, ward.id)
    return context.page("swaps/list.html", dict(ward.swap_policy), ward=ward, swaps=listed)


@router.post("/wards/{ward_id}/swaps")
def save_policy(context: Context, ward: ManagedWard) -> Response:
    with context.attempt():
        context.require_version(ward.version)
        policy = context.form.parse(SwapPolicy)
        changed = differences(dict(ward.swap_policy), dict(policy))
        context.record(ward.id, f"Changed what nurses may do: {changed}.")
        ward.swap_policy = policy
        return context.redirect(url("swaps.index", ward_id=ward.id), "That is saved.")
    return index(context, ward)
