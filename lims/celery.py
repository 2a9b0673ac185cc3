"""The Celery application, and the two ways in which its worker runs."""

import logging
import threading
import time
from itertools import count

from celery import Celery
from celery.beat import PersistentScheduler
from celery.signals import worker_ready
from django.conf import settings
from django.db import close_old_connections

from lims.health_check import show_life

logger = logging.getLogger(__name__)

app = Celery("lims")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()

_RECOVER_EVERY_S = 5
_TIDY_EVERY_S = 1800
_DELIVER_EVERY_S = 2

app.conf.beat_schedule = {"tidy up": {"task": "lims.tidy_up", "schedule": _TIDY_EVERY_S}}


@app.task(name="lims.tidy_up", ignore_result=True)
def _tidy_up() -> None:
    from lims.housekeeping import tidy_up

    close_old_connections()
    tidy_up()


class Scheduler(PersistentScheduler):
    def tick(self, *args: object, **kwargs: object) -> float:
        show_life("beat")
        return super().tick(*args, **kwargs)


app.conf.beat_scheduler = "lims.celery:Scheduler"


def _keep_recovering() -> None:
    from lims.reminders import queue_if_due
    from records.services.work import recover

    for turn in count():
        try:
            close_old_connections()
            recover()
            queue_if_due()
            if settings.REDIS_URL:
                show_life("worker")
            elif turn % (_TIDY_EVERY_S // _RECOVER_EVERY_S) == 12:  # one PC has no scheduler
                _tidy_up()
        except Exception:
            logger.exception("Could not look for work that is stranded or due.")
        time.sleep(_RECOVER_EVERY_S)


def _keep_delivering() -> None:
    from records.services.work import deliver_mail

    for turn in count():
        try:
            close_old_connections()
            deliver_mail(everything=turn == 0)
        except Exception:
            logger.exception("Could not look for e-mail to send.")
        time.sleep(_DELIVER_EVERY_S)


def _keep_backing_up() -> None:
    from lims.backups.schedule import queue_if_due
    from records.services.work import perform_lengthy

    while True:
        time.sleep(_RECOVER_EVERY_S)
        try:
            close_old_connections()
            queue_if_due()
            perform_lengthy()
        except Exception:
            logger.exception("Could not look for a backup to make.")


@worker_ready.connect
def start_recovery(**kwargs: object) -> None:
    threading.Thread(target=_keep_recovering, name="recovery", daemon=True).start()
    threading.Thread(target=_keep_delivering, name="mail", daemon=True).start()
    threading.Thread(target=_keep_backing_up, name="backups", daemon=True).start()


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
