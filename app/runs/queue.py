"""The Celery application. The web app sends the task by name, and the worker gives it a body."""

from celery import Celery

from app.settings import Settings

SOLVE_TASK = "rotafront.solve"


def celery_app(settings: Settings) -> Celery:
    app = Celery("rotafront", broker=settings.broker(), set_as_current=False)
    app.conf.update(
        task_ignore_result=True,
        task_publish_retry=False,  # The dispatcher tries again.
        worker_enable_remote_control=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={"max_retries": 0},
    )
    if settings.broker().startswith("redis"):
        # A busy worker must not hold tasks that an idle one could start.
        app.conf.worker_disable_prefetch = True
        app.conf.broker_transport_options |= {
            "global_keyprefix": settings.broker_prefix,
            "socket_connect_timeout": 2,
            "socket_timeout": 10,
        }
    return app
