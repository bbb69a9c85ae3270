"""Asking for leave and deciding it, as the pages' forms do."""

import datetime as dt

from tests.app.site import day


def _date(given):
    return str(given if isinstance(given, dt.date | str) else day(given))


def book(person, first, last=None, nurse=1, **more):
    """Each day is a date, or a number of days from the small ward's Monday."""
    dates = {"first": _date(first), "last": _date(first if last is None else last)}
    return person.post(f"/nurses/{nurse}/leave", **dates, **more)


def decide(manager, first, last=None, nurse=1, approval="approved", **more):
    dates = {"first": _date(first), "last": _date(first if last is None else last)}
    return manager.post("/wards/1/leave", nurse_id=nurse, approval=approval, **dates, **more)
