"""Shows, previews, saves and removes one of a nurse's agreements or sets of preferences.

A form's version is a fingerprint of its cycle, which finds it again if an earlier one is removed.
"""

from dataclasses import dataclass

from fastapi import Response

from app.accounts import roles
from app.core.errors import Refusal, Stale
from app.core.fingerprint import fingerprint
from app.core.validation import cleaned
from app.models.nurses import NurseRow
from app.wards import agreements
from app.web.access import signed_in
from app.web.context import STALE, RequestContext
from app.web.forms.cycle_forms import CycleForm
from app.web.forms.form import Form
from app.web.forms.positions import ALREADY_GONE
from app.web.urls import url
from solvers.model.agreements import Cycle


@dataclass(frozen=True)
class CycleEditor:
    """A `position` of None stands for a new cycle."""

    context: RequestContext
    nurse: NurseRow
    part: agreements.Part

    def show(self, position: int | None) -> Response:
        stored = self._at(position)
        if position is not None and stored is None and not self.context.form.errors:
            return self.context.redirect(self._back, ALREADY_GONE)
        editing = CycleForm(self.nurse.ward.setup, self.part, stored)
        return self.context.page(
            "nurses/cycle.html",
            editing.initial(),
            ward=self.nurse.ward,
            nurse=self.nurse,
            editing=editing,
            position=position if stored else None,
            version=stored and fingerprint(stored),
            as_manager=self._as_manager,
            back=self._back,
            trial=None,
            is_ending="ending" in self.context.request.query_params,
        )

    def preview(self) -> Response:
        """Word what the form, sent as the query, would save."""
        query = self.context.request.query_params
        form = Form({name: [*map(cleaned, query.getlist(name))] for name in query})
        editing = CycleForm(self.nurse.ward.setup, self.part, None)
        try:
            cycle, lacking = editing.parse(form), ""
        except Refusal as refusal:
            cycle, lacking = None, str(refusal)
        return self.context.page(
            "nurses/cycle_preview.html", editing=editing, cycle=cycle, lacking=lacking
        )

    def save(self, position: int | None) -> Response:
        context, nurse = self.context, self.nurse
        with context.attempt():
            place = len(self._cycles) if position is None else self._position_now(position)
            stored = self._at(place)
            cycle = CycleForm(nurse.ward.setup, self.part, stored).parse(context.form)
            if cycle is not stored:
                agreements.save(context.db, signed_in(context), nurse, self.part, place, cycle)
            return context.redirect(self._back, "Saved, for every roster from now on.")
        return self.show(position)

    def remove(self, position: int) -> Response:
        context = self.context
        with context.attempt():
            place = self._position_now(position)
            agreements.remove(context.db, signed_in(context), self.nurse, self.part, place)
            return context.redirect(self._back, "Removed.")
        return (
            self.show(position)
            if self._at(position)
            else context.redirect(self._back, ALREADY_GONE)
        )

    @property
    def _cycles(self) -> tuple[Cycle, ...]:
        return agreements.cycles_of(self.nurse, self.part)

    @property
    def _as_manager(self) -> bool:
        return roles.manages(self.context.db, signed_in(self.context), self.nurse.ward_id)

    @property
    def _back(self) -> str:
        if self._as_manager:
            return url("nurses.edit_form", nurse_id=self.nurse.id)
        return url("requests.index")

    def _at(self, position: int | None) -> Cycle | None:
        return None if position is None or position >= len(self._cycles) else self._cycles[position]

    def _position_now(self, position: int) -> int:
        seen = self.context.form.value("version")
        alike = [place for place, cycle in enumerate(self._cycles) if fingerprint(cycle) == seen]
        if not alike:
            raise Stale(STALE)
        return position if position in alike else alike[0]
