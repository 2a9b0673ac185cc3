"""A request's certificates in one file."""

import io
import zipfile

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from calibration.models import Certificate, Request, Subcontract
from calibration.services.archives import zip_of
from calibration.services.requests.subcontracting import certificate_file
from records.access import Actor
from records.errors import Obstacle, Refused


def valid_certificates(user: Actor, request: Request) -> QuerySet[Certificate]:
    """A replacement that went to another customer is not this request's."""
    own = Certificate.visible_to(user).filter(job__request_item__request=request, customer=request.customer_id)
    return own.filter(state=Certificate.State.VALID).defer("content_data").order_by("pk")


def released_subcontracts(user: Actor, request: Request) -> QuerySet[Subcontract]:
    return Subcontract.visible_to(user).filter(request_item__request=request, state=Subcontract.State.RELEASED)


def certificates_zip(user: Actor, request: Request) -> bytes:
    """All or none: it is refused while a PDF is not ready. Those of subcontractors are in a folder apart."""
    certificates, others = valid_certificates(user, request).select_related("pdf"), released_subcontracts(user, request)
    if not (certificates or others):
        raise Refused(Obstacle(_("The request has no valid certificate."), request.get_absolute_url()))
    content, folder = io.BytesIO(zip_of(certificates)), _("Other laboratories")
    with zipfile.ZipFile(content, "a") as archive:
        for name, pdf in map(certificate_file, others):
            archive.writestr(f"{folder}/{name}", pdf)
    return content.getvalue()
