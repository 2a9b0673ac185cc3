"""The Celery application, and the two ways in which its worker runs."""

import logging
import threading
import time
from typing import Any

from celery import Celery
from celery.signals import worker_ready
from django.db import close_old_connections

logger = logging.getLogger(__name__)

app = Celery("lims")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()

_RECOVER_EVERY_S = 5


def _keep_recovering() -> None:
    from lims.reminders import queue_if_due
    from records.services.work import recover

    while True:
        try:
            close_old_connections()
            recover()
            queue_if_due()
        except Exception:
            logger.exception("Could not look for work that is stranded or due.")
        time.sleep(_RECOVER_EVERY_S)


@worker_ready.connect
def start_recovery(**kwargs: Any) -> None:
    threading.Thread(target=_keep_recovering, name="recovery", daemon=True).start()


def start_worker_thread() -> None:
    """On one PC, the worker lives in the server's process and takes its messages from memory."""
    from records.services.work import recover

    worker = app.WorkController(
        pool="solo",
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
        ready_callback=lambda _: start_recovery(),
    )
    recover(everything=True)
    threading.Thread(target=worker.start, name="worker", daemon=True).start()
