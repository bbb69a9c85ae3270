"""Opening a form and saving it as it is changes nothing, whatever a ward file has put there."""

import html
import re
from datetime import time
from typing import Literal, get_args, get_origin

import pytest
from sqlalchemy import select

from app.models.accounts import UserRow
from app.models.schema import metadata
from app.wards.wards import create_whole
from solvers.formats.problem import read_problem
from solvers.presets import PRESETS
from solvers.rules import RULE_CLASSES
from tests.app.results import launch, report, result
from tests.app.site import PASSWORD, day, small_ward

ODD_CHOICES = {
    "shifts": ("nights", "-", "e", "L"),
    "nurses": ("Cy\nLee", "Ann"),
    "groups": "sENIORS",
    "objectives": "requests",
}
ODD_FIELDS = {"nurse": "ann", "weeks": 5, "hours": 24.0}
ODD_SHAPES = {
    "patterns": [{"cells": [["-", "e"], ["L"]], "start_weekday": 5}],
    "start": day(1),
    "end": day(3),
    "weekdays": [4, 0],
    "date_set": "public holidays",
    "lines": [{"nurse": "Ann", "codes": ["-", None, "e"]}],
}

ODD_TERMS = [
    {"weekday": 6, "stance": "rather", "shifts": ["SD", "long days", "e"], "week": 1},
    {"weekday": 6, "stance": "rather", "shifts": ["e", "SD", "long days"]},
    {"weekday": 0, "stance": "rather_not", "week": 1},
]
ODD_STANDING = {
    "supernumerary": False,
    "preferences": [{"days": ODD_TERMS, "cycle_start": day(3)}, {}],
    "agreements": [
        {"shifts": ["SD", "nights", "E"], "hours_per_week": 100 / 3, "supernumerary": False},
        {"start": day(1), "end": day(9), "cycle_weeks": 12, "cycle_start": day(2)}
        | {"days": [*ODD_TERMS, *({"weekday": 6, "stance": s} for s in ("never", "always"))]},
    ],
}


def odd_value(name, field):
    """A value that is not the field's default. A field of a new type must be given one here."""
    kinds = set(get_args(field.annotation)) or {field.annotation}
    if name in ODD_SHAPES:
        return ODD_SHAPES[name]
    if name in ODD_FIELDS:
        return ODD_FIELDS[name]
    if field.json_schema_extra:
        return ODD_CHOICES[field.json_schema_extra["choices"]]
    if get_origin(field.annotation) is Literal:
        return get_args(field.annotation)[-1]
    if field.annotation is bool:
        return not field.default
    assert get_origin(field.annotation) is not tuple, f"No control can show “{name}”."
    (value,) = (v for kind, v in ((int, 3), (float, 10 / 3), (str, "A\tb")) if kind in kinds)
    return value


def variants(kind):
    """The rule with every field at an odd value, and with as many as may be left empty."""
    fields = {name: field for name, field in kind.model_fields.items() if name != "kind"}
    odd = {name: odd_value(name, field) for name, field in fields.items()}
    needed = {name: odd[name] for name, field in fields.items() if field.is_required()}
    empty = {name: None for name, f in fields.items() if type(None) in get_args(f.annotation)}
    return [kind(**odd), kind(**needed | empty | {"objective": "coverage"})]


def odd_ward():
    ward = small_ward()
    return ward.replace(
        shifts=[
            ward.shifts[0].replace(start=time(7, 0, 30), minutes=451, also_covers=["e", "E", "L"]),
            ward.shifts[1].replace(name="Late\none"),
            {"code": "e", "minutes": 1},
            {"code": "SD", "minutes": 450, "duty": True},
        ],
        groups=[
            {"name": "Seniors", "tags": ["icu", "rn", "ICU", "a\nb"], "min_hours": 100 / 3},
            {"name": "Short", "under_hours": 1e-7},
        ],
        nurses=[
            {"name": "Ann", "skills": ["z", "ICU", "icu", "a, b"], "hours_per_week": 100 / 3},
            {"name": "ann", "grade": "rn", "contract": "Bank", "start": day(1), "end": day(5)},
            {"name": "Cy\nLee", "grade": "RN", "hours_per_week": 0} | ODD_STANDING,
        ],
        cover=[
            {"shift": "E", "group": "SENIORS", "minimum": 1, "under_minimum_weight": 0.1},
            {"shift": "L", "weekdays": [4, 0], "minimum": 0, "maximum": 0},
            {"shift": "E", "group": "seniors", "weekdays": [6, 5], "preferred": 2},
            {"shift": "E", "date": day(2), "minimum": 2},
            {"shift": "SD", "minimum": 1},
            {
                "shift": "E",
                "group": "seniors",
                "date_set": "CLINICS",
                "weekdays": [1],
                "minimum": 3,
            },
        ],
        date_sets=[{"name": "Clinics", "dates": [day(9), day(1), day(2), day(1)]}],
        holidays={"country": "gbr", "region": "Scotland"},
        grades=["RN", "rn", "a\nb"],
        week_start=6,
        students_are_supernumerary=True,
        rules=[rule for kind in RULE_CLASSES.values() for rule in variants(kind)],
        requests=[],
        friday_night_is_weekend=True,
    )


