"""Receiving a complaint or an appeal, and amending its particulars."""

import datetime as dt

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from complaints.models import HANDLERS, Complaint
from complaints.services.cases import check_unchanged, keep, require_to_amend, usual_owner
from complaints.services.involvement import in_place_of_the_owner, involved, owner_is_involved
from laboratory.models import Laboratory, User
from proficiency.models import Remark
from records.access import STAFF, Actor, holds, require
from records.services.editing import Values, assign, editing, require_reason
from records.services.files import keep_file

PORTAL_FIELDS = (
    "kind",
    "title",
    "description",
    "certificate",
    "required_U",
    "own_results",
    "measured_on",
    "round",
    "channel",
)
ABOUT_A_CERTIFICATE = ("required_U", "own_results", "measured_on")


def _receive(user: Actor, complaint: Complaint) -> Complaint:
    laboratory = Laboratory.current()
    complaint.received_on = complaint.received_on or laboratory.today()
    if complaint.received_on.year < 1990:
        raise ValidationError({"received_on": _("Check the year.")})
    if complaint.state == Complaint.State.RECEIVED and complaint.received_on <= laboratory.today():
        complaint.acknowledge_by = complaint.received_on + dt.timedelta(laboratory.acknowledge_days)
        complaint.reply_by = complaint.received_on + dt.timedelta(laboratory.reply_days)
    complaint.language = complaint.language or (complaint.organisation or laboratory).language
    if not complaint.owner_id and (owner := usual_owner(complaint, involved(complaint))):
        complaint.owner = owner
    if complaint.state in Complaint.UNDECIDED and (others := in_place_of_the_owner(complaint)):
        raise ValidationError({"owner": owner_is_involved(others)})
    return keep(user, complaint)


def _from_portal(user: Actor) -> dict[str, object]:
    person = User.objects.get(pk=user.pk)
    return {"organisation": person.organisation, "contact_name": person.name, "language": person.preferred_language}


def save_complaint(
    user: Actor, record: Complaint, values: Values, *, version: int | None = None, reason: str = ""
) -> Complaint:
    """`values` may have a `file`. From a portal, the complainant is whoever sends it."""
    given = dict(values)
    file = given.pop("file", None)
    with editing(user, record, version, reason) as complaint:
        require_to_amend(user, complaint)
        if not holds(user, STAFF):
            if set(given) - set(PORTAL_FIELDS):
                require(user, HANDLERS)
            given |= _from_portal(user)
        if not complaint._state.adding:
            if complaint.needs_reason():
                require_reason(reason)
                check_unchanged(complaint, given, "certificate", "round", "person", *ABOUT_A_CERTIFICATE)
                check_unchanged(complaint, given, "description", *Complaint.ANALYSIS)
            is_known_to_them = complaint.letters.exists() or complaint.notes.filter(is_internal=False).exists()
            is_theirs = complaint.history.exclude(history_user__organisation=None).exists()
            check_unchanged(complaint, given, "kind", *["organisation"] * (is_known_to_them or is_theirs))
            check_unchanged(complaint, given, *["title", "description"] * is_theirs)  # their own words
            check_unchanged(complaint, given, *["round", "organisation"] * bool(complaint.remark_id))
        assign(complaint, given)
        if complaint.certificate and not (complaint.organisation or complaint.contact_name):
            complaint.organisation = complaint.certificate.customer
        if not complaint.remark_id:
            taking_part = complaint.round and complaint.organisation and complaint.round.participants
            complaint.participant = (
                taking_part.filter(organisation=complaint.organisation).first() if taking_part else None
            )
        if complaint.kind == Complaint.Kind.APPEAL and complaint.participant and not complaint.remark_id:
            # The round's final report waits for it.
            complaint.remark = Remark.objects.create(
                participant=complaint.participant, kind=Remark.Kind.APPEAL, text=complaint.description
            )
        _receive(user, complaint)
        if file:
            keep_file(user, complaint, file.name, file.content)
        return complaint


def lodge_appeal(sender: object, user: Actor, remark: Remark, **kwargs: object) -> None:
    participant = remark.participant
    with translation.override(participant.language):
        title = _("Appeal against the scores in %(round)s") % {"round": participant.round}
    appeal = Complaint(
        kind=Complaint.Kind.APPEAL,
        title=title,
        language=participant.language,
        description=remark.text,
        organisation=participant.organisation,
        contact_name=user.name if user.organisation_id or not participant.organisation else "",
        round=participant.round,
        participant=participant,
        remark=remark,
    )
    _receive(user, appeal)
