"""What the text in a cell of a grid means."""

import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from solvers.errors import InputError
from solvers.formats.faults import quoted
from solvers.formats.sheets.spelling import folded, squeezed, tidy
from solvers.model.requests import Request, RequestKind
from solvers.model.shifts import LEAVE_CODE, OFF_CODE
from solvers.setup import Setup


@dataclass(frozen=True, slots=True)
class Wish:
    """A request without its nurse and date."""

    kind: RequestKind
    shift: str | None = None
    start: dt.time | None = None
    end: dt.time | None = None
    important: bool = False


Meaning = tuple[Wish, ...]

_USUAL_WORDS: dict[str, RequestKind] = {
    **dict.fromkeys(("o", "off", "do", "dayoff", "rd", "rest", "restday", "free"), "off"),
    **dict.fromkeys(("al", "leave", "annualleave", "hol", "holiday", "vacation"), "leave"),
    **dict.fromkeys(("work", "anyshift"), "work"),
}
_CLOCK = r"([0-9]{1,2})(?:[:.]?([0-9]{2}))? ?([ap]m)?"
_HOURS = re.compile(rf"{_CLOCK} ?(?:-|to) ?{_CLOCK}")


class Codes:
    """The caller's own codes come first, then the ward's shifts, then words that most wards use."""

    def __init__(self, setup: Setup, own: Mapping[str, str]) -> None:
        self._setup = setup
        self._exact = {tidy(shift.code): shift.code for shift in setup.shifts}
        self._alike: dict[str, set[str]] = {}
        for shift in setup.shifts:
            name = squeezed(shift.name)
            plurals = (f"{name}s", f"{name[:-1]}ies", f"{name}shift") if name else ()
            for spelling in filter(None, (squeezed(shift.code), name, *plurals)):
                self._alike.setdefault(spelling, set()).add(shift.code)

        # The caller's meanings are in our codes, so they are read before any of theirs apply.
        self._own: dict[str, Meaning] = {}
        meanings = {tidy(code): self._defined(code, meaning) for code, meaning in own.items()}
        self._own = {folded(code): meaning for code, meaning in meanings.items()} | meanings
        self._seen: dict[str, Meaning | None] = {}

    def _defined(self, code: str, text: str) -> Meaning:
        if (meaning := self._read(tidy(text))) is None:
            raise InputError(
                f"{quoted(code)} is said to mean {quoted(text)}, which is not a shift of the "
                "ward, OFF, AL, “not” and a shift, or hours such as 09:00-17:00."
            )
        return meaning

    def meaning(self, text: str) -> Meaning | None:
        if text not in self._seen:
            self._seen[text] = self._read(text)
        return self._seen[text]

    def write(self, wishes: Meaning | tuple[Request, ...]) -> str:
        """In our own codes, which `meaning` reads back."""
        off = OFF_CODE if "off" in self._alike else "OFF"

        def write(wish: Wish | Request) -> str:
            if wish.kind == "hours":
                return f"{wish.start:%H:%M}-{wish.end:%H:%M}"
            plain = {"off": off, "leave": LEAVE_CODE, "work": "any shift"}
            return plain.get(wish.kind) or f"{'not ' * (wish.kind == 'not_shift')}{wish.shift}"

        return "; ".join(write(wish) + "!" * wish.important for wish in wishes)

    def _read(self, text: str) -> Meaning | None:
        if (whole := self._single(text)) is not None:
            return whole
        wishes: list[Wish] = []
        for part in map(str.strip, text.split(";")):
            meaning, important = self._single(part), False
            if meaning is None and part.strip("!* "):
                meaning, important = self._single(part.strip("!* ")), True
            if meaning is None:
                return None
            wishes += [replace(wish, important=wish.important or important) for wish in meaning]
        return tuple(wishes)

    def _single(self, text: str) -> Meaning | None:
        for key in (text, folded(text)):
            if key in self._own and (key == text or text not in self._exact):
                return self._own[key]
        if not text:
            return ()
        if text in self._exact:
            return (Wish("shift", self._exact[text]),)
        if folded(text) == OFF_CODE or text == LEAVE_CODE:
            return (Wish("leave" if text == LEAVE_CODE else "off"),)
        return self._hours(text) or self._either(text) or self._word(text) or self._refusal(text)

    def _word(self, text: str) -> Meaning | None:
        # A question mark, a bracket or a plus sign changes the sense, so is not passed over.
        if not re.fullmatch(r"\w[\w ./-]*", text):
            return None
        if shifts := self._alike.get(squeezed(text)):
            return (Wish("shift", min(shifts)),) if len(shifts) == 1 else None
        kind = _USUAL_WORDS.get(squeezed(text))
        return (Wish(kind),) if kind else None

    def _shifts(self, text: str) -> list[str]:
        """The shifts of a list such as `E/L`; none unless all its parts are shifts."""
        parts = [text] if text in self._exact else re.split(r"(?i)/|,| n?or ", text)
        codes = []
        for part in map(str.strip, parts):
            known = self._own.get(part) or self._own.get(folded(part))
            exact = (Wish("shift", self._exact[part]),) if part in self._exact else None
            match known or exact or self._word(part):
                case (Wish("shift", str(code)),):
                    codes.append(code)
                case _:
                    return []
        return list(dict.fromkeys(codes))

    def _refusal(self, text: str) -> Meaning | None:
        match = re.fullmatch(r"(?i)not? (.+)", text)
        shifts = self._shifts(match[1]) if match else []
        return tuple(Wish("not_shift", code) for code in shifts) or None

    def _either(self, text: str) -> Meaning | None:
        """“E or L” rules out the other shifts. `E/L` is the same, unless one shift covers both."""
        if len(codes := self._shifts(text)) < 2:
            return None
        shifts = [shift for shift in self._setup.shifts if not shift.duty]
        if " or " not in folded(text) and any(set(codes) == set(s.also_covers) for s in shifts):
            return None
        others = tuple(Wish("not_shift", shift.code) for shift in shifts if shift.code not in codes)
        return others or (Wish("work"),)

    def _hours(self, text: str) -> Meaning | None:
        if not (match := _HOURS.fullmatch(folded(text))):
            return None
        start, end = _minutes(*match.groups()[:3]), _minutes(*match.groups()[3:])
        if start is None or end is None:
            return None
        # `9-5` and `1-9` are on the twelve-hour clock, and by day.
        casual = all(hour[0] != "0" and int(hour) <= 12 for hour in (match[1], match[4]))
        casual &= not re.fullmatch(r"..:..-..:..", match[0])
        if casual and not match[3] and start < 6 * 60:
            start += 12 * 60
        if casual and not match[6] and end <= start < end + 12 * 60 and match[3] != "pm":
            end += 12 * 60
        begins, ends = (dt.time(*divmod(minutes % (24 * 60), 60)) for minutes in (start, end))
        return (Wish("hours", start=begins, end=ends),)


def _minutes(hour: str, minute: str | None, half: str | None) -> int | None:
    if int(hour) > (12 if half else 24) or int(minute or 0) > 59:
        return None
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    return 60 * hours + int(minute or 0)
