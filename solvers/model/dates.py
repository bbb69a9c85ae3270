"""Named sets of dates, which rules and cover can be limited to."""

import datetime as dt
from functools import lru_cache
from typing import Annotated, Self

from pydantic import Field, model_validator

from solvers.model.frozen import Frozen, Name
from solvers.model.sizes import MAX_DATES, at_most

PUBLIC_HOLIDAYS = "Public holidays"
"""A set that every ward has. A listed set of this name adds to the country's own dates."""


class DateSet(Frozen):
    name: Name
    dates: Annotated[tuple[dt.date, ...], at_most(MAX_DATES)] = ()


class Holidays(Frozen):
    """Whose public holidays a ward keeps, by ISO 3166 codes such as GB and SCT."""

    country: str = Field(min_length=2, max_length=3)
    region: str = Field(default="", max_length=60)

    @model_validator(mode="after")
    def _is_known(self) -> Self:
        try:
            self.in_year(2027)
        except NotImplementedError:
            place = f"{self.country}-{self.region}" if self.region else self.country
            raise ValueError(f"the public holidays of “{place}” are not known") from None
        return self

    def in_year(self, year: int) -> dict[dt.date, str]:
        """Each holiday's name, by date."""
        return _holidays(self.country.upper(), self.region, year)

    def is_substitute(self, date: dt.date) -> bool:
        """Whether a date only stands in for a holiday that falls at a weekend."""
        own_days = _holidays(self.country.upper(), self.region, date.year, observed=False)
        return date in self.in_year(date.year) and date not in own_days


@lru_cache(maxsize=256)
def _holidays(country: str, region: str, year: int, observed: bool = True) -> dict[dt.date, str]:
    import holidays  # Here, so that a ward with no holidays does not wait for it.

    if not country.isalpha():
        raise NotImplementedError
    return dict(
        holidays.country_holidays(
            country, region or None, year, observed=observed, language="en_US"
        )
    )
