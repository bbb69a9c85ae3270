"""Shares the compiling of kernels among processes that all run the same code.

A kernel's signature is known only when something calls it, so the work cannot be dealt out ahead.
Instead a process locks each kernel while it compiles it. One that finds a kernel locked goes on as
a *dry run*: it compiles whatever else the code calls, but runs no more kernels, and answers each
call with zeros, or true. It then starts again, and gets further with what the others have cached.

This changes how the whole process calls kernels, so it is only for one that does nothing else.
"""

import fcntl
import itertools
import secrets
import signal
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

from numba.core.bytecode import FunctionIdentity
from numba.core.dispatcher import Dispatcher
from numba.core.registry import CPUDispatcher

from solvers.search.cached_kernels import cache_of

MAX_DRY_CALLS = 2000
MAX_DRY_SECONDS = 10
"""Of processor time without compiling. Zeros may send Python round a loop that never ends."""
MAX_WAIT_SECONDS = 60
"""A lock that is held for so long is ignored: its holder may be suspended, or starved."""
POLL_SECONDS = 0.02


class _LockedError(Exception):
    """Another process is compiling the kernel."""


class _DryRunOverError(Exception):
    """A dry run has gone on for too long."""


def share(jobs: Mapping[str, Callable[[], None]]) -> Iterator[str]:
    """Repeat each job until it has run with no kernel skipped. Yields those that did not fail."""
    sharing, left = _Sharing(), dict(jobs)
    sharing.install()
    while left:
        compiled, skipped = sharing.compiled, None
        for name, job in [*left.items()]:
            succeeded = sharing.run(job)
            if sharing.skipped:
                skipped = skipped or sharing.skipped
                continue
            del left[name]
            if succeeded:
                yield name
        if skipped and sharing.compiled == compiled:
            with sharing.lock(skipped, wait=True):
                pass


class _Sharing:
    def __init__(self) -> None:
        self.compiled = 0
        """How many signatures this process has compiled or loaded."""
        self.skipped: Dispatcher | None = None
        """The kernel at which this run became a dry one."""
        self._dry_calls = 0
        self._seen: set[Dispatcher] = set()
        self._held: set[Dispatcher] = set()

    def install(self) -> None:
        CPUDispatcher.__call__ = lambda *given, **named: self._call(*given, **named)
        CPUDispatcher.compile = lambda kernel, signature: self._compile(kernel, signature)
        # Numba tells symbols apart by this count, and the code of several processes gets linked.
        FunctionIdentity._unique_ids = itertools.count(secrets.randbits(48))

    def run(self, job: Callable[[], None]) -> bool:
        """Run a job, and return whether it ended without an error."""
        self.skipped, self._dry_calls, self._seen = None, 0, set()
        try:
            job()
        except Exception:
            return False
        finally:
            _end_process_after(0)
        return True

    @contextmanager
    def lock(self, kernel: Dispatcher, *, wait: bool) -> Iterator[None]:
        cache = cache_of(kernel)
        assert cache
        with Path(cache.cache_path, f"{cache._impl.filename_base}.lock").open("a") as file:
            give_up = time.monotonic() + MAX_WAIT_SECONDS
            while time.monotonic() < give_up:
                try:
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                except BlockingIOError:
                    if not wait:
                        raise _LockedError from None
                    time.sleep(POLL_SECONDS)
            else:
                Path(file.name).unlink(missing_ok=True)  # The next to ask gets a new lock.
            yield

    def _call(self, kernel: Dispatcher, /, *arguments: Any, **named: Any) -> Any:
        try:
            if not self.skipped:
                return Dispatcher.__call__(kernel, *arguments, **named)
            if kernel not in self._seen:
                _end_process_after(0)
                kernel.compile(tuple(map(kernel.typeof_pyval, arguments)))
        except _LockedError:
            self.skipped = self.skipped or kernel
        if kernel not in self._seen:
            self._seen.add(kernel)
            _end_process_after(MAX_DRY_SECONDS)
        self._dry_calls += 1
        if self._dry_calls > MAX_DRY_CALLS:
            raise _DryRunOverError
        return _zero(get_type_hints(kernel.py_func)["return"])

    def _compile(self, kernel: Dispatcher, signature: Any) -> Any:
        if not cache_of(kernel) or kernel in self._held or signature in kernel.overloads:
            return Dispatcher.compile(kernel, signature)
        # A caller cannot be compiled without its callee, so must wait for it. Locks are thus taken
        # from caller to callee, and cannot deadlock.
        with self.lock(kernel, wait=bool(self._held)):
            self._held.add(kernel)
            try:
                entry = Dispatcher.compile(kernel, signature)
            finally:
                self._held.remove(kernel)
        self.compiled += 1
        return entry


def _zero(annotation: Any) -> Any:
    if get_origin(annotation) is tuple:
        return tuple(map(_zero, get_args(annotation)))
    # A kernel that says no, as to a roster, would keep the code from calling the next.
    return True if annotation is bool else annotation()


def _end_process_after(seconds: float) -> None:
    """Set a limit on processor time, or lift it with 0."""
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
