"""One request: its transaction, who is asking, what they typed, and the ways to answer."""

from collections.abc import AsyncIterator, Iterator, Mapping
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated, Any
from urllib.parse import quote, unquote

from fastapi import Depends, HTTPException, Path, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse, RedirectResponse
from sqlalchemy.orm import Session
from starlette.background import BackgroundTask

from app.accounts import api_tokens, devices, sessions
from app.core.errors import Refusal, Stale, TooOften
from app.core.settings import Settings
from app.core.tokens import new_token
from app.messages import inbox
from app.models.accounts import UserRow
from app.wards import audit
from app.web.forms.form import Form
from app.web.queues import queue_of
from app.web.templates import templates

SESSION_COOKIE = "rotafront_session"
NOTICE_COOKIE = "rotafront_notice"
DEVICE_COOKIE = "rotafront_device"
MAX_FIELDS = 5000
API_ROOT = "/api/"
STALE = (
    "Someone else, or another tab, made a change after you opened this page. "
    "Yours was not saved. Check what is there now, and do it again if it should stand."
)

RowId = Annotated[int, Path(ge=0, lt=2**31)]


@dataclass
class RequestContext:
    request: Request
    db: Session
    form: Form
    token: str
    """The browser's cookie. A stranger has one too, so that the sign-in form has a CSRF token."""
    _user: UserRow | None = None
    refusal: Refusal | None = None
    redirected_to: str | None = None
    """Where it was answered with a redirect."""
    _device: str = ""

    @property
    def user(self) -> UserRow | None:
        """Whoever is signed in. It is looked up at first use, in the thread that does the work."""
        if self._user is None and is_for_api(self.request):
            self._user = _bearer(self.request, self.db)
        elif self._user is None:
            self._user = sessions.user_of(self.db, self.token, self.settings.second_factor)
        return self._user

    @property
    def settings(self) -> Settings:
        settings: Settings = self.request.app.state.settings
        return settings

    @property
    def site(self) -> str:
        """What a link that is sent to someone else starts with."""
        return (self.settings.public_url or str(self.request.base_url)).rstrip("/")

    @property
    def host(self) -> str:
        """The client's network address."""
        return self.request.client.host if self.request.client else ""

    @property
    def is_htmx(self) -> bool:
        return "hx-request" in self.request.headers

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """On a refusal, undo the block and go on after it, with the reasons on the form."""
        try:
            yield
        except Refusal as refusal:
            self.db.rollback()
            self.refusal, self.form.errors = refusal, refusal.reasons

    def require_version(
        self, current: int | str, message: str = STALE, *, optional: bool = False
    ) -> None:
        """Refuse a form that was filled in before someone else's change (optimistic locking).

        If the version is `optional`, a form that gives none passes.
        """
        seen = self.form.value("version")
        if seen != str(current) and (seen or not optional):
            raise Stale(message)

    def record(self, ward_id: int, what: str, about: UserRow | None = None) -> None:
        """Add an entry to the ward's audit log, in the name of whoever is signed in."""
        audit.record(self.db, ward_id, self.user, what, about)

    def page(
        self, template: str, initial: Mapping[str, Any] | None = None, **values: Any
    ) -> Response:
        """Render a page. Its form shows `initial`, or what was typed if that was refused."""
        stored = Form.showing(initial or {})
        html = templates.get_template(template).render(
            form=self.form if self.form.errors else stored,
            saved=stored if initial is not None and isinstance(self.refusal, Stale) else None,
            form_id=new_token(),
            user=self.user,
            unread=self._unread,
            sends_mail=bool(self.settings.smtp_url),
            has_sso=bool(self.settings.oidc_issuer),
            has_passwords=self.settings.passwords,
            csrf_token=sessions.csrf_token(self.token),
            notice=unquote(self.request.cookies.get(NOTICE_COOKIE, "")),
            **values,
        )
        response = HTMLResponse(html, 422 if self.form.errors else 200)
        if isinstance(self.refusal, TooOften):
            response.status_code = 429
            response.headers.update(self.refusal.headers)
        if NOTICE_COOKIE in self.request.cookies and not self.is_htmx:
            response.delete_cookie(NOTICE_COOKIE)
        return self._with_token(response)

    def redirect(self, path: str, notice: str = "") -> Response:
        self.redirected_to = path
        response = RedirectResponse(path, 303)
        if notice:
            self.set_cookie(response, NOTICE_COOKIE, quote(notice))
        return self._with_token(response)

    def redirect_and_wake(self, path: str) -> Response:
        """Redirect after launching a run, and wake the dispatcher once the run is committed."""
        response = self.redirect(path)
        response.background = BackgroundTask(self.request.app.state.dispatcher.wake)
        return response

    def begin_session(self, user: UserRow, hours: float, **state: object) -> None:
        """Put a new session in place of the browser's own."""
        sessions.end(self.db, self.token)
        self._user, self.token = None, sessions.begin(self.db, user, hours, **state)

    def remember_device(self, user: UserRow) -> None:
        self._device = devices.remember(self.db, user, self.request.cookies.get(DEVICE_COOKIE, ""))

    def set_cookie(
        self, response: Response, name: str, value: str, lasts: timedelta | None = None
    ) -> None:
        max_age, is_https = lasts and int(lasts.total_seconds()), self.site.startswith("https:")
        response.set_cookie(name, value, max_age or None, httponly=True, secure=is_https)

    def _unread(self) -> int:
        """Count unread messages. Only a whole page calls this, so a tap is spared the query."""
        return inbox.unread(self.db, self.user) if self.user else 0

    def _with_token(self, response: Response) -> Response:
        if self.request.cookies.get(SESSION_COOKIE) != self.token:
            self.set_cookie(response, SESSION_COOKIE, self.token)
        if self._device:
            self.set_cookie(response, DEVICE_COOKIE, self._device, devices.KNOWN_FOR)
        return response


