"""The home page, the list of wards, the three ways to make one, and its details."""

import logging
from pathlib import PurePath

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.accounts.roles import managed_by, posts_of
from app.core.errors import Refusal
from app.core.validation import cleaned
from app.messages import outbox
from app.wards import wards
from app.wards.audit import differences
from app.wards.setup import change_setup
from app.web.access import AdministeredWard, Administrator, ManagedWard, User
from app.web.context import Context, RequestContext
from app.web.urls import url
from solvers.errors import InputError
from solvers.formats.problem import read_problem
from solvers.model.cover import Weekday
from solvers.model.frozen import Name
from solvers.presets import DEFAULT_PRESET, PRESETS
from solvers.ward import Ward
from solvers.wording import WEEKDAYS

logger = logging.getLogger(__name__)
router = APIRouter()


class NewWard(BaseModel):
    name: Name
    preset: str


class WardDetails(BaseModel):
    name: Name
    timezone: str
    friday_night_is_weekend: bool
    week_start: Weekday
    students_are_supernumerary: bool


@router.get("/")
def home(context: Context, user: User) -> Response:
    manages = user.is_admin or managed_by(context.db, user)
    return context.redirect(url("wards.index") if manages else url("requests.index"))


@router.get("/wards")
def index(context: Context, user: User) -> Response:
    return context.page(
        "wards/list.html",
        {"preset": DEFAULT_PRESET},
        wards=managed_by(context.db, user),
        others=wards.others(context.db, user) if user.is_admin else [],
        stuck_mail=outbox.stuck(context.db) if user.is_admin else 0,
        is_nurse=bool(posts_of(context.db, user)),
        max_upload_mb=context.settings.max_upload_mb,
        presets=[(name, preset.title, preset.description) for name, preset in PRESETS.items()],
    )


@router.post("/wards")
def create(context: Context, user: Administrator) -> Response:
    with context.attempt():
        new = context.form.parse(NewWard)
        if new.preset not in PRESETS:
            raise Refusal(preset="Choose one from the list.")
        ward = wards.create(context.db, user, new.name, PRESETS[new.preset].setup)
        context.record(ward.id, "Created the ward.")
        return context.redirect(
            url("periods.index", ward_id=ward.id), f"{ward.name} is ready to set up."
        )
    return index(context, user)


@router.post("/wards/example")
def create_example(context: Context, user: Administrator) -> Response:
    period = wards.create_example(context.db, user)
    context.record(period.ward_id, "Created the ward from the example.")
    return context.redirect(
        url("periods.show", period_id=period.id),
        "This ward and its nurses are invented. Change whatever you like.",
    )


@router.post("/wards/upload")
def upload(context: Context, user: Administrator) -> Response:
    with context.attempt():
        context.db.commit()  # Hold no lock while a large file is read.
        name, problem = _uploaded(context)
        period = wards.create_whole(context.db, user, name, problem)
        context.record(period.ward_id, "Created the ward from a file.")
        return context.redirect(
            url("periods.show", period_id=period.id), f"{name} was created from the file."
        )
    return index(context, user)


def _uploaded(context: RequestContext) -> tuple[str, Ward]:
    file = context.form.files.get("file")
    if file is None or not file.filename:
        raise Refusal(file="Choose a file.")
    try:
        problem = read_problem(file.file.read())
    except InputError as error:
        raise Refusal(file=f"{file.filename}: {error}") from None
    if r"\u0000" in problem.model_dump_json():  # PostgreSQL cannot store it.
        raise Refusal(file=f"{file.filename}: a name in the file holds a null character.")
    return problem.name or cleaned(PurePath(file.filename).stem)[:120] or "New ward", problem


@router.get("/wards/{ward_id}/details")
def details_form(context: Context, ward: ManagedWard) -> Response:
    stored = {"name": ward.name, **dict(ward.setup)}
    weekdays = [(str(number), name) for number, name in enumerate(WEEKDAYS)]
    return context.page("wards/details.html", stored, ward=ward, weekdays=weekdays)


@router.post("/wards/{ward_id}/details")
def save_details(context: Context, ward: ManagedWard) -> Response:
    with context.attempt():
        context.require_version(ward.version)
        stored = {"name": ward.name, **dict(ward.setup)}
        kept = context.form.left_out(stored, ["week_start", "students_are_supernumerary"])
        typed = context.form.parse(WardDetails, stored, **kept)
        changed = differences(stored, dict(typed))
        context.record(ward.id, f"Changed the ward's details: {changed}.")
        change_setup(ward, **typed.model_dump(exclude={"name"}))
        ward.name = typed.name
        return context.redirect(
            url("periods.index", ward_id=ward.id), "The ward's details are saved."
        )
    return details_form(context, ward)


@router.get("/wards/{ward_id}/remove")
def removal_form(context: Context, ward: AdministeredWard) -> Response:
    return context.page("wards/remove.html", ward=ward)


@router.post("/wards/{ward_id}/remove")
def remove(context: Context, user: User, ward: AdministeredWard) -> Response:
    with context.attempt():
        if context.form.value("name").casefold() != cleaned(ward.name).casefold():
            raise Refusal(name="Type the ward's name as it stands above.")
        context.db.delete(ward)
        logger.info("Ward removed", extra={"by": user.id, "ward": ward.id})
        return context.redirect(url("wards.index"), f"{ward.name} is removed.")
    return removal_form(context, ward)
