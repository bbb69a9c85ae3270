"""Hashing and checking passwords. Either takes a good part of a second, so hold no lock."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Annotated

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from pydantic import Field

from app.core.tokens import new_token

NewPassword = Annotated[str, Field(min_length=10, max_length=200)]

AT_ONCE = 2
"""Each hash takes 64 MB."""
NICENESS = 10


def _give_way_to_pages() -> None:
    if sys.platform == "linux":  # Elsewhere this would slow the whole process.
        os.nice(NICENESS)


_hasher = PasswordHasher()
_threads = ThreadPoolExecutor(AT_ONCE, "passwords", _give_way_to_pages)


def hash_of(password: str) -> str:
    return _threads.submit(_hasher.hash, password).result()


def verified(stored: str, password: str) -> str | None:
    """Check a password against its hash. If it matches, return the hash to keep from now on.

    With no hash it takes just as long, so that the time tells nothing about an account.
    """
    try:
        _threads.submit(_hasher.verify, stored or _decoy_hash(), password).result()
    except (VerificationError, InvalidHashError):
        return None
    return hash_of(password) if _hasher.check_needs_rehash(stored) else stored


@cache
def _decoy_hash() -> str:
    return hash_of(new_token())
