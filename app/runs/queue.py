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
    # Either way, a busy worker must not hold tasks that an idle one could start.
    if settings.broker().startswith("redis"):
        app.conf.worker_disable_prefetch = True
        app.conf.broker_transport_options |= {
            "global_keyprefix": settings.broker_prefix,
            "socket_connect_timeout": 2,
            "socket_timeout": 10,
        }
    else:
        app.conf.update(task_acks_late=True, worker_prefetch_multiplier=1)
    return app
