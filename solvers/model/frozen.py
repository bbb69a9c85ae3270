"""The base of everything that a ward file holds."""

from collections.abc import Generator
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from solvers.model.sizes import MAX_NAMES, at_most

Name = Annotated[str, StringConstraints(min_length=1, max_length=120)]
Names = Annotated[tuple[Name, ...], at_most(MAX_NAMES)]
MAX_WEIGHT = 1e9
Weight = Annotated[float, Field(ge=0, le=MAX_WEIGHT)]


class Frozen(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True
    )

    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        """Yield the fields. Pydantic's own method would add whichever properties are cached."""
        return ((name, getattr(self, name)) for name in type(self).model_fields)

    def replace(self, **changes: Any) -> Self:
        """Return a changed copy. Unlike `model_copy`, it is validated and has no cached values."""
        return type(self)(**dict(self) | changes)
