"""How a service says no."""

WHOLE_FORM = ""


class Refusal(Exception):  # noqa: N818 - an answer, not a fault
    """What was asked cannot be done. Each reason is keyed by the field that it concerns."""

    def __init__(self, message: str = "", /, **by_field: str) -> None:
        self.reasons = {WHOLE_FORM: message, **by_field} if message else by_field
        super().__init__(" ".join(self.reasons.values()))
