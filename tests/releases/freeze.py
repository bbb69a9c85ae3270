"""Freezes what this release stores, for every later one to open: python -m tests.releases.freeze"""

import tomllib
from inspect import get_annotations
from pathlib import Path

from pydantic import BaseModel

from solvers.formats.ward_file import write_ward_file
from solvers.rules import RULE_CLASSES
from tests.app.servers import PROJECT
from tests.releases.lived_in import sample
from tests.releases.whole_ward import whole_ward


def freeze():
    version = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]["version"]
    files = {"ward.json": _ward_file(), "backup.jsonl.gz": sample().backup}
    folder = Path(__file__).parent / version
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
        print(folder / name)


def _ward_file():
    ward = whole_ward()
    missing = RULE_CLASSES.keys() - {rule.kind for rule in ward.rules}
    fields = set(_fields_in(ward))
    missing |= {name for name, _ in fields} - {name for name, is_set in fields if is_set}
    assert not missing, f"whole_ward() must use {sorted(missing)}"
    return write_ward_file(ward)


def _fields_in(value):
    """Each field, under the first class to have it, and whether it is at other than its default."""
    if isinstance(value, tuple):
        for item in value:
            yield from _fields_in(item)
    elif isinstance(value, BaseModel):
        for name, field in type(value).model_fields.items():
            owners = [c for c in type(value).__mro__ if name in get_annotations(c)]
            if name != "kind":
                yield f"{owners[-1].__name__}.{name}", getattr(value, name) != field.default
            yield from _fields_in(getattr(value, name))


if __name__ == "__main__":
    freeze()
