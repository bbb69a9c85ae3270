"""The month of the Queen's Medical Centre ward that the SEAMO-R paper calls March2001."""

import datetime as dt
from pathlib import Path

from solvers.formats.sheets.requests import read_requests
from solvers.formats.sheets.staff import read_staff
from solvers.presets import PRESETS
from solvers.ward import Ward


def read_qmc(data: Path) -> Ward:
    setup, folder = PRESETS["qmc"].setup, data / "qmc"
    nurses = read_staff((folder / "staff.csv").read_bytes(), setup).whole()
    ward = Ward.of(setup, start=dt.date(2001, 3, 5), days=28, nurses=nurses)
    requests = read_requests((folder / "requests.csv").read_bytes(), ward).whole()
    return ward.replace(requests=requests)
