"""What each of the letters to a complainant says."""

from collections.abc import Iterator, Sequence

from django.urls import reverse

from complaints.models import Complaint, Letter
from complaints.services.letters import write
from metrology.messages import Message
from metrology.messages import message as _
from records.access import Actor
from records.addresses import public_url
from records.localisation import term


def _write(
    user: Actor, complaint: Complaint, kind: Letter.Kind, opening: Sequence[Message], text: str, *closing: Message
) -> None:
    values = {"kind": term(Complaint.Kind(complaint.kind).label), "number": complaint, "letter": term(kind.label)}
    letter = Letter(kind=kind, complaint=complaint, organisation=complaint.organisation)
    write(user, letter, _("%(kind)s %(number)s: %(letter)s", **values), opening, text, closing)


def _answer_by(complaint: Complaint) -> Message:
    return _("We will answer by %(day)s, or tell you before then why we need longer.", day=complaint.reply_by)


def acknowledgement(user: Actor, complaint: Complaint, text: str) -> None:
    opening = [
        _(
            "We received “%(title)s” on %(day)s. Thank you for telling us.",
            title=complaint.title,
            day=complaint.received_on,
        ),
        _(
            "%(name)s is in charge of it. Someone who had no part in the work will approve the outcome.",
            name=complaint.owner,
        ),
    ]
    procedure = _("We will send you our procedure for complaints if you ask for it.")
    if address := public_url(reverse("complaint-procedure")):
        procedure = _("Our procedure is public: %(address)s", address=address)
    _write(user, complaint, Letter.Kind.ACKNOWLEDGEMENT, opening, text, _answer_by(complaint), procedure)


def progress(user: Actor, complaint: Complaint, text: str) -> None:
    opening = [_("We are still working on “%(title)s”.", title=complaint.title)]
    _write(user, complaint, Letter.Kind.PROGRESS, opening, text, _answer_by(complaint))


def reopening(user: Actor, complaint: Complaint) -> None:
    opening = [_("We are looking into “%(title)s” again.", title=complaint.title)]
    _write(user, complaint, Letter.Kind.PROGRESS, opening, "", _answer_by(complaint))


def _fate_of_the_certificate(complaint: Complaint) -> Iterator[Message]:
    """A third party learns only what the certificate's public page says."""
    certificate = complaint.certificate
    while certificate and certificate.replaced_by:
        yield _("Certificate %(new)s has replaced %(old)s.", new=certificate.replaced_by, old=certificate)
        certificate = certificate.replaced_by
    if certificate and certificate.state == certificate.State.WITHDRAWN:
        yield _("Certificate %(number)s has been withdrawn.", number=certificate)


def outcome(user: Actor, complaint: Complaint, text: str) -> None:
    finding = term(Complaint.Finding(complaint.finding).label)
    opening = [_("We have looked into “%(title)s”. Our finding: %(finding)s.", title=complaint.title, finding=finding)]
    approved = _("Someone who had no part in the work has approved this outcome. If you disagree, please tell us.")
    words = "\n\n".join(filter(None, [complaint.outcome, text]))
    _write(user, complaint, Letter.Kind.OUTCOME, opening, words, *_fate_of_the_certificate(complaint), approved)


def closure(user: Actor, complaint: Complaint, text: str) -> None:
    opening = [_("This is formal notice that our handling of “%(title)s” has ended.", title=complaint.title)]
    if complaint.is_upheld:
        opening.append(_("We have carried out our actions, and checked that they work."))
    _write(user, complaint, Letter.Kind.CLOSURE, opening, text, *_fate_of_the_certificate(complaint))
