"""Writing a letter, printing it and delivering it."""

from collections.abc import Sequence
from dataclasses import replace

import msgspec
from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils import translation

from calibration.documents import letterhead_context
from calibration.services.issuing import letterhead
from complaints.content import Affected, LetterContent
from complaints.models import Letter
from complaints.presentation.impact import moves_table
from laboratory.models import User, people_with, today
from metrology.messages import Message
from records import clock
from records.access import Actor, Role
from records.changes import change
from records.localisation import sentence
from records.services.notices import notify
from records.services.numbers import next_number
from records.services.printing import Printer, stored_pdf
from records.services.work import Progress, WorkKind
from ui.pdf import render_pdf

MAIL = WorkKind("complaints.mail_letter")


def paragraphs(content: LetterContent) -> list[str]:
    """In the active language, apart from the writer's own words."""
    return list(filter(None, [*map(sentence, content.opening), content.text, *map(sentence, content.closing)]))


def _pdf(letter: Letter) -> bytes:
    content = letter.content
    with translation.override(content.language):
        context = letterhead_context(content) | {
            "title": letter.get_kind_display(),
            "number": content.number,
            "subject": sentence(content.subject),
            "paragraphs": paragraphs(content),
            "results": [(one, moves_table(one)) for one in content.affected],
        }
        return render_pdf(render_to_string("complaints/letter.html", context))


PRINTER = Printer[Letter]("complaints.print_letter", _pdf, Letter.writers)


def mail(letter: Letter, user: Actor | None, progress: Progress) -> None:
    """For someone without an account."""
    PRINTER.print(letter, user, progress)
    content = letter.content
    if letter.emailed_at:
        return
    with translation.override(content.language):
        subject, text = " ".join(sentence(content.subject).split()), "\n\n".join(paragraphs(content))
    message = EmailMessage(subject, text, None, [content.customer.email])
    message.attach(f"{letter}.pdf", stored_pdf(letter), "application/pdf")
    message.send()
    with change(None):
        letter.refresh_from_db()
        letter.emailed_at = clock.now()
        letter.save()


def write(
    user: Actor,
    letter: Letter,
    subject: Message,
    opening: Sequence[Message],
    text: str,
    closing: Sequence[Message] = (),
    affected: Sequence[Affected] = (),
) -> Letter:
    """Inside the caller's change. `letter` is new, and has its kind and its links."""
    complaint, writer = letter.complaint, User.objects.get(pk=user.pk)
    head = letterhead(letter.organisation, complaint.language if complaint else "")
    if complaint and complaint.organisation:
        own = {"contact": complaint.contact_name, "email": complaint.email}
        head["customer"] = replace(head["customer"], **{name: value for name, value in own.items() if value})
    elif complaint:
        head["customer"] = type(head["customer"])(complaint.contact_name, "", "", complaint.email, "")
    people = complaint.people if complaint else people_with(frozenset({Role.CUSTOMER}), letter.organisation)
    can_mail = settings.EMAIL_HOST and head["customer"].email
    letter.delivery = Letter.Delivery.PORTAL if people else Letter.Delivery.EMAIL if can_mail else Letter.Delivery.POST
    letter.written_on = today()
    letter.number = next_number("letter", "L", letter.written_on)
    content = LetterContent(
        **head,
        number=letter.number,
        written_on=letter.written_on,
        subject=subject,
        opening=tuple(opening),
        text=text,
        closing=tuple(closing),
        signed_by=writer.name,
        job_title=writer.job_title,
        affected=tuple(affected),
    )
    letter.content_data = msgspec.to_builtins(content)
    letter.save()
    PRINTER.start(user, letter)
    if letter.delivery == Letter.Delivery.EMAIL:
        MAIL.enqueue(user, letter)
    # One of our own staff who takes part in a round cannot open its complaints.
    own_page = complaint and not complaint.organisation and complaint.participant
    page = (own_page or complaint or letter).get_absolute_url()
    notify(people, lambda: (sentence(subject), "\n\n".join(paragraphs(content))), page)
    return letter
