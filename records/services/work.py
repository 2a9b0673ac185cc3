"""Background work: queued in the database with the change that needs it, then announced to Celery.

E-mail goes its own way, by a thread in each worker, so that a slow mail server holds up nothing else.
"""

import datetime as dt
import logging
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from celery import current_app
from django.apps import apps
from django.db import DatabaseError, connection, transaction
from django.db.models import Exists, F, OuterRef
from django.dispatch import Signal
from django.utils import timezone

from records.access import Actor
from records.models import Record, Work
from records.outages import AddressRefused, Hopeless, Unavailable, may_pass

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
MOST_ATTEMPTS_IN_AN_OUTAGE = 14  # each waits twice as long as the last, which makes a day in all
_LONGEST_PAUSE = dt.timedelta(minutes=5)  # for work that waits for something `Unavailable`, and is never given up
ANNOUNCE_AGAIN_AFTER = dt.timedelta(seconds=10)
HEARTBEAT = dt.timedelta(seconds=3)
PRESUMED_DEAD_AFTER = 5 * HEARTBEAT

Progress = Callable[[int], None]
Handler = Callable[[Any, Actor | None, Progress], None]

work_failed = Signal()  # sent with `work` once it has had its last attempt
address_refused = Signal()  # in its place, with `work`, its `subject` and the `refusal`

_handlers: dict[str, Handler] = {}
_mail_kinds: set[str] = set()
_lengthy_kinds: set[str] = set()


@dataclass(frozen=True)
class WorkKind:
    name: str

    def handler(self, function: Handler) -> Handler:
        """The function gets the subject, who asked, and a way to report progress. It may run twice."""
        _handlers[self.name] = function
        return function

    def mailer(self, function: Handler) -> Handler:
        """A handler that talks to the mail server."""
        _mail_kinds.add(self.name)
        return self.handler(function)

    def lengthy(self, function: Handler) -> Handler:
        """A handler that may take many minutes. It runs in a thread of its own, so no calculation waits for it."""
        _lengthy_kinds.add(self.name)
        return self.handler(function)

    def enqueue(self, user: Actor | None, subject: Record) -> Work:
        work = Work.objects.create(
            kind=self.name,
            subject_type=subject._meta.label_lower,
            subject_id=subject.pk,
            requested_by_id=user.pk if user else None,
        )
        if self.name not in _mail_kinds | _lengthy_kinds:
            transaction.on_commit(lambda: _broker.hurry(work.pk))
        return work

    def latest(self, subject: Record) -> Work | None:
        return Work.of(subject).filter(kind=self.name).last()


def _announce(work_id: UUID) -> bool:
    try:
        current_app.send_task("records.perform", [str(work_id)], task_id=str(work_id), retry=False)
    except Exception as error:  # each transport has errors of its own
        logger.warning("The broker is out of reach (%s). Work %s waits in the database.", error, work_id)
        return False
    return True


class _Broker:
    """One that has just failed is left alone, or a change with much work would wait out its time limit for each."""

    left_alone_until = 0.0

    def hurry(self, work_id: UUID) -> None:
        if time.monotonic() >= self.left_alone_until and not _announce(work_id):
            self.left_alone_until = time.monotonic() + ANNOUNCE_AGAIN_AFTER.total_seconds()


_broker = _Broker()


def _root_cause(error: BaseException) -> str:
    """Not its repr, which for a web client's error may hold the request's credentials."""
    return _root_cause(error.__cause__) if error.__cause__ else f"{type(error).__name__}: {error}"


def perform(work_id: UUID | str) -> None:
    """Does nothing unless it is the one to take the row, so a message may be delivered twice."""
    row = Work.objects.filter(pk=work_id)

    def update(**values: object) -> None:
        row.update(touched_at=timezone.now(), **values)

    if not row.filter(status=Work.Status.QUEUED).update(
        status=Work.Status.RUNNING, attempts=F("attempts") + 1, progress=0, touched_at=timezone.now()
    ):
        return
    work = row.get()
    try:
        subject = apps.get_model(work.subject_type)._default_manager.get(pk=work.subject_id)
        _handlers[work.kind](subject, work.requested_by, lambda percent: update(progress=percent))
    except Unavailable as error:
        logger.warning("Work %s waits. %s (%s)", work, error.reason, _root_cause(error))
        update(status=Work.Status.QUEUED, failure=Work.WAITING + error.reason, attempts=0)
    except AddressRefused as error:
        logger.warning("Work %s ends. The mail server refuses %s", work, error)
        update(status=Work.Status.FAILED, failure=f"{Work.REFUSED}{error}")
        address_refused.send_robust(Work, work=row.get(), subject=subject, refusal=error)
    except Exception as error:
        logger.exception("Work %s failed.", work)
        most = 1 if isinstance(error, Hopeless) else MOST_ATTEMPTS_IN_AN_OUTAGE if may_pass(error) else MOST_ATTEMPTS
        status = Work.Status.FAILED if work.attempts >= most else Work.Status.QUEUED
        update(status=status, failure=f"{type(error).__name__}: {error}")
        if status == Work.Status.FAILED:
            work_failed.send_robust(Work, work=row.get())
    else:
        update(status=Work.Status.DONE, progress=100)


