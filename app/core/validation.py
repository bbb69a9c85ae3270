"""Checks what users type, and turns pydantic's errors into refusals that a nurse can read."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from app.core.errors import WHOLE_FORM, Refusal

Shape = TypeVar("Shape", bound=BaseModel)

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f]")
_MESSAGES = {
    "missing": "Fill this in.",
    "extra_forbidden": "There is no such field.",
    "string_too_short": "Use at least {min_length} characters.",
    "string_too_long": "Use at most {max_length} characters.",
    "too_short": "Choose at least {min_length}.",
    "int_parsing": "Enter a whole number.",
    "float_parsing": "Enter a number.",
    "finite_number": "Enter a number.",
    "greater_than": "Enter more than {gt}.",
    "greater_than_equal": "Enter {ge} or more.",
    "less_than": "Enter less than {lt}.",
    "less_than_equal": "Enter {le} or less.",
    "date_from_datetime_parsing": "Enter a real date.",
    "date_from_datetime_inexact": "Enter a real date.",
    "time_parsing": "Enter a time such as 07:30.",
    "enum": "Choose one from the list.",
    "literal_error": "Choose one from the list.",
}


def validated(shape: type[Shape], data: Mapping[str, Any]) -> Shape:
    """Build `shape`, or refuse in plain words beside each field that is wrong."""
    try:
        return shape.model_validate(data)
    except ValidationError as error:
        reasons = {
            str(fault["loc"][0]) if fault["loc"] else WHOLE_FORM: in_plain_words(fault)
            for fault in error.errors()
        }
        raise Refusal(**reasons) from None


def from_json(shape: type[Shape], text: str) -> Shape:
    """Read a value that a page put in a hidden field."""
    try:
        return shape.model_validate_json(text)
    except ValidationError:
        raise Refusal("That form is damaged. Reload the page and try again.") from None


def in_plain_words(error: ErrorDetails) -> str:
    context = {name: str(value).removesuffix(".0") for name, value in error.get("ctx", {}).items()}
    words = _MESSAGES.get(error["type"])
    text = words.format(**context) if words else context.get("error", error["msg"])
    return f"{text[0].upper()}{text[1:].rstrip('.')}."


def cleaned(text: str) -> str:
    """Trim text, and put spaces in place of its control characters."""
    return _CONTROL_CHARACTERS.sub(" ", text).strip()
