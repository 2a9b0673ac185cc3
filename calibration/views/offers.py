from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models import Offer
from calibration.presentation.offers import offer_view
from calibration.services.requests.offers import PRINTER
from calibration.views.accounts import AccountsExportPages
from calibration.views.prices import PricePages
from records.access import Actor, holds
from ui.display import badge
from ui.pages import PDF_COLUMN, Column, Pages


def offer_status(offer: Offer) -> str:
    if offer.is_superseded:
        return badge(gettext("No longer valid"), "quiet")
    if offer.accepted_on:
        return badge(gettext("Accepted"), "good")
    return (
        badge(gettext("Expired"), "bad") if offer.valid_until < timezone.localdate() else badge(gettext("Open"), "busy")
    )


class OfferPages(Pages[Offer]):
    model = Offer
    path = "offers"
    how_to_start = _("An offer appears here once a request has been reviewed.")
    columns = (
        "number",
        "made_on",
        "request",
        Column(_("Customer"), lambda offer: offer.request.customer.name, "request__customer__name", is_owner=True),
        "valid_until",
        Column(_("Status"), offer_status),
        PDF_COLUMN,
    )
    related = ("request__customer",)
    steps = (PRINTER.again,)
    facts = "made_on valid_until accepted_on accepted_by"
    template = "calibration/requests/offer.html"

    def records(self, user: Actor) -> QuerySet[Offer]:
        return super().records(user).defer("content_data", "review_data")

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        others = (PricePages(), AccountsExportPages())
        return [(pages.title, pages.list_url()) for pages in others if holds(user, pages.readers)]

    def status(self, record: Offer) -> str:
        return offer_status(record)

    def context(self, request: HttpRequest, record: Offer) -> dict[str, object]:
        return offer_view(record.content) | {"work": PRINTER.work(record)}
