"""The errors that a user can cause, each with a message fit to show them."""


class InputError(ValueError):
    """A file, form or option cannot be used. The message names the cause."""


class TooComplexError(InputError):
    """A nurse's rules would take more memory to search than we allow."""
