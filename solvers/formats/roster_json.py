"""A roster as JSON: the output of `solve --json`, one roster from it, or just the lines."""

from solvers.errors import InputError
from solvers.formats.ward_file import parse_json
from solvers.model.shifts import Roster
from solvers.ward import Ward


def read_roster_json(ward: Ward, data: bytes) -> Roster:
    """Of several rosters, the first, which is the cheapest."""
    content = parse_json(data)
    match content:
        case {"rosters": []}:
            raise InputError("The file's list of rosters is empty.")
        case {"rosters": [{"lines": dict(lines)}, *_]} | {"lines": dict(lines)} | dict(lines):
            if all(map(_is_a_line, lines.values())):
                return ward.read_lines(lines)
    raise InputError(
        'A roster in JSON gives each nurse a list of codes: {"lines": {"Ann": ["E", "-"]}}.'
    )


def _is_a_line(codes: object) -> bool:
    return isinstance(codes, list) and all(isinstance(code, str) for code in codes)
