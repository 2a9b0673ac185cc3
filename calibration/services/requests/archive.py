"""A request's certificates in one file."""

import io
import re
import zipfile

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from calibration.models import Certificate, Request
from records.access import Actor
from records.errors import Obstacle, Refused
from records.services.printing import stored_pdf


def valid_certificates(user: Actor, request: Request) -> QuerySet[Certificate]:
    """A replacement that went to another customer is not this request's."""
    own = Certificate.visible_to(user).filter(job__request_item__request=request, customer=request.customer_id)
    return own.filter(state=Certificate.State.VALID).defer("content_data").order_by("pk")


def certificates_zip(user: Actor, request: Request) -> bytes:
    """All or none: it is refused while a PDF is not ready."""
    certificates, content = valid_certificates(user, request).select_related("pdf"), io.BytesIO()
    if not certificates:
        raise Refused(Obstacle(_("The request has no valid certificate."), request.get_absolute_url()))
    with zipfile.ZipFile(content, "w") as archive:
        for one in certificates:
            name = re.sub(r"[^\w.-]+", "-", f"{one.number}_{one.item_code}")
            archive.writestr(f"{name}.pdf", stored_pdf(one))
    return content.getvalue()
