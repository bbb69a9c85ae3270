"""The list of nurses, the form for one, and invitations."""

from fastapi import APIRouter, Response

from app.access import ManagedNurse, ManagedWard
from app.accounts import links
from app.accounts.tables import UserRow
from app.audit.differences import differences
from app.nurses import invitations, service
from app.nurses.tables import DETAILS, NurseRow
from app.receipts.service import Sending, sending_of
from app.refusal import Refusal
from app.setup.groups import CONTRACTS
from app.wards.tables import WardRow
from app.web.visit import AnyVisit, Visit
from solvers.model.nurses import Nurse

router = APIRouter()


@router.get("/wards/{ward_id}/nurses")
def nurses(visit: AnyVisit, ward: ManagedWard) -> Response:
    staff, invited = service.of_ward(visit.db, ward), invitations.of_ward(visit.db, ward)
    return visit.page(
        "nurses/list.html",
        ward=ward,
        nurses=staff,
        invitations=invited,
        uninvited=any(map(invited.needs_link, staff)),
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
        had_left = nurse.has_left
        if service.remove(visit.db, nurse):
            visit.record(nurse.ward_id, f"Removed the nurse {nurse.name}.")
            return visit.redirect(f"/wards/{nurse.ward_id}/nurses", f"{nurse.name} is removed.")
        if not had_left:
            visit.record(nurse.ward_id, f"Marked {nurse.name} as having left.")
        notice = f"{nurse.name} is in a published roster, so stays on record as having left."
        return visit.redirect(f"/wards/{nurse.ward_id}/nurses", notice)
    return edit_form(visit, nurse)


@router.post("/nurses/{nurse_id}/invitation")
def invite(visit: AnyVisit, nurse: ManagedNurse) -> Response:
    with visit.attempt():
        sending, seen = sending_of(visit), visit.form.value("version")
        if sending.is_first:
            if seen and seen != invitations.of_ward(visit.db, nurse.ward).version(nurse):
                raise Refusal(
                    f"{nurse.name} was invited, or joined, after you opened this page. "
                    "No new link was made, for it would have stopped the other from working."
                )
            _make_link(visit, sending, nurse)
        return _links_page(visit, sending, nurse.ward)
    return nurses(visit, nurse.ward)


@router.post("/wards/{ward_id}/invitations")
def invite_the_rest(visit: AnyVisit, ward: ManagedWard) -> Response:
    if (sending := sending_of(visit)).is_first:
        needs_link = invitations.of_ward(visit.db, ward).needs_link
        for nurse in filter(needs_link, service.of_ward(visit.db, ward)):
            _make_link(visit, sending, nurse)
    return _links_page(visit, sending, ward)


def _make_link(visit: Visit, sending: Sending, nurse: NurseRow) -> None:
    links.invite(visit.db, nurse.id, visit.settings.link_days, sending.secret(nurse.id))
    visit.record(nurse.ward_id, f"Made a sign-in link for {nurse.name}.")


def _links_page(visit: Visit, sending: Sending, ward: WardRow) -> Response:
    """With those of the links made by this form that still work."""
    working = invitations.of_ward(visit.db, ward)
    made = [
        (nurse, visit.site + links.invitation_path(token))
        for nurse in service.of_ward(visit.db, ward)
        if working.is_link(nurse, token := sending.secret(nurse.id))
    ]
    return visit.page(
        "nurses/invitations.html", ward=ward, links=made, days=visit.settings.link_days
    )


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
        account=visit.db.get(UserRow, nurse.user_id) if nurse and nurse.user_id else None,
        invitations=invitations.of_ward(visit.db, ward),
        grades=service.grades(ward, colleagues),
        # The nurse's own spelling first, so that their boxes are ticked.
        skills=sorted(service.distinct([*initial.skills, *service.skills(ward, colleagues)])),
        contracts=CONTRACTS,
    )
