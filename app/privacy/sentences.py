"""What is known of stored sentences: where they put a name, and which words only look like one."""

import calendar
import re

from solvers.rules import RULE_CLASSES

_DAY = r"[A-Z][a-z]{2} \d{1,2} [A-Z][a-z]{2}"
_OPENING = r"(?:^|(?<=[.:] ))"

APPOINTMENT = r"^(?:Made|Removed) {name} (?:as )?a manager\.$"
PLACES_FOR_A_NAME = (
    APPOINTMENT,
    r"^(?:Added|Removed) the nurse {name}\.$",
    r"^Changed the nurse {name}: ",
    r": name from {name} to ",
    r": name from .+ to {name}(?:;|\.$)",
    r"^Marked {name} as having left",
    r"^Added {name} as bank staff",
    r" link (?:for|of) {name}\.$",
    r"^\w+ (?:an opening balance|a write-off) of [^:]+ for {name}, from ",
    r"^Entered for {name} on ",
    r"^\w+ leave for {name}: ",
    r"^An agreement for {name}: ",
    r"^Reset the second factor of {name}[.,]",
    rf"the leave of {{name}} on {_DAY}",
    rf"{_OPENING}(?:Pinned|Unpinned) {{name}}(?:, {_DAY})?\.$",
    rf"{_OPENING}{{name}}(?:, {_DAY}: | is (?:absent|on leave on|in charge of) )",
    r"fixed shifts of {name} (?:cannot|were) ",
    r"The rules for {name} allow ",
)
"""Here even a nurse called E, or Early, is known from a shift."""

RENAMING = re.compile(r"Changed the nurse (?P<new>.+): name from (?P<old>.+) to (?P=new)(;|\.$)")
REMOVAL = re.compile(r"Removed the nurse (?P<name>.+)\.$")
KEYS_OF_A_RULE = re.compile(r"(?<=[:;] nurses from )[^;]*")
PLACE_FOR_A_KEY = r"(?:^|, | and | to ){name}(?=, | and | to |\.?$)"

_MONTH = "|".join([*calendar.month_name[1:], *calendar.month_abbr[1:]])
_WEEKDAY = "|".join([*calendar.day_name, *calendar.day_abbr])
DATE = re.compile(
    rf"\b(?:\d{{1,2}}(?:st|nd|rd|th)?(?: of)?|in|since) (?:{_MONTH})\b(?!['\u2019]s)"
    rf"|\b(?:{_MONTH}|{_WEEKDAY})(?= (?:\d|minimum|none))"
    rf"|\bon (?:{_WEEKDAY})\b"
)

OUR_TERMS = frozenset(
    {
        *("AL", "Bank", "Day off", "Draft", "Full time", "Leave", "Part time", "The", "No", "At"),
        *("Agency", "Former", "Manager", "Nurse", "Sister", "Staff", "Student"),
        *(rule.title for rule in RULE_CLASSES.values()),
    }
)
"""Words that a ward or its log uses of everyone, though one may be part of someone's name."""

ALSO_WORDS = frozenset(
    re.findall(
        r"\w+",
        """bill can case chase dawn day days early faith field free good grace grant green hall hard
        hope house joy key king late law link long love low man march mark max may min new night
        nights page park patience price rest rose short small summer ward week weeks will young""",
    )
)
"""Names that are taken for the ordinary word when they are written in lower case."""
