"""A roster laid out as nurses by days, with totals beside it and cover under it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field

from app.models.versions import Amendment
from app.rosters import clashes, marks
from app.rosters.scorers import CachingScorer
from app.wards.colours import colours
from app.wards.cover import title
from app.wards.elsewhere import Elsewhere
from solvers.advice.pins import NO_PINS, Pins
from solvers.advice.totals import NurseTotals, line_totals
from solvers.counts import as_counted
from solvers.formats.exports.totals import brings_balances
from solvers.front.dominance import Vector
from solvers.model.objectives import Objective
from solvers.model.shifts import LEAVE_CODE, OFF, OFF_CODE, Roster
from solvers.rules.team import NurseInCharge
from solvers.scoring import Breach, Score
from solvers.ward import Ward
from solvers.wording import day_name

MAX_CELLS_MARKED = 7
"""A breach of more days than this that takes in every shift is marked on the nurse's name."""

Place = tuple[str | None, dt.date | None]
"""A nurse's name and a date. With only one of them, the head of a row or of a column."""


@dataclass(slots=True)
class Cell:
    text: str = ""
    colour: str = "none"
    marks: list[str] = field(default_factory=list)
    """Each has a class in static/css/board.css."""
    notes: list[str] = field(default_factory=list)

    def mark(self, mark: str, note: str = "") -> None:
        if mark and mark not in self.marks:
            self.marks.append(mark)
        if note:
            self.notes.append(note)

    def add(self, breach: Breach) -> None:
        if breach.hard:
            self.mark("hard", breach.message)
        else:
            self.mark({"request": "refused", "gap": "gap"}.get(breach.kind, "soft"), breach.message)


@dataclass(frozen=True)
class NurseLine:
    position: int
    totals: NurseTotals
    head: Cell
    cells: list[Cell]
    is_supernumerary: bool
    """For the whole period."""
    opens_grade: bool
    """Whether it is the first line of its grade."""


@dataclass(frozen=True)
class CoverLine:
    label: str
    shift: str
    group: str
    cells: list[Cell]


@dataclass(frozen=True)
class Grid:
    ward: Ward
    score: Score
    counts: Vector
    """The real things behind each objective's score."""
    dates: list[Cell]
    lines: list[NurseLine]
    cover: list[CoverLine]
    clashes: list[clashes.Clash]
    concessions: list[str]
    """The contracts and agreements that have had to give way."""

    @property
    def names_in_charge(self) -> bool:
        return any(isinstance(rule, NurseInCharge) and rule.enabled for rule in self.ward.rules)

    @property
    def standing_marks(self) -> set[str]:
        """The marks that the key must explain: those shown, and any that an edit could bring."""
        shown = {mark for line in self.lines for cell in line.cells for mark in cell.marks}
        if any(context.supernumerary for context in self.ward.contexts):
            shown.add("supernumerary")
        if shown & {"elsewhere", "clash"}:
            shown |= {"elsewhere", "clash"}
        return shown

    @property
    def shows_balances(self) -> bool:
        """Whether anyone brings a balance. If not, hours against contract say it all."""
        return brings_balances(self.ward)

    @property
    def objectives(self) -> list[Objective]:
        return [as_counted(objective) for objective in self.ward.objectives]

    def breaches_of(self, objective: str | None) -> list[Breach]:
        """The breaches that count towards an objective or, for None, the hard ones."""
        return [breach for breach in self.score.breaches if breach.objective == objective]


def grid_of(
    scorer: CachingScorer,
    roster: Roster,
    pins: Pins = NO_PINS,
    amendments: Iterable[Amendment] = (),
    only: Container[int] | None = None,
    elsewhere: Elsewhere | None = None,
) -> Grid:
    """Score a roster and lay it out, with a mark and a note on each cell that has a breach.

    `only` gives the positions of the nurses to lay out, where not all are wanted. `elsewhere` gives
    their shifts on other wards, where the scorer's ward may be out of date.
    """
    ward, score = scorer.ward, scorer.score(roster)
    grades = _by_grade(ward)
    shown = [position for own in grades for position in own if only is None or position in only]
    cover = _cover(scorer, roster)
    under_the_grid = {note for line in cover for cell in line.cells for note in cell.notes}

    cells: defaultdict[Place, Cell] = defaultdict(Cell)
    for breach in score.breaches:
        if breach.message not in under_the_grid:
            for place in _places(ward, roster, breach):
                cells[place].add(breach)
    for change in amendments:
        cells[change.name, change.date].mark("changed", f"Changed from {change.before}.")
    for date in pins.dates:
        cells[None, date].mark("pinned")
    elsewhere = clashes.elsewhere_in(ward) if elsewhere is None else elsewhere
    clashing = clashes.with_other_wards(ward, roster, elsewhere)
    for clash in clashing:
        cells[clash.nurse.name, clash.date].mark("clash", clash.message)
    _mark_lines(scorer, roster, shown, elsewhere, cells)

    colour_of = cell_colours(ward)
    firsts = {own[0] for own in grades}
    lines = [_line(ward, roster, position, pins, cells, position in firsts) for position in shown]
    for cell in (cell for line in lines for cell in line.cells):
        cell.colour = colour_of[cell.text or OFF_CODE]
    dates = [cells[None, date] for date in ward.dates]
    counts, concessions = scorer.counter.counts(roster), scorer.concessions
    return Grid(ward, score, counts, dates, lines, cover, clashing, concessions)


