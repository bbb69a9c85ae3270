"""Asking for swaps and offering shifts, as the pages' forms do."""

import html
import re
from datetime import timedelta

from sqlalchemy import select

from app.core.clock import now
from app.messages import wording
from app.models.messages import MessageRow
from app.models.swaps import SwapPartRow, SwapRow
from app.models.versions import VersionRow
from app.swaps.ways import Way
from tests.app.site import day


def ways(page):
    return [html.unescape(way) for way in re.findall(r'name="way" value="(.*?)"', page.html)]


def way(*parts):
    """Each part is a nurse's id and then cells, such as (1, "0E-") for Monday's early given up."""
    return Way(
        parts=[
            {
                "nurse_id": nurse,
                "cells": [
                    {"date": day(int(d)), "before": old, "after": new} for d, old, new in cells
                ],
            }
            for nurse, *cells in parts
        ]
    ).model_dump_json()


ANNS_MONDAY_TO_CY = way((1, "0E-"), (3, "0-E"))


def ask(nurse, asked=ANNS_MONDAY_TO_CY, period=1):
    return nurse.post(f"/periods/{period}/swaps", way=asked)


def add_a_swap(db, period, giver, taker, status="asked"):
    """Of Monday's early, between two nurses who need have no account. Returns its id."""
    parts = Way.model_validate_json(way((giver, "0E-"), (taker, "0-E"))).parts
    swap = SwapRow(period_id=period, asker_id=giver, status=status, created_at=now())
    swap.lapses_at = now() + timedelta(1)
    swap.parts = [
        SwapPartRow(**dict(part), accepts=part.nurse_id == giver or status == "agreed" or None)
        for part in parts
    ]
    db.add(swap)
    db.flush()
    return swap.id


def offer(manager, number, code, **more):
    return manager.submit("/periods/1/open-shifts", date=str(day(number)), code=code, **more)


def in_force(site):
    """The number of the latest version, and its lines."""
    with site.database.reading() as db:
        version = db.scalar(select(VersionRow).order_by(VersionRow.id.desc()))
        return version.number, *map("".join, version.problem.write_lines(version.cells).values())


def told(site, *kinds):
    """Each message of some kinds, as its reader's name and all its words."""
    with site.database.reading() as db:
        messages = db.scalars(select(MessageRow).where(MessageRow.kind.in_(kinds)).order_by("id"))
        worded = [(each.user.name, wording.of_message(each)) for each in messages]
    return [(name, " ".join([words.subject, *words.lines])) for name, words in worded]
