"""The second factor: an authenticator app's codes (TOTP, RFC 6238), and recovery codes."""

import base64
import hashlib
import hmac
import re
from collections.abc import Iterable

import pyotp
from cryptography.fernet import Fernet, InvalidToken
from pydantic import SecretStr
from sqlalchemy import ColumnElement, exists, false, or_, select, true
from sqlalchemy.orm import Session

from app.core.clock import now
from app.core.errors import Refusal
from app.core.settings import SecondFactorFor
from app.core.tokens import hashed
from app.messages import inbox
from app.models.accounts import UserRow
from app.models.sign_in import SecondFactorRow
from app.models.wards import ManagerRow

RECOVERY_CODES = 10
STEPS_OF_DRIFT = (0, -1, 1)
"""A phone's clock may be half a minute out."""
ENCRYPTED = "fernet:"
WRONG = "That code is wrong, or has been used. Wait for the next one."
UNREADABLE = (
    "Your app's codes cannot be checked, because this server's secret key has changed. "
    "Use a recovery code, or ask an administrator to reset your second factor."
)


def is_demanded(policy: SecondFactorFor) -> ColumnElement[bool]:
    """The condition on `UserRow` for having to have one. Administrators count as managers."""
    manages = or_(UserRow.is_admin, exists().where(ManagerRow.user_id == UserRow.id))
    return {"optional": false(), "managers": manages, "everyone": true()}[policy]


def is_set_up() -> ColumnElement[bool]:
    return exists().where(SecondFactorRow.user_id == UserRow.id)


def is_required(db: Session, user: UserRow, policy: SecondFactorFor) -> bool:
    return bool(db.scalar(select(UserRow.id).where(UserRow.id == user.id, is_demanded(policy))))


def of_user(db: Session, user: UserRow, *, lock: bool = False) -> SecondFactorRow | None:
    return db.get(SecondFactorRow, user.id, with_for_update=lock or None, populate_existing=True)


def new_secret(key: SecretStr | None) -> str:
    """Make a secret for an app, as it is to be stored."""
    return _encrypted(pyotp.random_base32(), key)


def app_for(stored: str, user: UserRow, key: SecretStr | None) -> pyotp.TOTP:
    if stored.startswith(ENCRYPTED):
        try:
            stored = _fernet(key).decrypt(stored.removeprefix(ENCRYPTED)).decode()
        except InvalidToken:
            raise Refusal(code=UNREADABLE) from None
    return pyotp.TOTP(stored, name=user.email, issuer="Rotafront")


def recovery_code(randomness: str) -> str:
    """Write 80 bits of a secret in four groups of four letters or digits."""
    letters = base64.b32encode(hashlib.sha256(randomness.encode()).digest()[:10]).decode().lower()
    return "-".join(re.findall("....", letters))


def turn_on(db: Session, user: UserRow, secret: str, code: str, key: SecretStr | None) -> None:
    """Take a new app in place of any other, once a code shows that it has the secret."""
    step = _step_of(app_for(secret, user, key), code, after=0)
    row = SecondFactorRow(secret=secret, last_step=step, recovery_hashes=(), created_at=now())
    row.user_id = user.id
    db.merge(row)
    inbox.tell(db, user, "second_factor_on")


def set_recovery_codes(db: Session, user: UserRow, codes: Iterable[str]) -> None:
    _require(db, user).recovery_hashes = tuple(map(_recovery_hash, codes))


def use_code(db: Session, user: UserRow, code: str, key: SecretStr | None) -> None:
    """Accept an app's code or a recovery code, so that it cannot be used again, or refuse it."""
    row, offered = _require(db, user), _recovery_hash(code)
    if offered in row.recovery_hashes:
        row.recovery_hashes = tuple(each for each in row.recovery_hashes if each != offered)
        return
    app = app_for(row.secret, user, key)
    row.last_step = _step_of(app, code, after=row.last_step)
    row.secret = _encrypted(app.secret, key)  # It may date from before there was a key.


def remove(db: Session, user: UserRow, *, is_reset: bool) -> bool:
    """Remove a person's second factor and tell them so. Returns whether they had one."""
    if row := of_user(db, user, lock=True):
        db.delete(row)
        inbox.tell(db, user, "second_factor_reset" if is_reset else "second_factor_off")
    return row is not None


def _require(db: Session, user: UserRow) -> SecondFactorRow:
    if (row := of_user(db, user, lock=True)) is None:
        raise Refusal("This account no longer has a second factor.")
    return row


def _step_of(app: pyotp.TOTP, code: str, after: int) -> int:
    present = app.timecode(now())
    for step in (present + drift for drift in STEPS_OF_DRIFT):
        if step > after and hmac.compare_digest(
            app.generate_otp(step).encode(), _plain(code).encode()
        ):
            return step
    raise Refusal(code=WRONG)


def _recovery_hash(code: str) -> str:
    """Hash a recovery code. None holds a 0 or a 1, so those are read as the letters like them."""
    return hashed(_plain(code).translate(str.maketrans("01", "ol")))


def _plain(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def _encrypted(secret: str, key: SecretStr | None) -> str:
    return ENCRYPTED + _fernet(key).encrypt(secret.encode()).decode() if key else secret


def _fernet(key: SecretStr | None) -> Fernet:
    given = key.get_secret_value() if key else ""
    return Fernet(base64.urlsafe_b64encode(hmac.digest(given.encode(), b"totp", "sha256")))
