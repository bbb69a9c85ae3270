"""How functions are compiled, and where the machine code is kept."""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import overload
from numpy.typing import NDArray
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Cells = NDArray[np.int8]
Flags = NDArray[np.bool_]

SHARED_PACKAGES = ("kernels", "lists")


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing.

    Without Numba's runtime there is no reference counting, whose atomic updates to shared arrays
    would cost more than the work itself and make threads wait for each other.
    """
    folder = cache_folder(Path(function.__code__.co_filename).parent)
    shared, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        compiler = numba.njit(
            cache=folder is not None,
            nogil=True,
            error_model="numpy",
            no_cfunc_wrapper=True,
            _nrt=False,
        )
        return cast(Function, compiler(function))
    finally:
        numba.config.CACHE_DIR = shared


def inlined(function: Function) -> Function:
    """A small kernel, merged into its callers so that passing it arrays costs nothing.

    Its entry for Python takes longer to compile than it does, so is made only if Python calls it.
    """
    from_python = kernel(function)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        return from_python(*arguments)

    options = {"_nrt": False, "forceinline": True, "error_model": "numpy"}
    overload(call, jit_options=options, strict=False)(lambda *_: function)
    return cast(Function, call)


@cache
def cache_folder(package: Path) -> Path | None:
    """A writable folder for a package's kernels, or None if there is none.

    Numba does not notice when a callee in another file changes, so the folder is named after every
    file with kernels in the package and in those that others call.
    """
    digest = hashlib.sha256(f"{sys.version} {numba.__version__}".encode())
    called = [Path(__file__).parents[1] / name for name in SHARED_PACKAGES]
    for source in sorted({file for folder in [package, *called] for file in folder.glob("*.py")}):
        if b"kernels.jit import" in (text := source.read_bytes()) or source == Path(__file__):
            digest.update(f"{source} {source.stat().st_mtime}".encode() + text)
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("rotafront"))
    folder = root / f"{package.name}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None
