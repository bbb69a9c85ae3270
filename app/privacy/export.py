"""All that is held on one person, as JSON for them to read. Of colleagues it says nothing."""

from collections.abc import Callable
from typing import Any

from pydantic_core import to_json
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts import identities, roles, second_factor
from app.core.clock import now
from app.leave import spells
from app.models.accounts import ApiTokenRow, LinkRow, SessionRow, UserRow
from app.models.nurses import DETAILS, FeedRow, NurseRow
from app.models.sign_in import DeviceRow
from app.models.wards import WardRow
from app.privacy.identity import Identity, identity_of, post_on, wards_of
from app.privacy.period_record import period_record
from app.privacy.swap_record import message_record, swap_record
from app.rosters.drafts import DRAFT_ENTRY
from app.wards import balances
from app.wards.periods import of_ward
from solvers.model.agreements import Cycle
from solvers.rules.agreements import sentences

FORMAT = "rotafront-personal-data"
VERSION = 1
ABOUT = (
    "What Rotafront holds on one person. A line of shifts has a code for each day of its period: "
    "- is a day off and AL is leave. Passwords and links are stored only as hashes, which are left "
    "out. So are sheets that were uploaded for a whole ward. Drafts, searches and all else that "
    "is not published are included only when a manager of the ward makes this file. Kinds of "
    "absence are included only when such a manager or the person does."
)


def of_account(db: Session, account: UserRow, asker: UserRow) -> bytes:
    """Export an account with all its wards. Only of those that `asker` manages are drafts shown."""
    wards = []
    for ward in wards_of(db, account):
        post, manages = post_on(db, ward, account), roles.manages(db, asker, ward.id)
        wards.append(_ward(db, ward, post, account, manages, manages or asker is account))
    return _file(_account(db, account), wards)


def of_nurse(db: Session, nurse: NurseRow, account: UserRow | None) -> bytes:
    """Export one ward's data on a nurse, for its manager. Other wards are left out."""
    contact = account and {"name": account.name, "email": account.email}
    return _file(contact, [_ward(db, nurse.ward, nurse, account, unpublished=True, kinds=True)])


def _file(account: object, wards: list[dict[str, Any]]) -> bytes:
    heading = {"format": FORMAT, "version": VERSION, "made_at": now(), "about": ABOUT}
    return to_json(heading | {"account": account, "wards": wards}, indent=2) + b"\n"


def _account(db: Session, account: UserRow) -> dict[str, Any]:
    sessions = db.scalars(select(SessionRow).filter_by(user_id=account.id))
    tokens = db.scalars(select(ApiTokenRow).filter_by(user_id=account.id))
    links = db.scalars(select(LinkRow).filter_by(user_id=account.id, purpose="password"))
    devices = db.scalars(select(DeviceRow).filter_by(user_id=account.id))
    factor = second_factor.of_user(db, account)
    return _fields(account, "name", "email", "is_admin", "is_suspended", "is_confirmed") | {
        "wants_no_mail_on": account.muted,
        "identities": [
            _fields(each, "issuer", "subject", "created_at")
            for each in identities.of_user(db, account)
        ],
        "second_factor": factor and _fields(factor, "created_at"),
        "known_devices": [_fields(device, "expires_at") for device in devices],
        "messages": message_record(db, account, None),
        "sign_ins": [_fields(session, "expires_at") for session in sessions],
        "api_tokens": [_fields(token, "name", "may_write", "expires_at") for token in tokens],
        "password_links": [_fields(link, "expires_at") for link in links],
    }


def _ward(
    db: Session,
    ward: WardRow,
    post: NurseRow | None,
    account: UserRow | None,
    unpublished: bool,
    kinds: bool,
) -> dict[str, Any]:
    is_manager = account is not None and roles.manages(db, account, ward.id)
    # Anyone can give their account any name, which must not be a way for them to search the log.
    identity = identity_of(db, ward, post, account, by_account_name=is_manager)
    return {
        "ward": ward.name,
        "is_manager": is_manager,
        "nurse": post and _nurse(db, identity, post, unpublished) | _leave(db, post, kinds),
        "messages": message_record(db, account, ward.id) if account else [],
        "log": _log(identity, account, unpublished),
    }


def _nurse(db: Session, identity: Identity, post: NurseRow, unpublished: bool) -> dict[str, Any]:
    setup, feed = post.ward.setup, db.get(FeedRow, post.id)
    invitation = db.scalar(select(LinkRow).filter_by(nurse_id=post.id))

    def own_words(label: str) -> str:
        return identity.mentions.excerpt(label, post.name, is_their_own=True)

    def cycle(each: Cycle) -> dict[str, Any]:
        words = [own_words(sentence) for sentence in sentences(setup, each)]
        return {"in_words": words} | each.model_dump(exclude_defaults=True)

    records = (
        period_record(db, identity, post, period, unpublished) for period in of_ward(db, post.ward)
    )
    return _fields(post, "name", "key", *sorted(DETAILS - {"name"})) | {
        "supernumerary": post.supernumerary,
        "agreements": [cycle(each) for each in post.agreements],
        "preferences": [cycle(each) for each in post.preferences],
        "balance": [_ledger_entry(each, own_words) for each in balances.of_nurse(db, post).entries],
        "other_names": sorted(identity.own.names - {post.name}),
        "invitation": invitation and _fields(invitation, "expires_at", "email"),
        "calendar_link": feed and _fields(feed, "created_at"),
        "groups": [own_words(each.name) for each in setup.groups if each.includes(post.as_nurse())],
        "own_rules": [
            own_words(rule.wording(setup))
            for rule in setup.rules
            if post.key in rule.named("nurses")
        ],
        "shift_codes": {shift.code: own_words(shift.label) for shift in setup.shifts},
        **swap_record(db, post),
        "periods": [record for record in records if record],
    }


def _leave(db: Session, post: NurseRow, kinds: bool) -> dict[str, Any]:
    rows = db.scalars(spells.rows_of_ward(post.ward_id).where(NurseRow.id == post.id))
    days = [_fields(row, "date", "approval", *["absence"] * kinds) for row in rows]
    return {"leave": days, "leave_terms": post.leave_terms}


def _ledger_entry(entry: balances.Entry, own_words: Callable[[str], str]) -> dict[str, Any]:
    """A period's hours or a manager's adjustment, in minutes, but not who the manager was."""
    what: dict[str, Any] = entry.period._asdict() if entry.period else {}
    if row := entry.adjustment:
        what = _fields(row, "date", "minutes", "is_opening", "made_at")
        what["reason"] = own_words(row.reason)
    return what | {"minutes_over_contract": entry.balance}


def _log(identity: Identity, account: UserRow | None, unpublished: bool) -> list[dict[str, Any]]:
    """What was done about the person, and what they did."""
    entries, is_them = [], True
    for entry, bore in identity.log:
        # Before a removal, the name may have been another person's.
        is_them = is_them and entry.what != f"Removed the nurse {bore}."
        by_them = account is not None and entry.user_id == account.id
        if entry.what.startswith(DRAFT_ENTRY) and not (unpublished or by_them):
            continue
        what = identity.mentions.excerpt(entry.what, bore, is_their_own=by_them)
        if what and (is_them or by_them):
            entries.append({"at": entry.at, "what": what, "by_this_person": by_them})
    return entries


def _fields(row: object, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}
