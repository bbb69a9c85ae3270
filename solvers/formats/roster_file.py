"""Reads a roster in any of its formats, told apart by content."""

import re

from solvers.formats.problem import glimpse
from solvers.formats.roster_json import read_roster_json
from solvers.formats.roster_xml import read_roster_xml
from solvers.formats.sheets.reading import Hints, Reading, Report
from solvers.formats.sheets.rosters import read_roster
from solvers.model.shifts import Roster
from solvers.ward import Ward


def read_roster_file(ward: Ward, data: bytes, hints: Hints | None = None) -> Reading[Roster]:
    text = glimpse(data)
    if re.match(r'\{|\[\s*[\[\]{"]', text):
        return Reading(read_roster_json(ward, data), Report())
    if text.startswith(("<?", "<!", "<Roster", "<SchedulingPeriod")):
        return Reading(read_roster_xml(ward, data), Report())
    return read_roster(data, ward, hints)
