"""The named measures of a roster. Lower is better in each."""

from pydantic import Field

from solvers.model.frozen import Frozen, Name, Weight


class Objective(Frozen):
    key: str = Field(pattern=r"^[a-z][a-z0-9_]*$", max_length=40)
    label: Name = Field(description="What it counts: “Gaps in cover”")
    strength: str = Field(default="", description="The name of a roster good at it: “Best cover”")
    weight: Weight = Field(default=1, description="Its part in the single, weighted cost")
    essential: bool = Field(
        default=False, description="Never traded: only the rosters best at it are compared"
    )
