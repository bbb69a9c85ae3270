"""A person's own account: its details, password, sign-ins and API tokens."""

from fastapi import APIRouter, Response

from app.access import User
from app.accounts import api_tokens, guessing, service, sessions
from app.clock import now
from app.nurses.service import posts_of
from app.receipts.service import sending_of
from app.wards.service import managed_by
from app.web.visit import AnyVisit, RowId

router = APIRouter(prefix="/account")


@router.get("")
def account_page(visit: AnyVisit, user: User) -> Response:
    return visit.page(
        "accounts/account.html",
        managed=managed_by(visit.db, user),
        posts=posts_of(visit.db, user),
        other_sessions=sessions.count(visit.db, user) - 1,
        tokens=api_tokens.of_user(visit.db, user),
        now=now(),
    )


@router.get("/details")
def details_form(visit: AnyVisit, user: User) -> Response:
    return visit.page("accounts/details.html", {"name": user.name, "email": user.email})


@router.post("/details")
def save_details(visit: AnyVisit, user: User) -> Response:
    with visit.attempt():
        details = visit.form.parse(service.Details)
        guessing.confirm_password(visit, user)
        service.change_details(visit.db, user, details)
        return visit.redirect("/account", "Your details are saved.")
    return details_form(visit, user)


@router.get("/password")
def password_form(visit: AnyVisit) -> Response:
    return visit.page("accounts/password.html")


@router.post("/password")
def change_password(visit: AnyVisit, user: User) -> Response:
    with visit.attempt():
        change = visit.form.parse(service.PasswordChange)
        guessing.confirm_password(visit, user)
        service.change_password(visit.db, user, change)
        visit.sign_in(user)
        return visit.redirect("/account", "Your new password is saved.")
    return password_form(visit)


@router.post("/sign-out-elsewhere")
def sign_out_elsewhere(visit: AnyVisit, user: User) -> Response:
    sessions.end_others(visit.db, user, visit.token)
    return visit.redirect("/account", "You are signed out everywhere else.")


@router.get("/tokens/new")
def token_form(visit: AnyVisit) -> Response:
    return visit.page("accounts/new_token.html", {"days": 90})


@router.post("/tokens/new")
def create_token(visit: AnyVisit, user: User) -> Response:
    with visit.attempt():
        new = visit.form.parse(api_tokens.NewToken)
        guessing.confirm_password(visit, user)
        sending = sending_of(visit)
        secret = api_tokens.PREFIX + sending.secret()
        if sending.is_first:
            api_tokens.create(visit.db, user, new, secret)
        return visit.page(
            "accounts/token.html", secret=secret, name=new.name, site=visit.site, back="/account"
        )
    return token_form(visit)


@router.post("/tokens/{token_id}/revoke")
def revoke_token(visit: AnyVisit, user: User, token_id: RowId) -> Response:
    api_tokens.revoke(visit.db, user, token_id)
    return visit.redirect("/account", "The token no longer works.")
