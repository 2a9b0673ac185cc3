"""Document control (ISO/IEC 17025, 8.3), for documents and for any other kind of `Revision`."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic, TypeVar

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models import Document, Revision, today
from laboratory.services.acknowledgements import acknowledge, distribute, is_for_reading, is_required
from records.access import MEMBERS, Actor, Role
from records.errors import Obstacle, Refused
from records.models import Signature
from records.services.editing import Values, assign, editing, is_assignable, store
from records.services.files import keep_file, read_file
from records.services.signatures import sign
from records.services.steps import Step, date_input, password_input, text_input

APPROVERS = frozenset({Role.QUALITY, Role.SIGNATORY})
V = TypeVar("V", bound=Revision)


def _usual_review() -> dt.date:
    return today() + relativedelta(years=2)


def _note_withdrawal(user: Actor, record: Revision, **inputs: str) -> None:
    record.withdrawn_on = today()
    record.save()


def _approve(user: Actor, record: Revision) -> None:
    record.approved_on, record.review_due = today(), record.review_due or _usual_review()
    record.save()
    sign(user, record, Signature.Meaning.APPROVED)
    if record.previous and record.previous.state == Revision.State.APPROVED:
        record.previous.withdraw()
        _note_withdrawal(user, record.previous)
    if record.previous and is_for_reading(record):
        distribute(record, is_required(record.previous))


def _revise(user: Actor, record: Revision, reason: str) -> None:
    copied = {field.name: getattr(record, field.name) for field in record._meta.fields if is_assignable(field)}
    own = {"revision": record.revision + 1, "previous": record, "changes": reason, "review_due": None}
    store(type(record)(**copied | own))


def _review(user: Actor, record: Revision, comment: str, review_due: dt.date) -> None:
    if review_due <= today():
        raise ValidationError({"review_due": gettext("Give a date after today.")})
    record.review_due = review_due
    record.save()
    sign(user, record, Signature.Meaning.REVIEWED, comment)


class Control(Generic[V]):
    """The steps of a kind of revision. `obstacles` are those to its approval."""

    def __init__(self, obstacles: Callable[[Actor, V], Iterable[Obstacle]]) -> None:
        self.approve = Step[V](
            name="approve",
            label=_("Approve"),
            done=_("It is in force."),
            explanation=_("It comes into force now, and the revision that it replaces is withdrawn."),
            roles=APPROVERS,
            transition="approve",
            obstacles=obstacles,
            inputs={"password": password_input()},
            effect=_approve,
            is_main=True,
        )
        self.revise = Step[V](
            name="revise",
            label=_("Start a new revision"),
            done=_("The new revision is a draft. Open it below to edit it."),
            explanation=_("This revision stays as it is until the new one is approved."),
            roles=Revision.writers,
            offered=lambda record: record.state != Revision.State.DRAFT and not _successors(record).exists(),
            inputs={"reason": text_input(_("Reason"))},
            effect=_revise,
        )
        self.review = Step[V](
            name="review",
            label=_("Record a review"),
            done=_("The review is recorded."),
            explanation=_("For a review that finds nothing to change."),
            roles=APPROVERS,
            offered=lambda record: record.state == Revision.State.APPROVED,
            inputs={"comment": text_input(_("Findings")), "review_due": date_input(_("Next review"), _usual_review)},
            effect=_review,
        )
        self.withdraw = Step[V](
            name="withdraw",
            label=_("Withdraw"),
            done=_("It is withdrawn."),
            explanation=_("It stays on record, marked as obsolete. No work after today can follow it."),
            roles=APPROVERS,
            transition="withdraw",
            inputs={"reason": text_input(_("Reason"))},
            effect=_note_withdrawal,
        )
        self.require_reading = Step[V](
            name="require-reading",
            label=_("Make it required reading"),
            done=_("It is on the home page of those who must read it."),
            explanation=_(
                "A document goes to all of the staff, and a procedure to those who are authorised for it. "
                "A job cautions if its people have not read its procedure. This holds for later revisions too."
            ),
            roles=APPROVERS,
            offered=lambda record: is_for_reading(record) and not is_required(record),
            effect=lambda user, record: distribute(record, True),
            asks_first=True,
        )
        self.waive_reading = Step[V](
            name="waive-reading",
            label=_("Stop requiring its reading"),
            done=_("Saved."),
            roles=APPROVERS,
            offered=is_required,
            inputs={"reason": text_input(_("Reason"))},
            effect=lambda user, record, reason: distribute(record, False),
        )
        self.acknowledge = Step[V](
            name="acknowledge",
            label=_("Read and understood"),
            done=_("It is on record that you have read it."),
            explanation=_("You state that you have read and understood this revision."),
            roles=MEMBERS,
            offered=lambda record: record.state != Revision.State.DRAFT,
            effect=acknowledge,
            asks_first=True,
        )
        reading = (self.require_reading, self.waive_reading, self.acknowledge)
        self.steps = (self.review, self.revise, self.withdraw, *reading, self.approve)


def _successors(record: Any) -> Any:
    return record.successors


def save_document(
    user: Actor, record: Document, values: Values, *, version: int | None = None, reason: str = ""
) -> Document:
    """`file` is an upload."""
    with editing(user, record, version, reason) as document:
        assign(document, {name: value for name, value in values.items() if name != "file"})
        store(document)
        if upload := values.get("file"):
            keep_file(user, document, upload.name, upload.content, Document.FILE)
        return document


def document_file(document: Document) -> tuple[str, bytes]:
    """Name and content. The name says so if the revision is not the one to use."""
    if (source := document.source) is None:
        raise Refused(Obstacle(gettext("The document has no file here."), document.get_absolute_url()))
    marks: dict[str, str] = {"draft": gettext("DRAFT"), "withdrawn": gettext("OBSOLETE")}
    return f"{marks.get(document.state, '')} {document} {source.name}".strip(), read_file(source)


def _document_obstacles(user: Actor, document: Document) -> Iterator[Obstacle]:
    if not document.source and not document.location:
        yield Obstacle(gettext("Upload its file, or say where it is kept."), document.url("edit"))


DOCUMENTS = Control[Document](_document_obstacles)
