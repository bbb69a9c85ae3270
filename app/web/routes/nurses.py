"""The list of nurses, the form for one, and invitations."""

from typing import Any

from fastapi import APIRouter, Response

from app.accounts import addresses, links, users
from app.core.clock import today
from app.core.errors import Refusal
from app.core.tokens import new_token
from app.core.validation import validated
from app.core.wording import full_date
from app.models.nurses import DETAILS, NurseRow
from app.models.wards import WardRow
from app.wards import invitations, nurses
from app.wards.audit import differences
from app.wards.groups import CONTRACTS
from app.web.access import ManagedNurse, ManagedWard, User
from app.web.context import Context, RequestContext
from app.web.forms.cycle_forms import numbers_choice, typed_numbers
from app.web.idempotency import Submission, submission_of
from app.web.routes.addresses import NO_MAIL
from app.web.urls import url
from solvers.model.nurses import Nurse, is_student_grade
from solvers.wording import counted

router = APIRouter()


@router.get("/wards/{ward_id}/nurses")
def index(context: Context, ward: ManagedWard) -> Response:
    staff, invited = nurses.of_ward(context.db, ward), invitations.of_ward(context.db, ward)
    return context.page(
        "nurses/list.html",
        ward=ward,
        nurses=staff,
        today=today(),
        invitations=invited,
        uninvited=any(map(invited.needs_link, staff)),
    )


@router.get("/wards/{ward_id}/nurses/new")
def new_form(context: Context, ward: ManagedWard) -> Response:
    return _form(context, ward, None)


@router.post("/wards/{ward_id}/nurses/new")
def add(context: Context, ward: ManagedWard) -> Response:
    with context.attempt():
        details = _typed(context, {})
        nurses.add(context.db, ward, details)
        context.record(ward.id, f"Added the nurse {details.name}.")
        then = "nurses.new_form" if context.form.value("another") else "nurses.index"
        return context.redirect(url(then, ward_id=ward.id), f"{details.name} is added.")
    return new_form(context, ward)


@router.get("/nurses/{nurse_id}")
def edit_form(context: Context, nurse: ManagedNurse) -> Response:
    return _form(context, nurse.ward, nurse)


@router.post("/nurses/{nurse_id}")
def save(context: Context, nurse: ManagedNurse) -> Response:
    with context.attempt():
        context.require_version(nurse.version)
        stored = {name: getattr(nurse, name) for name in (*DETAILS, "supernumerary")}
        details = _typed(context, stored)
        changed = differences(stored, dict(details))
        hours_from = context.form.parse(nurses.ChangeOfHours).hours_from
        if hours_from and details.hours_per_week != nurse.hours_per_week:
            nurses.keep_hours_before(nurse, hours_from)
            changed += f", with the new hours from {full_date(hours_from)}"
        nurses.change(context.db, nurse, details)
        context.record(nurse.ward_id, f"Changed the nurse {nurse.name}: {changed}.")
        return context.redirect(
            url("nurses.index", ward_id=nurse.ward_id), f"{nurse.name} is saved."
        )
    return edit_form(context, nurse)


@router.post("/nurses/{nurse_id}/remove")
def remove(context: Context, nurse: ManagedNurse) -> Response:
    with context.attempt():
        had_left = nurse.has_left
        if nurses.remove(context.db, nurse):
            context.record(nurse.ward_id, f"Removed the nurse {nurse.name}.")
            return context.redirect(
                url("nurses.index", ward_id=nurse.ward_id), f"{nurse.name} is removed."
            )
        if not had_left:
            context.record(nurse.ward_id, f"Marked {nurse.name} as having left.")
        notice = f"{nurse.name} is in a published roster, so stays on record as having left."
        return context.redirect(url("nurses.index", ward_id=nurse.ward_id), notice)
    return edit_form(context, nurse)


@router.post("/nurses/{nurse_id}/invitation")
def invite(context: Context, nurse: ManagedNurse) -> Response:
    with context.attempt():
        submission = submission_of(context)
        if submission.is_first:
            context.require_version(
                invitations.of_ward(context.db, nurse.ward).version(nurse),
                f"{nurse.name} was invited, or joined, after you opened this page. "
                "No new link was made, for it would have stopped the other from working.",
                optional=True,
            )
            _make_link(context, submission, nurse)
        return _links_page(context, submission, nurse.ward)
    return index(context, nurse.ward)