def cell_colours(ward: Ward) -> dict[str, str]:
    return colours(ward) | {OFF_CODE: "none", LEAVE_CODE: "leave"}


def _by_grade(ward: Ward) -> list[list[int]]:
    """The nurses' positions, with each grade where its first nurse is in the ward's list."""
    grades = defaultdict(list)
    for position, nurse in enumerate(ward.nurses):
        grades[nurse.grade.casefold()].append(position)
    return list(grades.values())


def _places(ward: Ward, roster: Roster, breach: Breach) -> Iterator[Place]:
    if breach.dates and (len(breach.dates) <= MAX_CELLS_MARKED or _spares(ward, roster, breach)):
        yield from ((breach.nurse, date) for date in breach.dates)
    else:
        yield breach.nurse, None


def _spares(ward: Ward, roster: Roster, breach: Breach) -> bool:
    """Whether a breach leaves out some of its nurse's paid shifts, as a heavy fortnight does."""
    lines = (line for n, line in zip(ward.nurses, roster, strict=True) if n.name == breach.nurse)
    return any(
        value in ward.work and ward.minutes_in([value]) and ward.dates[day] not in breach.dates
        for line in lines
        for day, value in enumerate(line)
    )


def _mark_lines(
    scorer: CachingScorer,
    roster: Roster,
    shown: Iterable[int],
    elsewhere: Elsewhere,
    cells: defaultdict[Place, Cell],
) -> None:
    ward, in_charge = scorer.ward, scorer.in_charge(roster)
    for position in shown:
        context = ward.contexts[position]
        for day, mark, note in (
            *marks.in_charge(in_charge, position),
            *marks.on_other_wards(context, elsewhere.get(context.nurse.id, ())),
            *marks.standing(context, roster[position]),
        ):
            cells[context.nurse.name, None if day is None else ward.dates[day]].mark(mark, note)


def _line(
    ward: Ward,
    roster: Roster,
    position: int,
    pins: Pins,
    marked: defaultdict[Place, Cell],
    opens_grade: bool,
) -> NurseLine:
    context = ward.contexts[position]
    nurse, totals = context.nurse, line_totals(context, roster[position])
    head, cells = marked[nurse.name, None], [marked[nurse.name, date] for date in ward.dates]
    if nurse.id in pins.nurses:
        head.mark("pinned")
    for day, (cell, date, value) in enumerate(
        zip(cells, ward.dates, roster[position], strict=True)
    ):
        if value != OFF:
            cell.text = ward.code_of(value)
            if day in context.leave:
                cell.mark("over-leave")
        elif day in context.leave:
            cell.text = LEAVE_CODE
        if day in context.unemployed:
            cell.mark("away", "Not employed on this day.")
        if pins.hold(nurse.id, date):
            cell.mark("pinned")
    for outcome in totals.outcomes:
        if outcome.granted:
            cells[ward.day_of(outcome.request.date)].notes.append(f"{outcome.wording}: granted.")
    is_supernumerary = len(context.supernumerary) == ward.days
    return NurseLine(position, totals, head, cells, is_supernumerary, opens_grade)


def _cover(scorer: CachingScorer, roster: Roster) -> list[CoverLine]:
    ward = scorer.ward
    lines: dict[tuple[int, str], CoverLine] = {}
    for demand in ward.cover_demands:
        key, shift = (demand.shift, demand.group), ward.shifts[demand.shift - 1]
        if key not in lines:
            label = title(ward, shift.code, demand.group)
            lines[key] = CoverLine(label, shift.code, demand.group, [Cell() for _ in ward.dates])
        cell, on_duty = lines[key].cells[demand.day], ward.on_duty(demand, roster)
        for breach in scorer.demand_breaches(demand, on_duty):
            cell.add(breach)
        if not cell.notes:
            when = day_name(ward.dates[demand.day])
            cell.notes.append(f"{when}: {on_duty} on duty, and {demand.minimum} needed.")
        short = demand.minimum - on_duty
        cell.text = f"\N{MINUS SIGN}{short}" if short > 0 else str(on_duty)
    return [lines[key] for key in sorted(lines)]
