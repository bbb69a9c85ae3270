"""All that an installation holds and shows, for comparing before with after."""

import gzip
import io
import json
import re
import zipfile
from contextlib import closing, contextmanager
from pathlib import Path

from fastapi.routing import iter_route_contexts
from fastapi.testclient import TestClient
from packaging.version import Version
from pydantic_core import to_jsonable_python
from pypdf import PdfReader

from app.core.database import Database
from app.core.settings import Settings
from app.models.schema import metadata
from app.ops.backups.backup import back_up
from app.ops.backups.restore import restore
from app.web.main import SIGNED_IN_ONLY, create_app
from tests.app.site import MONDAY, PASSWORD, Site

RELEASES = sorted(
    (file.parent for file in Path(__file__).parent.glob("*/ward.json")),
    key=lambda folder: Version(folder.name),
)


def address(folder, url=None):
    return Settings(data_dir=folder, database_url=url).database()


@contextmanager
def installation(folder, url=None):
    """The web app on a database that is migrated already."""
    settings = Settings(data_dir=folder, database_url=url, broker_url=None, public_url=None)
    app = create_app(settings)
    with closing(Database(settings.database())) as database, TestClient(app):
        yield Site(app, database)


def signed_in(site, email):
    person = site.stranger()
    assert person.submit("/sign-in", email=email, password=PASSWORD).path != "/sign-in"
    return person


def backup_of(url):
    file = io.BytesIO()
    back_up(url, file)
    return file.getvalue()


def restore_into(url, backup):
    restore(url, io.BufferedReader(io.BytesIO(backup)))


def lines_in(backup):
    return [json.loads(line) for line in gzip.decompress(backup).splitlines()]


def rows_in(backup):
    """By table, each row as a dict."""
    tables = {}
    for line in lines_in(backup)[1:-1]:
        if isinstance(line, dict):
            columns, rows = line["columns"], tables.setdefault(line["table"], [])
        else:
            rows.append(dict(zip(columns, line, strict=True)))
    return tables


def holds(new, old):
    """Whether `new` has all that `old` had. It may have gained fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        new = {str(name): value for name, value in new.items()}  # JSON has no other keys.
        return all(name in new and holds(new[name], value) for name, value in old.items())
    if isinstance(old, list) and isinstance(new, list | tuple):
        return len(new) == len(old) and all(map(holds, new, old))
    if isinstance(new, frozenset):
        return sorted(to_jsonable_python(new)) == sorted(old)
    return to_jsonable_python(new) == old


NEEDS_A_ROW = {"/swaps/": "swaps", "/what-ifs/": "what_ifs"}


def ward_pages(monday=MONDAY, tables=metadata.tables):
    """The address of every page and download about the first ward, period, nurse and so on.

    Those that need a row of some table are left out unless `tables` has it.
    """
    routes = [route for module in SIGNED_IN_ONLY for route in module.router.routes]
    templates = [route.path for route in iter_route_contexts(routes) if "GET" in route.methods]
    paths = {path.replace("{run_id}/repair", "2/repair") for path in templates}
    paths = {re.sub(r"{\w+_id}", "1", path).format(position=0, date=monday) for path in paths}
    more = {"/versions/2", "/versions/2/ward.json", "/runs/3", "/runs/3/ward.json", "/rosters/2"}
    # The PDF is slow, and as a version's is. A ward from 0.1.0 has no set of dates.
    paths = (paths | more) - {"/rosters/1/roster.pdf", "/wards/1/dates/0"}
    lacking = tuple(start for start, table in NEEDS_A_ROW.items() if table not in tables)
    return sorted(path for path in paths if not path.startswith(lacking))


def shown_to(person, paths):
    """By address, the status and the words, less what differs from one visit to the next."""
    answers = {path: person.client.get(f"{path}?shift=E&kind=min_rest") for path in paths}
    return {path: (each.status_code, _words(each)) for path, each in answers.items()}


def _words(answer):
    if answer.content.startswith(b"%PDF"):
        return "\n".join(
            page.extract_text() for page in PdfReader(io.BytesIO(answer.content)).pages
        )
    if answer.content.startswith(b"PK"):
        book = zipfile.ZipFile(io.BytesIO(answer.content))
        return "\n".join(book.read(n).decode() for n in book.namelist() if n.startswith("xl/"))
    return re.sub(
        r'"made_at": ".*?"|name="(csrf.token|form_id)" (value|content)=".*?"', "", answer.text
    )
