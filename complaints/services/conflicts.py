"""Declared conflicts of interest with whoever complains, or with the customer whose work it is about."""

from complaints.models import Complaint
from laboratory.models import Conflict, today
from laboratory.services.impartiality import conflicts_with
from records.past import NOW


def conflicts_in(complaint: Complaint) -> list[Conflict]:
    customers = [complaint.organisation_id, complaint.certificate.customer_id if complaint.certificate else None]
    return conflicts_with(customers, complaint.received_on, complaint.closed_on or today())


def handlers_of(complaint: Complaint) -> set[int]:
    """Whoever has been in charge of it, or has signed something in it."""
    owners = NOW.versions(Complaint, id=complaint.pk).exclude(owner=None).values_list("owner", flat=True)
    return {*owners, *NOW.signers(complaint)}
