"""A request's certificates in one file."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from calibration.models import Certificate, Request
from calibration.services.archives import zip_of
from records.access import Actor
from records.errors import Obstacle, Refused


def valid_certificates(user: Actor, request: Request) -> QuerySet[Certificate]:
    """A replacement that went to another customer is not this request's."""
    own = Certificate.visible_to(user).filter(job__request_item__request=request, customer=request.customer_id)
    return own.filter(state=Certificate.State.VALID).defer("content_data").order_by("pk")


def certificates_zip(user: Actor, request: Request) -> bytes:
    """All or none: it is refused while a PDF is not ready."""
    if not (certificates := valid_certificates(user, request).select_related("pdf")):
        raise Refused(Obstacle(_("The request has no valid certificate."), request.get_absolute_url()))
    return zip_of(certificates)