def is_for_api(request: Request) -> bool:
    """Whether the request is for the JSON API.

    The API takes tokens and never cookies, so it needs no CSRF token. Pages are the reverse.
    """
    path: str = request.scope["path"]
    return path.startswith(API_ROOT)


@asynccontextmanager
async def _form(request: Request) -> AsyncIterator[Form]:
    """Read the body and check its CSRF token, before any transaction is open."""
    if request.method == "GET" or is_for_api(request):
        yield Form()
        return
    async with request.form(max_files=1, max_fields=MAX_FIELDS) as data:
        form = Form.posted(data)
        request.state.keeps_page = bool(form.value("keep_page"))
        offered = request.headers.get("x-csrf-token") or form.value("csrf_token")
        if not sessions.is_csrf_token(offered, request.cookies.get(SESSION_COOKIE)):
            raise HTTPException(403, "This form has expired. Go back, reload it and try again.")
        yield form


async def _context(request: Request) -> AsyncIterator[RequestContext]:
    """Give the request a transaction, and commit it if the route ends well.

    It has no dependencies of its own, as FastAPI would walk them again at each use of it.
    """
    state, queue = request.app.state, queue_of(request.scope["endpoint"])
    # The identity provider sends the browser back with a GET, which must write.
    writes = request.method != "GET" or queue == "provider"
    token = "" if is_for_api(request) else request.cookies.get(SESSION_COOKIE) or new_token()
    # Requests queue for a turn, so that those waiting on the database never use up the threads.
    async with _form(request) as form, state.turns[queue]:
        with state.database.session(writes=writes) as db:
            try:
                yield RequestContext(request, db, form, token)
                if writes and db.in_transaction():
                    await run_in_threadpool(db.commit)
            finally:
                if db.in_transaction():
                    await run_in_threadpool(db.close)


def _bearer(request: Request, db: Session) -> UserRow | None:
    scheme, _, secret = request.headers.get("authorization", "").partition(" ")
    token = api_tokens.find(db, secret.strip()) if scheme.lower() == "bearer" else None
    if token and request.method != "GET" and not token.may_write:
        raise HTTPException(403, "This token can only read.")
    return token.user if token else None


# The "function" scope commits before the answer is sent, so "Saved" is never a lie.
Context = Annotated[RequestContext, Depends(_context, scope="function")]
