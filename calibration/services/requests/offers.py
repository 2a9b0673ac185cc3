"""The offer, and the customer's answer."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal

import msgspec
from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.content import Thing
from calibration.documents import offer_pdf
from calibration.models import Exchange, Job, Offer, Request, RequestItem, Subcontract
from calibration.models.prices import percentage
from calibration.models.request import REVIEWERS
from calibration.offer_content import OfferContent, OfferedItem, ReviewedItem
from calibration.services.certificates import specification_of
from calibration.services.issuing import copy_of, letterhead
from calibration.services.requests.contract_review import procedure_for, review_request, usual_set_up
from calibration.services.requests.handling import dispatch, move_on
from calibration.services.requests.pricing import PriceList
from calibration.services.requests.terms import (
    back_to_review,
    end_offers,
    once_each,
    save_request_item,
    tell_other_side,
)
from laboratory.models import Act, Laboratory, today
from laboratory.services.authorisations import lacking
from metrology.rounding import round_to_place
from records.access import Actor, Role, Roles
from records.errors import Obstacle
from records.localisation import sentence
from records.models import Signature
from records.services.editing import acting_on
from records.services.notices import settle
from records.services.numbers import next_number
from records.services.printing import Printer
from records.services.signatures import sign
from records.services.steps import Step, text_input
from ui.fields import FigureField

PRINTER = Printer[Offer]("calibration.print_offer", lambda offer: offer_pdf(offer.content), Offer.writers)
USUAL_LEAD_DAYS = 10
_CUSTOMERS = frozenset({Role.CUSTOMER})


def _offer_obstacles(user: Actor, request: Request) -> Iterator[Obstacle]:
    wanted = {one.pk: one for one in request.wanted_items()}
    if not wanted:
        yield Obstacle(gettext("No item is wanted. Add one, or cancel the request."))
    for code in sorted({getattr(procedure_for(one), "code", "") for one in wanted.values()}):
        yield from lacking(user, Act.CONTRACTS, today(), code)
    for reviewed in review_request(request):
        address = wanted[reviewed.request_item].url("edit")
        yield from (Obstacle(f"{reviewed.code}. {sentence(gap)}", address) for gap in reviewed.gaps)


def _offered(wanted: RequestItem, reviewed: ReviewedItem, language: str, price: Decimal | None) -> OfferedItem:
    procedure = procedure_for(wanted)
    return OfferedItem(
        request_item=wanted.pk,
        item=copy_of(Thing, wanted.item),
        method=f"{procedure.code}: {(language == 'es' and procedure.title_es) or procedure.title}" if procedure else "",
        points=tuple(point.offered for point in reviewed.points),
        specification=specification_of(wanted),
        conformity=wanted.conformity(),
        fits=tuple(wanted.fits),
        flags=reviewed.flags,
        recalibration_months=wanted.recalibration_months,
        unit=reviewed.unit,
        air_celsius=usual_set_up(wanted).get("air_celsius", ""),
        price=None if price is None else round_to_place(price, -2),
        subcontractor=reviewed.subcontractor,
    )


def prices_of(request: Request) -> dict[int, Decimal | None]:
    """By requested item: its own price, or else the list's. Finished work keeps the price that it was done for."""
    listed, last = PriceList(), request.offers.exclude(accepted_on=None).first()
    agreed = {one.request_item: one.price for one in last.content.items} if last else {}

    def price(wanted: RequestItem) -> Decimal | None:
        if wanted.pk in agreed and wanted.frozen():
            return agreed[wanted.pk]
        return Decimal(wanted.price) if wanted.price else listed.price(wanted)

    return {wanted.pk: price(wanted) for wanted in request.wanted_items()}


def _listed_vat(request: Request) -> Decimal | None:
    rates = PriceList().vat_rates(request.wanted_items())
    if len(rates) > 1:
        raise ValidationError({"vat_percent": gettext("The price list has several rates of VAT. Give this offer's.")})
    return next(iter(rates), None)


