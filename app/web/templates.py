"""The Jinja environment."""

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from app.core import wording
from app.core.bundled import bundled_folder
from app.core.validation import cleaned
from app.messages.wording import SWAP_STATES, cell_label, swapped
from app.models.requests import ABSENCE_KINDS
from app.runs.scoreboard import finder, task_title
from app.wards import balances
from app.wards.agreements import next_dates
from app.wards.colours import colours
from app.web.urls import url
from solvers.rules.agreements import sentences
from solvers.wording import counted, day_name, hours, listed

templates = Environment(
    loader=FileSystemLoader(bundled_folder("templates")),
    autoescape=True,
    auto_reload=False,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
templates.globals.update(url=url, absence_kinds=ABSENCE_KINDS)
templates.filters.update(
    balance=balances.in_words,
    cell_label=lambda code, setup: cell_label(setup, code),
    cleaned=cleaned,
    counted=counted,
    day=day_name,
    duration=wording.duration,
    figure=wording.figure,
    finder=finder,
    full_date=wording.full_date,
    hours=hours,
    in_hours=balances.in_hours,
    listed=listed,
    moment=wording.moment,
    next_dates=next_dates,
    sentences=lambda cycle, setup: sentences(setup, cycle),
    percent=wording.percent,
    swap_state=SWAP_STATES.get,
    swapped=lambda cell, setup: swapped(setup, cell),
    task_title=task_title,
    span=wording.span,
    colours=colours,
)
