"""A roster laid out as nurses by days, with totals beside it and cover under it."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

from app.setup.tones import tones
from solvers.model.nurses import Nurse
from solvers.model.shifts import LEAVE_CODE, OFF_CODE, Roster
from solvers.scoring import Breach, Score, Scorer
from solvers.ward import Ward


@dataclass(frozen=True)
class Cell:
    date: dt.date
    code: str
    tone: str
    refusal: str
    """Why it is not as the nurse asked, if it is not."""


@dataclass(frozen=True)
class NurseLine:
    nurse: Nurse
    cells: list[Cell]
    minutes: int
    nights: int


@dataclass(frozen=True)
class Headcount:
    on_duty: int
    short: int


@dataclass(frozen=True)
class Grid:
    score: Score
    lines: list[NurseLine]
    cover: dict[str, dict[int, Headcount]]
    """By the name of a shift and group, then by day."""


def grid_of(ward: Ward, roster: Roster) -> Grid:
    scorer = Scorer(ward)
    score = scorer.score(roster)
    return Grid(score, _lines(ward, roster, score.breaches), _cover(scorer, roster))


def _lines(ward: Ward, roster: Roster, breaches: tuple[Breach, ...]) -> list[NurseLine]:
    cell_tones = tones(ward) | {OFF_CODE: "none", LEAVE_CODE: "leave"}
    refusals = {(b.nurse, b.dates[0]): b.message for b in breaches if b.kind == "request"}
    codes = ward.write_lines(roster)
    return [
        NurseLine(
            nurse,
            [
                Cell(date, code, cell_tones[code], refusals.get((nurse.name, date), ""))
                for date, code in zip(ward.dates, codes[nurse.name], strict=True)
            ],
            minutes=sum(ward.shifts[value - 1].minutes for value in line if value),
            nights=sum(value in ward.nights for value in line),
        )
        for nurse, line in zip(ward.nurses, roster, strict=True)
    ]


def _cover(scorer: Scorer, roster: Roster) -> dict[str, dict[int, Headcount]]:
    ward = scorer.ward
    rows: defaultdict[str, dict[int, Headcount]] = defaultdict(dict)
    for demand in sorted(ward.cover_demands, key=lambda demand: demand.shift):
        on_duty = scorer.on_duty(demand, roster)
        name = f"{ward.label_of(demand.shift)}: {demand.group or 'all staff'}"
        rows[name][demand.day] = Headcount(on_duty, max(0, demand.minimum - on_duty))
    return dict(rows)