def findings(review: Iterable[ReviewedItem]) -> list[str]:
    return once_each((one.code, sentence(m)) for one in review for m in one.flags + one.concerns)


def _offer(
    user: Actor,
    request: Request,
    lead_days: int | None,
    remarks: str,
    comment: str,
    discount_percent: str = "",
    vat_percent: str = "",
) -> None:
    review, laboratory = review_request(request), Laboratory.current()
    if not comment and (found := findings(review)):
        raise ValidationError({"comment": [*found, gettext("Say how this was settled.")]})
    head, day = letterhead(request.customer, ""), laboratory.today()
    prices, pairs = prices_of(request), zip(request.wanted_items(), review, strict=True)
    is_priced = any(price is not None for price in prices.values())
    content = OfferContent(
        **head,
        number=next_number("offer", "O", day),
        replaces=str(request.offers.first() or ""),
        request_number=request.number,
        customer_reference=request.customer_reference,
        made_on=day,
        made_by=user.name,
        valid_until=day + dt.timedelta(days=laboratory.offer_days),
        lead_days=lead_days or USUAL_LEAD_DAYS,
        currency=laboratory.currency,
        items=tuple(_offered(wanted, reviewed, head["language"], prices[wanted.pk]) for wanted, reviewed in pairs),
        remarks=remarks,
        terms=(head["language"] == "es" and laboratory.offer_terms_es) or laboratory.offer_terms,
        discount_percent=Decimal(discount_percent or 0) or None,
        vat_percent=Decimal(vat_percent) if vat_percent else _listed_vat(request) if is_priced else None,
    )
    made = Offer.objects.create(
        number=content.number,
        request=request,
        made_on=day,
        valid_until=content.valid_until,
        review_comment=comment,
        content_data=msgspec.to_builtins(content),
        review_data=msgspec.to_builtins(review),
    )
    sign(user, request, Signature.Meaning.REVIEWED, comment)
    PRINTER.start(user, made)
    tell_other_side(
        user, request, lambda: (gettext("Offer %(number)s awaits your answer") % {"number": made}, ""), request.topic
    )


offer = Step[Request](
    name="offer",
    label=_("Make the offer"),
    done=_("The offer is made."),
    explanation=_("This signs the review. The customer gets the points, the U offered and the review's flags."),
    roles=REVIEWERS,
    transition="offer",
    obstacles=_offer_obstacles,
    inputs={
        "lead_days": forms.IntegerField(
            label=_("Working days from receipt"), min_value=1, max_value=365, initial=USUAL_LEAD_DAYS, required=False
        ),
        "remarks": text_input(_("Remarks for the customer"), required=False),
        "comment": text_input(_("Reviewer's conclusion, for the laboratory only"), required=False),
        "discount_percent": FigureField(percentage(_("discount"))),
        "vat_percent": FigureField(percentage(_("VAT"), _("If blank, the price list's rate."))),
    },
    effect=_offer,
    is_main=True,
)


def offer_at(
    user: Actor, record: Request, prices: Mapping[int, str], *, version: int | None = None, **given: object
) -> Request:
    """`offer`, with the prices by requested item."""
    with acting_on(user, record, REVIEWERS, version) as request:
        for wanted in request.wanted_items():
            if request.state == Request.State.IN_REVIEW and prices.get(wanted.pk, wanted.price) != wanted.price:
                save_request_item(user, wanted, {"price": prices[wanted.pk]})
        return offer(user, request, version=None, **given)


def _say(user: Actor, request: Request, subject: Callable[[], str], text: str, is_move: bool = True) -> None:
    if text:
        Exchange.objects.create(request=request, author_id=user.pk, text=text)
    tell_other_side(user, request, lambda: (subject() % {"number": request}, text), request.topic if is_move else "")


def _expiry(user: Actor, request: Request) -> Iterator[Obstacle]:
    if request.offers.all()[0].valid_until < today():
        yield Obstacle(gettext("The offer has run out. It must be withdrawn or declined, and a new one made."))


