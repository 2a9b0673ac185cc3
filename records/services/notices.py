"""Notices, and the e-mail that carries them."""

from collections.abc import Callable, Iterable
from typing import Protocol

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import QuerySet
from django.utils import translation

from records import clock
from records.access import Actor
from records.addresses import shared_url
from records.changes import change
from records.models import Notice
from records.services.work import Progress, WorkKind

SEND = WorkKind("records.send_notice")


class Recipient(Actor, Protocol):
    @property
    def email(self) -> str: ...

    @property
    def preferred_language(self) -> str: ...


def can_email(person: Recipient) -> bool:
    return bool(settings.EMAIL_HOST and person.email)


def email(person: Recipient, subject: str, text: str, path: str) -> None:
    """Only from a task: a mail server can be slow, or down."""
    body = "\n\n".join(filter(None, [text or subject, shared_url(path)]))
    send_mail(" ".join(subject.split()), body, None, [person.email])


def _composed(compose: Callable[[], tuple[str, str]], language: str) -> list[str]:
    with translation.override(language):
        subject, text = compose()
        return [str(subject)[:300], str(text)]


def notify(
    people: Iterable[Recipient],
    compose: Callable[[], tuple[str, str]],
    path: str,
    topic: str = "",
    by_email: bool = True,
) -> None:
    """For other services, inside their own change. `compose` gives subject and text, and runs in each language."""
    translations: dict[str, list[str]] = {}
    for person in people:
        translations = translations or {code: _composed(compose, code) for code, _name in settings.LANGUAGES}
        subject, text = translations.get(person.preferred_language) or _composed(compose, person.preferred_language)
        if topic:
            _mark_read(Notice.objects.filter(recipient=person.pk, topic=topic))
        notice = Notice.objects.create(
            recipient_id=person.pk, subject=subject, text=text, translations=translations, path=path, topic=topic
        )
        if by_email and can_email(person):
            SEND.enqueue(None, notice)


def settle(topic: str) -> None:
    """Inside the change that does what the topic's notices asked for. They leave everybody's pages."""
    for notice in Notice.objects.filter(topic=topic, is_settled=False):
        notice.is_read = notice.is_settled = True
        notice.save()


def send(notice: Notice, user: Actor | None, progress: Progress) -> None:
    if notice.emailed_at or notice.is_settled or not can_email(notice.recipient):
        return
    email(notice.recipient, *notice.wording(notice.recipient.preferred_language), notice.path)
    with change(None):
        notice.refresh_from_db()
        notice.emailed_at = clock.now()
        notice.save()


def send_again(person: Recipient) -> None:
    """Inside the change that corrects their address: the unread notices that the mail server refused."""
    for notice in Notice.objects.filter(recipient=person.pk, is_read=False, emailed_at=None).reverse():
        if (work := SEND.latest(notice)) and work.refusal:
            SEND.enqueue(None, notice)


def _mark_read(notices: QuerySet[Notice]) -> None:
    for notice in notices.filter(is_read=False):
        notice.is_read = True
        notice.save()


def mark_read(user: Actor, up_to: int) -> None:
    """`up_to` is the newest that the person has seen, so that one arriving meanwhile stays unread."""
    with change(user):
        _mark_read(Notice.visible_to(user).filter(pk__lte=up_to))
