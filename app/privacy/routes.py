"""Downloading a person's data, and anonymising them."""

from fastapi import APIRouter, Response

from app.access import AdministeredPerson, ManagedNurse, User
from app.accounts import roles
from app.exports.download import download
from app.privacy import anonymising, export
from app.privacy.identity import wards_of
from app.refusal import Refusal
from app.wards import managers
from app.web.visit import AnyVisit, Visit
from solvers.formats.sheets.spelling import folded

router = APIRouter()


@router.get("/account/data.json")
def own_data(visit: AnyVisit, user: User) -> Response:
    return download(export.of_account(visit.db, user), f"{user.name} data", "json")


@router.get("/people/{user_id}/data.json")
def account_data(visit: AnyVisit, person: AdministeredPerson) -> Response:
    return own_data(visit, person)


@router.get("/nurses/{nurse_id}/data.json")
def nurse_data(visit: AnyVisit, nurse: ManagedNurse) -> Response:
    content = export.of_nurse(visit.db, nurse, anonymising.account_of(visit.db, nurse))
    return download(content, f"{nurse.name} data", "json")


@router.get("/nurses/{nurse_id}/anonymise")
def nurse_form(visit: AnyVisit, nurse: ManagedNurse) -> Response:
    account = anonymising.account_of(visit.db, nurse)
    return visit.page(
        "privacy/nurse.html",
        ward=nurse.ward,
        nurse=nurse,
        is_anonymous=anonymising.is_anonymous(nurse),
        is_manager=account and roles.manages(visit.db, account, nurse.ward_id),
        has_account=account is not None,
        keeps_account=account and anonymising.has_another_use(visit.db, account, nurse),
    )


@router.post("/nurses/{nurse_id}/anonymise")
def anonymise_nurse(visit: AnyVisit, user: User, nurse: ManagedNurse) -> Response:
    with visit.attempt():
        if not anonymising.is_anonymous(nurse):  # Else this is the second click of two.
            _require_typed(visit, nurse.name)
            anonymising.anonymise_nurse(visit.db, user, nurse)
        return visit.redirect(f"/wards/{nurse.ward_id}/nurses", f"The nurse is now {nurse.name}.")
    return nurse_form(visit, nurse)


@router.get("/people/{user_id}/anonymise")
def account_form(visit: AnyVisit, person: AdministeredPerson) -> Response:
    wards = wards_of(visit.db, person)
    return visit.page(
        "privacy/account.html",
        person=person,
        wards=[ward.name for ward in wards],
        unmanaged=[ward.name for ward in wards if managers.of_ward(visit.db, ward) == [person]],
    )


@router.post("/people/{user_id}/anonymise")
def anonymise_account(visit: AnyVisit, user: User, person: AdministeredPerson) -> Response:
    with visit.attempt():
        _require_typed(visit, person.name)
        anonymising.anonymise_account(visit.db, user, person)
        return visit.redirect("/people", "The account is deleted, and the name is gone.")
    return account_form(visit, person)


def _require_typed(visit: Visit, name: str) -> None:
    if folded(visit.form.value("name")) != folded(name):
        raise Refusal(name=f"Type “{name}” to confirm. Nothing was changed.")
