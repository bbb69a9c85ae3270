"""The Celery worker: claims a run, solves it and stores what it finds."""
