from celery import shared_task
from django.db import close_old_connections

from records.services import notices, work

notices.SEND.mailer(notices.send)


@shared_task(name="records.perform", ignore_result=True)
def perform(work_id: str) -> None:
    close_old_connections()
    try:
        with work.heartbeat(work_id):
            work.perform(work_id)
    finally:
        close_old_connections()