@contextmanager
def heartbeat(work_id: UUID | str) -> Iterator[None]:
    """Shows that a worker is alive while a long step reports no progress."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(HEARTBEAT.total_seconds()):
            with suppress(DatabaseError), closing(connection):
                Work.objects.filter(pk=work_id, status=Work.Status.RUNNING).update(touched_at=timezone.now())

    threading.Thread(target=beat, name="heartbeat", daemon=True).start()
    try:
        yield
    finally:
        done.set()


def queued() -> Iterator[Work]:
    """Until none is left, for a caller that takes each from the queue. One that has to wait is given once."""
    waiting: list[UUID] = []
    while work := Work.objects.filter(status=Work.Status.QUEUED).exclude(pk__in=waiting).first():
        yield work
        work.refresh_from_db()
        waiting += [work.pk] * bool(work.waits_for)


def perform_queued() -> None:
    """Here and now, for a process that has no worker."""
    for work in queued():
        perform(work.pk)


def reasons_to_wait() -> Counter[str]:
    """With the number of tasks that wait for each."""
    pending = Work.objects.filter(status__in=[Work.Status.QUEUED, Work.Status.RUNNING])
    return Counter(work.waits_for for work in pending.filter(failure__startswith=Work.WAITING))


def _is_due(work: Work, now: dt.datetime) -> bool:
    pause = ANNOUNCE_AGAIN_AFTER * 2 ** max(work.attempts - 1, 0)
    if work.waits_for:
        pause = min((now - work.created_at) / 4, _LONGEST_PAUSE)
    return now - work.touched_at >= pause


def deliver_mail(everything: bool = False) -> None:
    """Each e-mail whose turn has come, or all at a worker's start. One with a PDF waits until that is made."""
    pending = Work.objects.filter(status__in=[Work.Status.QUEUED, Work.Status.RUNNING])
    printing = pending.filter(subject_type=OuterRef("subject_type"), subject_id=OuterRef("subject_id"))
    waiting = pending.filter(~Exists(printing.exclude(kind__in=_mail_kinds)), kind__in=_mail_kinds)
    for work_id in list(waiting.filter(status=Work.Status.QUEUED).values_list("pk", flat=True)):
        work = Work.objects.get(pk=work_id)  # another worker may have tried it meanwhile
        if everything or not work.failure or _is_due(work, timezone.now()):
            with heartbeat(work_id):
                perform(work_id)


def perform_lengthy() -> None:
    """One at a time, among all workers."""
    own = Work.objects.filter(kind__in=_lengthy_kinds)
    work = own.filter(status=Work.Status.QUEUED).first()
    is_due = work and (not work.failure or _is_due(work, timezone.now()))
    if work and is_due and not own.filter(status=Work.Status.RUNNING).exists():
        with heartbeat(work.pk):
            perform(work.pk)


def recover(everything: bool = False) -> None:
    """Queues again what a dead worker or a lost message left behind. `everything` is for a lone worker's start."""
    now = timezone.now()
    dead = Work.objects.filter(status=Work.Status.RUNNING)
    waiting = Work.objects.filter(status=Work.Status.QUEUED)
    if not everything:
        dead = dead.filter(touched_at__lt=now - PRESUMED_DEAD_AFTER)
        waiting = waiting.filter(touched_at__lt=now - ANNOUNCE_AGAIN_AFTER)
    if dead.exists():
        for work_id in list(dead.filter(attempts__gte=MOST_ATTEMPTS).values_list("pk", flat=True)):
            if dead.filter(pk=work_id).update(status=Work.Status.FAILED, failure="The worker stopped."):
                work_failed.send_robust(Work, work=Work.objects.get(pk=work_id))
        dead.update(status=Work.Status.QUEUED)
    for work in list(waiting.exclude(kind__in=_mail_kinds | _lengthy_kinds)):
        if not (everything or _is_due(work, now)):
            continue
        if not _announce(work.pk):
            return
        Work.objects.filter(pk=work.pk, status=Work.Status.QUEUED).update(touched_at=now)
