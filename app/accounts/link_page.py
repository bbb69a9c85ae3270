"""The page that shows a new link, once, for its maker to pass on."""

from fastapi import HTTPException, Response

from app.accounts import links
from app.accounts.tables import UserRow
from app.web.visit import Visit


def show_invitation(visit: Visit, name: str, token: str, back: str) -> Response:
    _require_live(visit, token)
    path = links.invitation_path(token)
    return _show(visit, name, path, visit.settings.link_days, back, resets=False)


def show_password_link(visit: Visit, account: UserRow, token: str, back: str) -> Response:
    _require_live(visit, token)
    path = links.password_path(token)
    return _show(visit, account.name, path, links.PASSWORD_LINK_DAYS, back, resets=True)


def _require_live(visit: Visit, token: str) -> None:
    """The page may be reloaded long after the link was made."""
    if links.find(visit.db, token) is None:
        raise HTTPException(410, "It has been used, cancelled or replaced since it was made.")


def _show(visit: Visit, name: str, path: str, days: int, back: str, *, resets: bool) -> Response:
    link = visit.site + path
    return visit.page(
        "accounts/link.html", name=name, secret=link, days=days, back=back, resets=resets
    )
