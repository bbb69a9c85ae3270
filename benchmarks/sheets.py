"""Times reading and writing a usual ward's sheets and ten times that, and refusing huge files.

python -m benchmarks.sheets
"""

import datetime as dt
import io
import time
import zipfile
from collections.abc import Callable
from functools import partial
from random import Random
from statistics import median

from xlsxwriter import Workbook

from solvers.errors import InputError
from solvers.formats.exports.excel import write_roster_excel
from solvers.formats.exports.pdf import write_roster_pdf
from solvers.formats.exports.templates import write_template
from solvers.formats.roster_csv import write_roster_csv
from solvers.formats.sheets.requests import read_requests
from solvers.formats.sheets.rosters import read_roster
from solvers.formats.sheets.staff import read_staff
from solvers.model.nurses import Nurse
from solvers.presets import PRESETS
from solvers.ward import Ward

USUAL_NURSES, DAYS, REPEATS = 30, 28, 5

Job = Callable[[], object]


def ward_of(nurses: int) -> Ward:
    staff = [Nurse(name=f"Nurse {number}", grade="RN") for number in range(nurses)]
    return Ward.of(PRESETS["uk-ward"].setup, start=dt.date(2027, 3, 1), days=DAYS, nurses=staff)


def jobs(ward: Ward) -> dict[str, Job]:
    random = Random(0)
    roster = tuple(tuple(random.choices([0, 0, 0, 1, 2, 3, 4], k=DAYS)) for _ in ward.nurses)
    as_csv, as_xlsx = write_roster_csv(ward, roster), write_roster_excel(ward, roster)
    template = write_template(ward, ward.start, DAYS, ward.nurses)
    return {
        "read staff, xlsx": lambda: read_staff(template, ward).whole(),
        "read requests, CSV": lambda: read_requests(as_csv, ward).whole(),
        "read a roster, CSV": lambda: read_roster(as_csv, ward).whole(),
        "read a roster, xlsx": lambda: read_roster(as_xlsx, ward).whole(),
        "write Excel": lambda: write_roster_excel(ward, roster),
        "write PDF": lambda: write_roster_pdf(ward, roster),
    }


def oversized_files() -> dict[str, bytes]:
    bomb, sparse = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 200 * 2**20)
    with Workbook(sparse) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", "Name")
        sheet.write("XFD1048576", "Far away")
    return {
        "11 MB of CSV": b"a,b\n" * (11 * 2**18),
        "two million rows": b"a,b\n" * 2_000_000,
        "two million columns": b"a," * 2_000_000,
        "200 MB when unpacked": bomb.getvalue(),
        "a cell in Excel's last corner": sparse.getvalue(),
    }


def refuse(data: bytes, ward: Ward) -> None:
    try:
        read_requests(data, ward)
    except InputError:
        return
    raise AssertionError("the file was not refused")


def milliseconds(job: Job) -> float:
    times = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        job()
        times.append(1000 * (time.perf_counter() - began))
    return median(times)


def main() -> None:
    ward = ward_of(USUAL_NURSES)
    usual, tenfold = jobs(ward), jobs(ward_of(10 * USUAL_NURSES))
    print(f"| {DAYS} days | {USUAL_NURSES} nurses, ms | {10 * USUAL_NURSES} nurses, ms | ratio |")
    print("|---|---|---|---|")
    for name in usual:
        small, large = milliseconds(usual[name]), milliseconds(tenfold[name])
        print(f"| {name} | {small:.0f} | {large:.0f} | {large / small:.1f} |")
    print("\n| refused | ms |\n|---|---|")
    for name, data in oversized_files().items():
        print(f"| {name} | {milliseconds(partial(refuse, data, ward)):.0f} |")


if __name__ == "__main__":
    main()