def _accept(user: Actor, request: Request, contact: str = "", comment: str = "", customer_reference: str = "") -> None:
    accepted = request.offers.all()[0]
    accepted.accepted_on, accepted.accepted_by = today(), contact or user.name
    accepted.save()
    named = [one.request_item for one in accepted.content.items if one.subcontractor]
    for subcontract in Subcontract.objects.filter(request_item__in=named, state=Subcontract.State.PLANNED):
        subcontract.consent_offer = accepted
        subcontract.save()
    if customer_reference:
        request.customer_reference = customer_reference
        request.save()
    _say(user, request, lambda: gettext("The offer for %(number)s is accepted"), comment)
    for job in Job.objects.filter(request_item__request=request):
        settle(f"{request.topic}-job-{job.pk}")
    move_on(request)


def _reference_input() -> forms.CharField:
    return forms.CharField(label=_("Order number, if there is one"), max_length=100, required=False)


accept = Step[Request](
    name="accept",
    label=_("Accept the offer"),
    done=_("Thank you. You can now send the items."),
    explanation=_("You agree to the offer's points, uncertainties, specifications and decision rules."),
    roles=_CUSTOMERS,
    transition="accept",
    obstacles=_expiry,
    inputs={"customer_reference": _reference_input()},
    effect=_accept,
    is_main=True,
)
record_acceptance = Step[Request](
    name="record-acceptance",
    label=_("Record the acceptance"),
    done=_("The offer is accepted."),
    explanation=_("For a customer who answered outside the portal."),
    roles=REVIEWERS,
    transition="accept",
    obstacles=_expiry,
    inputs={
        "contact": forms.CharField(label=_("Who accepted"), max_length=200),
        "customer_reference": _reference_input(),
        "comment": text_input(_("How and when"), required=False),
    },
    effect=_accept,
    is_main=True,
)


def _end_offer(user: Actor, request: Request, comment: str) -> None:
    back_to_review(request)
    _say(user, request, lambda: gettext("The offer for %(number)s no longer holds"), comment)


def _ending(name: str, label: StrOrPromise, roles: Roles) -> Step[Request]:
    return Step(
        name=name,
        label=label,
        done=_("The request is in review again."),
        roles=roles,
        offered=lambda request: request.state == Request.State.OFFERED,
        inputs={"comment": text_input(_("What needs to change"))},
        effect=_end_offer,
    )


decline = _ending("decline", _("Decline the offer"), _CUSTOMERS)
withdraw = _ending("withdraw-offer", _("Withdraw the offer"), REVIEWERS)


def _cancel_obstacles(user: Actor, request: Request) -> Iterator[Obstacle]:
    if any(wanted.is_here for wanted in request.items.all()):
        yield Obstacle(gettext("Items are still at the laboratory. They must be dispatched first."))


def _cancel(user: Actor, request: Request, reason: str) -> None:
    end_offers(request)
    _say(user, request, lambda: gettext("Request %(number)s is cancelled"), reason)


cancel = Step[Request](
    name="cancel",
    label=_("Cancel the request"),
    done=_("The request is cancelled."),
    explanation=_("Its number and records stay. It cannot be opened again."),
    roles=Request.writers,
    transition="cancel",
    obstacles=_cancel_obstacles,
    inputs={"reason": text_input(_("Reason"))},
    effect=_cancel,
)
message = Step[Request](
    name="message",
    label=_("Add a message"),
    done=_("The message is on record."),
    explanation=_("Both the customer and the laboratory can read it. Note telephone calls here too."),
    roles=Request.writers,
    inputs={"text": text_input(_("Message"))},
    effect=lambda user, request, text: _say(
        user, request, lambda: gettext("A message about %(number)s"), text, is_move=False
    ),
)

STEPS = (cancel, message, withdraw, decline, offer, record_acceptance, accept, dispatch)