@router.post("/wards/{ward_id}/invitations")
def invite_the_rest(context: Context, ward: ManagedWard) -> Response:
    if (submission := submission_of(context)).is_first:
        needs_link = invitations.of_ward(context.db, ward).needs_link
        for nurse in filter(needs_link, nurses.of_ward(context.db, ward)):
            _make_link(context, submission, nurse)
    return _links_page(context, submission, ward)


@router.get("/wards/{ward_id}/invitations/mail")
def mail_form(context: Context, ward: ManagedWard) -> Response:
    return context.page(
        "nurses/mail_invitations.html",
        ward=ward,
        nurses=_without_accounts(context, ward),
        invitations=invitations.of_ward(context.db, ward),
    )


@router.post("/wards/{ward_id}/invitations/mail")
def invite_by_mail(context: Context, user: User, ward: ManagedWard) -> Response:
    with context.attempt():
        if not context.settings.smtp_url:
            raise Refusal(NO_MAIL)
        typed = _typed_addresses(context, _without_accounts(context, ward))
        for nurse, email in typed.items():
            link = links.invite(context.db, nurse.id, context.settings.link_days, new_token())
            addresses.send_invitation(context.db, user, link, email)
            context.record(ward.id, f"E-mailed a sign-in link for {nurse.name}.")
        notice = f"{counted(len(typed), 'invitation')} on the way."
        return context.redirect(url("nurses.index", ward_id=ward.id), notice)
    return mail_form(context, ward)


def _without_accounts(context: RequestContext, ward: WardRow) -> list[NurseRow]:
    return [n for n in nurses.of_ward(context.db, ward) if not (n.user_id or n.has_left)]


def _typed_addresses(context: RequestContext, staff: list[NurseRow]) -> dict[NurseRow, str]:
    typed, faults = {}, {}
    for nurse in staff:
        if text := context.form.value(field := f"email-{nurse.id}"):
            try:
                typed[nurse] = validated(addresses.Addressed, {"email": text}).email
            except Refusal as refusal:
                faults[field] = str(refusal)
    if faults or not typed:
        raise Refusal(**faults) if faults else Refusal("Enter at least one address.")
    return typed


def _make_link(context: RequestContext, submission: Submission, nurse: NurseRow) -> None:
    links.invite(context.db, nurse.id, context.settings.link_days, submission.secret(nurse.id))
    context.record(nurse.ward_id, f"Made a sign-in link for {nurse.name}.")


def _links_page(context: RequestContext, submission: Submission, ward: WardRow) -> Response:
    """Show those of the links made by this form that still work."""
    working = invitations.of_ward(context.db, ward)
    made = [
        (nurse, context.site + links.invitation_path(token))
        for nurse in nurses.of_ward(context.db, ward)
        if working.is_link(nurse, token := submission.secret(nurse.id))
    ]
    return context.page(
        "nurses/invitations.html", ward=ward, links=made, days=context.settings.link_days
    )


def _typed(context: RequestContext, stored: dict[str, Any]) -> nurses.NurseDetails:
    form = context.form
    more = (skill.strip() for skill in form.value("new_skills").split(","))
    ticked = form.parse(nurses.NurseDetails, stored).skills
    outside = typed_numbers(form) if "numbers" in form.values else stored.get("supernumerary")
    skills = nurses.spelt_as(ticked, more)
    return form.parse(nurses.NurseDetails, stored, skills=skills, supernumerary=outside)


def _form(context: RequestContext, ward: WardRow, nurse: NurseRow | None) -> Response:
    colleagues = nurses.of_ward(context.db, ward)
    initial = nurse.as_nurse() if nurse else Nurse.model_construct(name="")
    numbers = numbers_choice(initial.supernumerary)
    return context.page(
        "nurses/form.html",
        {field: getattr(initial, field) for field in DETAILS} | {"numbers": numbers},
        ward=ward,
        nurse=nurse,
        account=nurse and users.of_nurse(context.db, nurse),
        invitations=invitations.of_ward(context.db, ward),
        grades=nurses.grades(ward, colleagues),
        skills=sorted(nurses.spelt_as(initial.skills, nurses.skills(ward, colleagues))),
        contracts=CONTRACTS,
        today=today(),
        outside_by_grade=ward.setup.students_are_supernumerary and is_student_grade(initial.grade),
    )
