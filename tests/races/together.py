"""Sends forms so that they overlap on every run, and not just on a lucky one.

No write is let through until every request is under way. On PostgreSQL each has by then read all
that it can, and stands at its first write or behind another's lock: the worst order there is.
"""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

from sqlalchemy import text

from tests.races.hospital import TABLES

SWEPT = {"tasks", "rosters"}
"""The server writes to these by itself, and would be taken for a request that waits."""
WAITING = text("SELECT count(DISTINCT pid) FROM pg_locks WHERE NOT granted")


def at_once(hospital, *forms):
    """The page that each form ends on."""
    answers = answers_at_once(hospital, *forms)
    return [form.page_after(answer) for form, answer in zip(forms, answers, strict=True)]


def answers_at_once(hospital, *forms):
    sent = threading.Semaphore(0)

    def note_when_sent(event, _):
        if event == "http11.send_request_body.complete":
            sent.release()

    with ThreadPoolExecutor(len(forms)) as pool:
        with hospital.database.writing() as db:
            on_postgres = db.connection().dialect.name == "postgresql"  # SQLite's is now locked.
            if on_postgres:
                names = ", ".join(table.name for table in TABLES if table.name not in SWEPT)
                db.execute(text(f"LOCK TABLE {names}, receipts, sessions IN SHARE MODE"))
            posts = [pool.submit(form.post, extensions={"trace": note_when_sent}) for form in forms]
            assert all(sent.acquire(timeout=60) for _ in forms)
            while on_postgres and db.scalar(WAITING) + sum(p.done() for p in posts) < len(posts):
                time.sleep(0.005)  # Each request gives up by itself, so this ends.
        return [post.result() for post in posts]
