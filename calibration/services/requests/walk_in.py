"""Request, review, offer, acceptance and receipt in one act, for a customer at the counter."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job, Offer, Request
from calibration.services.requests import offers
from calibration.services.requests.handling import Receipt, receive
from calibration.services.requests.terms import save_request
from laboratory.models import Laboratory, Organisation
from records.access import Actor, require
from records.changes import change
from records.errors import Obstacle, Refused, labelled
from records.services.editing import Values, save_record
from records.services.files import Upload


def _customer(user: Actor, wanted: Values, customer: Organisation | None, new: Values | None) -> Organisation:
    known: Organisation | None = getattr(wanted.get("item"), "owner", None) or customer
    if known:
        return known
    if not new:
        raise ValidationError({"customer": _("Choose the customer, or give a new one's name and address.")})
    if Organisation.visible_to(user).filter(name__iexact=new.get("name", "")).exists():
        raise ValidationError({"customer": _("A customer of this name exists. Choose it.")})
    try:
        return save_record(user, Organisation(), {"language": Laboratory.current().language, **new})
    except ValidationError as error:
        raise ValidationError({"customer": labelled(error, Organisation)}) from None


def _usual_contact(customer: Organisation) -> str:
    earlier = Offer.objects.filter(request__customer=customer).exclude(accepted_by="")
    return customer.contact_name or earlier.values_list("accepted_by", flat=True).first() or ""


def walk_in_items(
    user: Actor,
    items: Sequence[Values],
    *,
    inspection: str,
    contact: str = "",
    condition: str = "",
    photographs: Sequence[Upload] = (),
    customer: Organisation | None = None,
    new_customer: Values | None = None,
    customer_reference: str = "",
    comment: str = "",
) -> list[Job]:
    """`items` are a request's. `contact` is who agreed. A flag of the review needs a `comment`."""
    require(user, Job.writers)
    with change(user):
        owner = _customer(user, items[0] if items else {}, customer, new_customer)
        values = {"customer": owner, "customer_reference": customer_reference, "items": list(items)}
        request = save_request(user, Request(origin=Request.Origin.WALK_IN), values)
        try:
            offers.offer(user, request, comment=comment)
            offers.record_acceptance(user, request, contact=contact or _usual_contact(request.customer))
            receipts = [Receipt(wanted, inspection, condition, photographs) for wanted in request.items.all()]
            return receive(user, request, receipts)
        except Refused as refusal:  # the request is rolled back, so no link may lead to it
            gone = {wanted.url("edit") for wanted in request.items.all()}
            raise Refused(
                *(Obstacle(one.text, "" if one.url in gone else one.url) for one in refusal.obstacles)
            ) from None


def walk_in(
    user: Actor,
    wanted: Values,
    *,
    inspection: str,
    contact: str = "",
    condition: str = "",
    photographs: Sequence[Upload] = (),
    customer: Organisation | None = None,
    new_customer: Values | None = None,
    customer_reference: str = "",
    comment: str = "",
) -> Job:
    """`walk_in_items`, for one item."""
    (job,) = walk_in_items(
        user,
        [wanted],
        inspection=inspection,
        contact=contact,
        condition=condition,
        photographs=photographs,
        customer=customer,
        new_customer=new_customer,
        customer_reference=customer_reference,
        comment=comment,
    )
    return job
