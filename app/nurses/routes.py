"""The list of nurses, the form for one, and invitations."""

from fastapi import APIRouter, Response

from app.access import ManagedNurse, ManagedWard
from app.accounts import links
from app.audit.differences import differences
from app.nurses import service
from app.nurses.tables import DETAILS, NurseRow
from app.setup.groups import CONTRACTS
from app.wards.tables import WardRow
from app.web.visit import AnyVisit, Visit
from solvers.model.nurses import Nurse

router = APIRouter()


@router.get("/wards/{ward_id}/nurses")
def nurses(visit: AnyVisit, ward: ManagedWard) -> Response:
    return visit.page(
        "nurses/list.html",
        ward=ward,
        nurses=service.of_ward(visit.db, ward),
        invited=service.invited(visit.db, ward),
    )


@router.get("/wards/{ward_id}/nurses/new")
def new_form(visit: AnyVisit, ward: ManagedWard) -> Response:
    return _form(visit, ward, None)


@router.post("/wards/{ward_id}/nurses/new")
def add(visit: AnyVisit, ward: ManagedWard) -> Response:
    with visit.attempt():
        details = _typed(visit)
        service.add(visit.db, ward, details)
        visit.record(ward.id, f"Added the nurse {details.name}.")
        then = "/new" if visit.form.value("another") else ""
        return visit.redirect(f"/wards/{ward.id}/nurses{then}", f"{details.name} is added.")
    return new_form(visit, ward)


@router.get("/nurses/{nurse_id}")
def edit_form(visit: AnyVisit, nurse: ManagedNurse) -> Response:
    return _form(visit, nurse.ward, nurse)


@router.post("/nurses/{nurse_id}")
def save(visit: AnyVisit, nurse: ManagedNurse) -> Response:
    with visit.attempt():
        visit.require_version(nurse.version)
        details = _typed(visit)
        changed = differences({name: getattr(nurse, name) for name in DETAILS}, dict(details))
        service.change(visit.db, nurse, details)
        visit.record(nurse.ward_id, f"Changed the nurse {nurse.name}: {changed}.")
        return visit.redirect(f"/wards/{nurse.ward_id}/nurses", f"{nurse.name} is saved.")
    return edit_form(visit, nurse)


@router.post("/nurses/{nurse_id}/remove")
def remove(visit: AnyVisit, nurse: ManagedNurse) -> Response:
    with visit.attempt():
        if service.remove(visit.db, nurse):
            visit.record(nurse.ward_id, f"Removed the nurse {nurse.name}.")
            notice = f"{nurse.name} is removed."
        else:
            visit.record(nurse.ward_id, f"Marked {nurse.name} as having left.")
            notice = f"{nurse.name} is in a published roster, so stays on record as having left."
        return visit.redirect(f"/wards/{nurse.ward_id}/nurses", notice)
    return edit_form(visit, nurse)


@router.post("/nurses/{nurse_id}/invitation")
def invite(visit: AnyVisit, nurse: ManagedNurse) -> Response:
    return _invitations(visit, nurse.ward, [nurse])


@router.post("/wards/{ward_id}/invitations")
def invite_the_rest(visit: AnyVisit, ward: ManagedWard) -> Response:
    invited = service.invited(visit.db, ward)
    rest = [n for n in service.of_ward(visit.db, ward) if not n.user_id and n.id not in invited]
    return _invitations(visit, ward, rest)


def _invitations(visit: Visit, ward: WardRow, nurses: list[NurseRow]) -> Response:
    days = visit.settings.link_days
    made = [(nurse, visit.site + links.invite(visit.db, nurse.id, days)) for nurse in nurses]
    for nurse in nurses:
        visit.record(ward.id, f"Made a sign-in link for {nurse.name}.")
    return visit.page("nurses/invitations.html", ward=ward, invitations=made, days=days)


def _typed(visit: Visit) -> service.NurseDetails:
    more = [skill.strip() for skill in visit.form.value("new_skills").split(",")]
    skills = service.distinct([*visit.form.chosen("skills"), *more])
    return visit.form.parse(service.NurseDetails, skills=skills)


def _form(visit: Visit, ward: WardRow, nurse: NurseRow | None) -> Response:
    colleagues = service.of_ward(visit.db, ward)
    initial = nurse.as_nurse() if nurse else Nurse.model_construct(name="")
    return visit.page(
        "nurses/form.html",
        {field: getattr(initial, field) for field in DETAILS},
        ward=ward,
        nurse=nurse,
        grades=service.grades(ward, colleagues),
        # The nurse's own spelling first, so that their boxes are ticked.
        skills=sorted(service.distinct([*initial.skills, *service.skills(ward, colleagues)])),
        contracts=CONTRACTS,
    )
