"""Publishing a draft, or a small change to the version in force, and telling the nurses."""

from datetime import timedelta

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from app.core.clock import now
from app.core.errors import Refusal
from app.messages.inbox import tell_nurses
from app.models.accounts import UserRow
from app.models.periods import Givens
from app.models.versions import VersionRow, latest_version, version_before, versions_in_force
from app.rosters.amendments import since, unpublished
from app.rosters.drafts import Draft, settle
from app.wards.balances import record_period
from app.wards.givens import inherited
from app.wards.nurses import of_ward
from solvers.advice.carry import carry_over
from solvers.advice.in_charge import as_cells
from solvers.model.nurses import Carried
from solvers.model.shifts import Roster
from solvers.ward import Ward
from solvers.wording import counted


class Release(BaseModel):
    version: str = ""
    """The state of the draft that the manager has looked over."""
    reason: str | None = Field(max_length=500)


def publish(db: Session, draft: Draft, user: UserRow, release: Release) -> VersionRow | None:
    """Publish a draft as a new version, or return None if it is published already."""
    latest = latest_version(db, draft.period)
    amendments = unpublished(draft, latest)
    if latest and not amendments:
        return None
    if draft.is_blank:
        raise Refusal("The draft is empty. Choose a roster first.")
    if release.version != draft.state:
        raise Refusal(
            "The draft or the ward changed after you opened this page. "
            "Nothing was published. Look it over again."
        )
    legal = draft.scorer.score(draft.roster).legal
    if not legal and not release.reason:
        raise Refusal(reason="Say why this roster should break a hard rule.")
    handover = _handover(draft.ward, draft.roster, inherited(db, draft.period).carried)
    version = VersionRow(
        period=draft.period,
        number=latest.number + 1 if latest else 1,
        problem=draft.ward.replace(in_charge=as_cells(draft.ward, draft.roster)),
        cells=draft.roster,
        amendments=amendments,
        handover=handover,
        reason="" if legal else release.reason,
        user=user,
        published_at=now(),
    )
    settle(db, draft)
    _issue(db, version, version)
    return version


def amend(
    db: Session, latest: VersionRow, ward: Ward, roster: Roster, user: UserRow | None
) -> VersionRow:
    """Publish a roster of the ward as `latest` has it, leaving the draft aside.

    It must be no less legal than `latest`, whose reason for any hard breach it keeps.
    """
    period = latest.period
    version = VersionRow(
        period=period,
        number=latest.number + 1,
        problem=ward.replace(in_charge=as_cells(ward, roster)),
        cells=roster,
        amendments=since(latest, ward, roster),
        handover=_handover(ward, roster, inherited(db, period).carried),
        reason=latest.reason,
        user=user,
        published_at=now(),
    )
    # The period before may have been published again since `ward` took its history from it.
    _issue(db, version, version_before(db, period) or version)
    return version


def _issue(db: Session, version: VersionRow, hand_on_from: VersionRow) -> None:
    db.add(version)
    version.period.is_published = True
    _hand_on(db, hand_on_from)
    record_period(db, version)
    db.flush()
    keys = {nurse.id for nurse in version.problem.nurses}
    concerned = (
        nurse
        for nurse in of_ward(db, version.period.ward)
        if (version.changes_of_shift(nurse.key) if version.number > 1 else nurse.key in keys)
    )
    tell_nurses(db, concerned, "published", version_id=version.id)


def log_entry(version: VersionRow) -> str:
    parts = [f"Published version {version.number} of {version.period.title}"]
    if version.number > 1:
        parts.append(f"with {counted(len(version.amendments), 'change')}")
    if version.reason:
        parts.append(f"over a hard breach: “{version.reason}”")
    return f"{', '.join(parts)}."


def leavers(db: Session, version: VersionRow) -> list[tuple[str, int]]:
    """Who has left with shifts still to work in this version, and how many."""
    ward = version.problem
    last_days = {nurse.key: nurse.end for nurse in of_ward(db, version.period.ward)}
    lost = [
        (nurse.name, sum(map(bool, line[max(0, ward.day_of(last) + 1) :])))
        for nurse, line in zip(ward.nurses, version.cells, strict=True)
        if (last := last_days.get(nurse.id))
    ]
    return [(name, shifts) for name, shifts in lost if shifts]


def _hand_on(db: Session, version: VersionRow) -> None:
    """Work out again the handover of each later period that is already published."""
    ward, roster, totals = version.problem, version.cells, version.handover.carried
    for later in versions_in_force(db, version.period.ward_id):
        if later.period.start > version.period.start:
            ward, roster = carry_over(ward, roster, later.problem), later.cells
            nurses = [
                each.replace(carried=totals.get(each.id, each.carried)) for each in ward.nurses
            ]
            later.handover = _handover(ward.replace(nurses=nurses), roster, totals)
            totals = later.handover.carried


def _handover(ward: Ward, roster: Roster, totals: dict[str, Carried]) -> Givens:
    """What a roster hands on. A nurse who is not in it keeps their running `totals`."""
    following = ward.replace(start=ward.dates[-1] + timedelta(1), requests=(), fixed=())
    nurses = carry_over(ward, roster, following).nurses
    return Givens(
        history={nurse.id: nurse.history for nurse in nurses},
        carried=totals | {nurse.id: nurse.carried.replace(hours=0) for nurse in nurses},
    )
