"""Matches the names in a sheet to the ward's nurses."""

from collections.abc import Callable, Mapping, Sequence

from solvers.errors import InputError
from solvers.formats.faults import quoted
from solvers.formats.sheets.spelling import folded, tidy, words
from solvers.model.nurses import Nurse


def in_any_order(name: str) -> str:
    """The same for “Doyle, Siobhán” and “siobhan doyle”."""
    return " ".join(sorted(words(name))) or name


_LIKENESSES: tuple[Callable[[str], str], ...] = (str, tidy, folded, in_any_order)


class Names:
    def __init__(self, nurses: Sequence[Nurse], aliases: Mapping[str, str]) -> None:
        self._by_likeness: list[dict[str, list[Nurse]]] = [{} for _ in _LIKENESSES]
        for likeness, known in zip(_LIKENESSES, self._by_likeness, strict=True):
            for nurse in nurses:
                known.setdefault(likeness(nurse.name), []).append(nurse)
        self._aliases = {folded(written): name for written, name in aliases.items()}
        for name in filter(None, aliases.values()):
            if not self._closest(name):
                raise InputError(f"{quoted(name)} is not one of the nurses.")

    def is_hinted(self, written: str) -> bool:
        return folded(written) in self._aliases

    def is_skipped(self, written: str) -> bool:
        return self._aliases.get(folded(written)) == ""

    def matching(self, written: str) -> list[Nurse]:
        """The nurses whom the name fits best: one, unless it is unknown or ambiguous."""
        return self._closest(self._aliases.get(folded(written), written))

    def _closest(self, name: str) -> list[Nurse]:
        for likeness, known in zip(_LIKENESSES, self._by_likeness, strict=True):
            if name and (nurses := known.get(likeness(name))):
                return nurses
        return []
