"""Tells those who can mend an address that the mail server has refused it."""

from urllib.parse import urlsplit

from django.urls import Resolver404, resolve
from django.utils.translation import gettext as _

from complaints.models import Letter
from laboratory.models import Organisation, User, people_with
from laboratory.services.invitations import INVITE
from records.access import Roles
from records.changes import change
from records.models import Notice, Record, Work
from records.outages import AddressRefused
from records.services.notices import notify

_TOPIC = "undelivered"


def _who_can_see(record: Record, roles: Roles) -> list[User]:
    return [one for one in people_with(roles) if type(record).visible_to(one).filter(pk=record.pk).exists()]


def _may_know_of(reader: User, notice: Notice) -> bool:
    """Only if they can open what it is about. A round's notices tell who takes part in it."""
    try:
        asked = resolve(urlsplit(notice.path).path).kwargs
        model, pk = asked["pages"].model, asked["pk"]
    except (Resolver404, KeyError):
        return False
    return model._meta.app_label != "proficiency" and model.visible_to(reader).filter(pk=pk).exists()


def _tell(reader: User, work: Work, subject: Record, refusal: AddressRefused, page: str, topic: str) -> None:
    def compose() -> tuple[str, str]:
        if isinstance(subject, Letter):
            what, remedy = str(subject), _("Print the letter and send it, and correct the address for the next one.")
        elif work.kind == INVITE.name:
            what, remedy = _("Invitation to the portal"), _("Invite them again at the right address.")
        elif isinstance(subject, Notice):
            what = subject.subject if _may_know_of(reader, subject) else _("A notice")
            remedy = _("Once an administrator corrects the address, the unread notices are sent again.")
        else:
            what, remedy = _("The link for a new password"), _("Correct the address, and have them ask again.")
        text = _("Not delivered: “%(message)s”. The mail server answered: %(answer)s")
        return (
            _("E-mail to %(address)s was refused") % {"address": refusal.address},
            f"{text % {'message': what, 'answer': refusal.answer}}\n\n{remedy}",
        )

    notify([reader], compose, page, topic)


def tell_of_refusal(sender: object, work: Work, subject: Record, refusal: AddressRefused, **kwargs: object) -> None:
    """Each address has one unread notice, the latest."""
    if isinstance(subject, Notice) and subject.topic.startswith(_TOPIC):
        return  # or two administrators with wrong addresses would be told of each other for ever
    about = subject.recipient if isinstance(subject, Notice) else subject
    with change(None):
        if isinstance(about, User):
            readers = _who_can_see(about, User.writers) or _who_can_see(about, Organisation.writers)
        else:
            readers = _who_can_see(about, about.writers)
        page = about.get_absolute_url()
        if work.requested_by in _who_can_see(about, about.readers):  # who invited them, or wrote the letter
            readers = [work.requested_by]
        if work.kind == INVITE.name and isinstance(about, User) and about.organisation:
            page = about.organisation.get_absolute_url()
        for reader in readers:
            _tell(reader, work, subject, refusal, page, f"{_TOPIC} {about._meta.model_name} {about.pk}")
