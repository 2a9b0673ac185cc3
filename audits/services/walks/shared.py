"""Steps that the walks of a certificate and of a round have in common."""

import datetime as dt
from collections.abc import Iterable, Iterator

from django.db.models import Q, QuerySet

from audits.content import Station
from complaints.models import Complaint
from complaints.services.involvement import involved
from laboratory.models import Act, Laboratory
from laboratory.services.authorisation_evidence import was_authorised
from metrology.messages import Message, message
from metrology.messages import message as _
from records.evidence import Evidence, conforms, doubt, finding, standing_of
from records.models import Record, Signature, TrailEntry
from records.past import Past
from records.verification import findings_among

_MOST_SAID = 10


def station(key: str, title: Message, clause: str, evidence: Iterable[Evidence]) -> Station:
    found = tuple({(str(one.text), one.url): one for one in evidence}.values())
    return Station(key, title, clause, standing_of(found), found or (doubt(_("The records hold nothing on this.")),))


def signed_by_right(signature: Signature, act: Act, procedure_code: str = "") -> Evidence:
    day = Laboratory.current().day_of(signature.created_at)
    return was_authorised(Past.when_made(signature), signature.signer, act, day, procedure_code)


def _handling(complaint: Complaint, today: dt.date) -> Iterator[Evidence]:
    letters = {letter.kind: letter.written_on for letter in complaint.letters.defer("content_data")}
    answered = letters.get("outcome")
    if complaint.acknowledge_by and letters.get("acknowledgement", today) > complaint.acknowledge_by:
        yield finding(
            _("%(number)s was not acknowledged by %(day)s.", number=complaint, day=complaint.acknowledge_by), complaint
        )
    if complaint.reply_by and (answered or today) > complaint.reply_by:
        yield finding(_("%(number)s was not answered by %(day)s.", number=complaint, day=complaint.reply_by), complaint)
    approval = Signature.of(complaint).filter(meaning=Signature.Meaning.APPROVED).last()
    if not (answered and complaint.replied_on):
        yield doubt(_("%(number)s is still being handled.", number=complaint), complaint)
    elif complaint.outside_reviewer:
        yield doubt(
            _(
                "%(name)s, from outside, approved the outcome of %(number)s.",
                name=complaint.outside_reviewer,
                number=complaint,
            ),
            complaint,
        )
    elif approval and approval.signer not in involved(complaint, Past.when_made(approval)):
        yield conforms(
            _(
                "%(name)s, who had no part in the work, approved the outcome of %(number)s.",
                name=approval.signer_name,
                number=complaint,
            ),
            complaint,
        )
    else:
        yield finding(
            _("Nobody independent of the work approved the outcome of %(number)s.", number=complaint), complaint
        )


def handling_of(complaints: Iterable[Complaint], subject: Record) -> list[Evidence]:
    today = Laboratory.current().today()
    found = [one for complaint in complaints for one in _handling(complaint, today)]
    return found or [conforms(_("The register holds no complaint or appeal about it."), subject)]


def entries_of_all(wholes: Iterable[Record]) -> QuerySet[TrailEntry]:
    """Of these records and their parts."""
    by_type: dict[str, list[int]] = {}
    for record in wholes:
        by_type.setdefault(record._meta.label_lower, []).append(record.pk)
    own = (Q(whole_type=label, whole_id__in=ids) for label, ids in by_type.items())
    return TrailEntry.objects.filter(Q(Q(pk=None), *own, _connector=Q.OR))


def integrity(subject: Record, others: Iterable[Record], clause: str) -> Station:
    entries = entries_of_all([subject, *others])
    faults = list(findings_among(entries))
    found = [finding(message("%(text)s", text=fault), subject) for fault in faults[:_MOST_SAID]]
    if not entries_of_all([subject]).exists():
        found.append(finding(_("It is not in the trail."), subject))
    text = _("The records and files behind it agree with their %(count)s sealed entries.", count=entries.count())
    return station("trail", _("The trail's integrity"), clause, found or [conforms(text, subject)])
