"""The home page, the list of wards, the three ways to make one, and its details."""

import logging
from pathlib import PurePath

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.access import AdministeredWard, Administrator, ManagedWard, User
from app.audit.differences import differences
from app.nurses.service import posts_of
from app.refusal import Refusal
from app.wards import service
from app.web.forms import cleaned
from app.web.visit import AnyVisit, Visit
from solvers.errors import InputError
from solvers.formats.problem import read_problem
from solvers.model.frozen import Name
from solvers.presets import DEFAULT_PRESET, PRESETS
from solvers.ward import Ward

logger = logging.getLogger(__name__)
router = APIRouter()


class NewWard(BaseModel):
    name: Name
    preset: str


class WardDetails(BaseModel):
    name: Name
    timezone: str
    friday_night_is_weekend: bool


@router.get("/")
def home(visit: AnyVisit, user: User) -> Response:
    manages = user.is_admin or service.managed_by(visit.db, user)
    return visit.redirect("/wards" if manages else "/requests")


@router.get("/wards")
def wards(visit: AnyVisit, user: User) -> Response:
    return visit.page(
        "wards/list.html",
        {"preset": DEFAULT_PRESET},
        wards=service.managed_by(visit.db, user),
        others=service.others(visit.db, user) if user.is_admin else [],
        is_nurse=bool(posts_of(visit.db, user)),
        max_upload_mb=visit.settings.max_upload_mb,
        presets=[(name, preset.title, preset.description) for name, preset in PRESETS.items()],
    )


@router.post("/wards")
def create(visit: AnyVisit, user: Administrator) -> Response:
    with visit.attempt():
        new = visit.form.parse(NewWard)
        if new.preset not in PRESETS:
            raise Refusal(preset="Choose one from the list.")
        ward = service.create(visit.db, user, new.name, PRESETS[new.preset].setup)
        visit.record(ward.id, "Created the ward.")
        return visit.redirect(f"/wards/{ward.id}", f"{ward.name} is ready to set up.")
    return wards(visit, user)


@router.post("/wards/example")
def create_example(visit: AnyVisit, user: Administrator) -> Response:
    period = service.create_example(visit.db, user)
    visit.record(period.ward_id, "Created the ward from the example.")
    return visit.redirect(
        f"/periods/{period.id}", "This ward and its nurses are invented. Change whatever you like."
    )


@router.post("/wards/upload")
def upload(visit: AnyVisit, user: Administrator) -> Response:
    with visit.attempt():
        visit.db.commit()  # Hold no lock while a large file is read.
        name, problem = _uploaded(visit)
        period = service.create_whole(visit.db, user, name, problem)
        visit.record(period.ward_id, "Created the ward from a file.")
        return visit.redirect(f"/periods/{period.id}", f"{name} was created from the file.")
    return wards(visit, user)


def _uploaded(visit: Visit) -> tuple[str, Ward]:
    file = visit.form.files.get("file")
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
def details(visit: AnyVisit, ward: ManagedWard) -> Response:
    return visit.page("wards/details.html", {"name": ward.name, **dict(ward.setup)}, ward=ward)


@router.post("/wards/{ward_id}/details")
def save_details(visit: AnyVisit, ward: ManagedWard) -> Response:
    with visit.attempt():
        visit.require_version(ward.version)
        typed = visit.form.parse(WardDetails)
        changed = differences({"name": ward.name, **dict(ward.setup)}, dict(typed))
        visit.record(ward.id, f"Changed the ward's details: {changed}.")
        service.change_setup(ward, **typed.model_dump(exclude={"name"}))
        ward.name = typed.name
        return visit.redirect(f"/wards/{ward.id}", "The ward's details are saved.")
    return details(visit, ward)


@router.get("/wards/{ward_id}/remove")
def removal_form(visit: AnyVisit, ward: AdministeredWard) -> Response:
    return visit.page("wards/remove.html", ward=ward)


@router.post("/wards/{ward_id}/remove")
def remove(visit: AnyVisit, user: User, ward: AdministeredWard) -> Response:
    with visit.attempt():
        if visit.form.value("name").casefold() != cleaned(ward.name).casefold():
            raise Refusal(name="Type the ward's name as it stands above.")
        visit.db.delete(ward)
        logger.info("Ward removed", extra={"by": user.id, "ward": ward.id})
        return visit.redirect("/wards", f"{ward.name} is removed.")
    return removal_form(visit, ward)
