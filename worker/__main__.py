"""`python -m worker` runs one worker. Start as many as you like."""

import sys

from app.settings import read_settings
from solvers.errors import InputError
from worker.start import start

try:
    start(read_settings())
except InputError as error:
    print(error, file=sys.stderr)
    sys.exit(2)
