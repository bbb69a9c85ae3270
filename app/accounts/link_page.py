"""The page that shows a new link, once, for its maker to pass on."""

from fastapi import Response

from app.accounts import links
from app.accounts.tables import UserRow
from app.web.visit import Visit


def show_invitation(visit: Visit, name: str, path: str, back: str) -> Response:
    return _show(visit, name, path, visit.settings.link_days, back, resets=False)


def show_password_link(visit: Visit, account: UserRow, back: str) -> Response:
    path = links.for_new_password(visit.db, visit.user, account)
    return _show(visit, account.name, path, links.PASSWORD_LINK_DAYS, back, resets=True)


def _show(visit: Visit, name: str, path: str, days: int, back: str, *, resets: bool) -> Response:
    link = visit.site + path
    return visit.page(
        "accounts/link.html", name=name, secret=link, days=days, back=back, resets=resets
    )
