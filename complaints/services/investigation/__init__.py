"""Gathering the evidence about a certificate from the records, and ranking the likely causes."""

import msgspec

from complaints.content import Inquiry
from complaints.models import Complaint, Investigation
from complaints.services.investigation.changes import changes
from complaints.services.investigation.dossier import Dossier
from complaints.services.investigation.ranking import Ranking
from records.access import Actor


def inquire(dossier: Dossier) -> Inquiry:
    ranking = Ranking(dossier)
    return Inquiry(
        certificate=dossier.certificate.number,
        earlier=tuple(one.number for one in dossier.earlier),
        baseline=dossier.baseline.certificate.number if dossier.baseline else "",
        points=tuple(dossier.points),
        changes=tuple(changes(dossier)),
        records=tuple(one for group in dossier.records.values() for one in group),
        causes=tuple(ranking.causes()),
        ruled_out=tuple(ranking.ruled_out()),
    )


def gather(user: Actor, complaint: Complaint) -> None:
    """Inside the caller's change."""
    assert complaint.certificate
    found = inquire(Dossier(complaint.certificate, complaint.required_U))
    Investigation.objects.create(
        complaint=complaint,
        certificate=complaint.certificate,
        run_by_id=user.pk,
        content_data=msgspec.json.decode(msgspec.json.encode(found)),
    )


def latest_investigation(complaint: Complaint) -> Investigation | None:
    return complaint.investigations.filter(certificate=complaint.certificate).last() if complaint.certificate else None