def stored(site):
    tables = (metadata.tables[name] for name in ("wards", "nurses", "periods", "users"))
    with site.database.reading() as db:
        return [row._asdict() for table in tables for row in db.execute(select(table))]


def store(site, ward):
    with site.database.writing() as db:
        create_whole(db, db.get_one(UserRow, 1), "Odd\nward", ward)


def save_every_form(site, manager, ward, max_nurses=3):
    store(site, ward)
    weeks = re.findall(r'href="([^"]+/cover/[^"]+\?[^"]+)"', manager.get("/wards/1/cover").html)
    paths = [
        *("/wards/1/details", "/periods/1/terms", "/wards/1/leave/settings", "/wards/1/swaps"),
        *("/wards/1/advanced", "/wards/1/grades", "/wards/1/holidays"),
        *(f"/wards/1/dates/{position}" for position in range(len(ward.date_sets))),
        *map(html.unescape, weeks),
        *(
            f"/nurses/{number}/{part}/{position}"
            for number, nurse in enumerate(ward.nurses[:max_nurses], 1)
            for part in ("agreements", "preferences")
            for position in range(len(getattr(nurse, part)))
        ),
        *(f"/nurses/{number + 1}" for number in range(min(max_nurses, len(ward.nurses)))),
        *(
            f"/wards/1/{part}/{position}"
            for part in ("shifts", "groups", "rules", "objectives")
            for position in range(len(getattr(ward, part)))
        ),
    ]
    before = stored(site)
    for path in paths:
        action, fields = manager.get(path).form
        answer = manager.client.post(action, data=fields, follow_redirects=False)
        assert answer.status_code == 303, path
        assert stored(site) == before, path


def test_a_ward_of_odd_values_and_every_kind_of_rule(site, manager):
    save_every_form(site, manager, odd_ward())


@pytest.mark.parametrize("preset", PRESETS)
def test_each_preset(site, manager, preset):
    ward = small_ward().replace(**dict(PRESETS[preset].setup))
    save_every_form(site, manager, ward, max_nurses=0)


def test_a_real_ward(site, manager, shared_data):
    ward = read_problem((shared_data / "ward-87" / "ward.json").read_bytes())
    save_every_form(site, manager, ward)


def test_changing_one_field_keeps_the_days_off_that_a_rule_counts(site, manager):
    store(site, small_ward().replace(rules=[{"kind": "max_in_a_row", "shifts": ["-"]}]))
    assert "Day off" in manager.get("/wards/1/rules/0").text
    manager.submit("/wards/1/rules/0", limit="2")
    (rule,) = site.problem().rules
    assert (rule.limit, rule.shifts) == (2, ("-",))


def test_priorities_and_an_account(site, manager, small):
    launch(manager)
    report(site, 1, result("auto", (0, 2), (2, 0)))

    def save_priorities(**changes):
        fields = manager.get("/runs/1").forms["/runs/1/priorities"]
        return manager.post("/runs/1/priorities", **fields | changes).forms["/runs/1/priorities"]

    saved = save_priorities(promote="requests", most_coverage="0.1234567891", most_requests="0")
    assert save_priorities()["version"] == saved["version"]
    before = stored(site)
    assert manager.submit("/account/details", password=PASSWORD).path == "/account"
    assert stored(site) == before
