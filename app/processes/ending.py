"""How processes end: with time to finish, and leaving none behind."""

import multiprocessing
import os
import signal
import threading
import time

GRACE_SECONDS = 15
ASK_AGAIN_SECONDS = 3


def end_with_parent() -> None:
    """In a spawned process: stop as if asked to, should the parent be killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            # Python drops what a signal's handler raises if it interrupts a finalizer.
            while True:
                os.kill(os.getpid(), signal.SIGTERM)
                time.sleep(ASK_AGAIN_SECONDS)

    threading.Thread(target=watch, name="parent watch", daemon=True).start()
