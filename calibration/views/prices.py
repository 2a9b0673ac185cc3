from typing import Unpack

from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Price
from laboratory.models import Laboratory
from ui.display import badge
from ui.fields import FigureField
from ui.form_types import FormOptions, Posted, field_as
from ui.forms import RecordForm
from ui.pages import Column, Pages


class PriceForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Price
        fields = ["kind", "points", "price", "further_point", "vat_percent", "is_void"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        for name in ("price", "further_point"):
            field_as(self, name, FigureField).unit = Laboratory.current().currency


def _status(price: Price) -> str:
    return badge(gettext("No longer offered"), "quiet") if price.is_void else ""


class PricePages(Pages[Price]):
    """Reached from the offers."""

    model = Price
    path = "prices"
    title = _("Price list")
    add_label = _("Add a price")
    how_to_start = _("Give a price for each kind of item and number of points. Offers then take theirs from here.")
    columns = ("kind", "points", "price", "further_point", "vat_percent", Column(_("Status"), _status))
    form = PriceForm
    facts = PriceForm.Meta.fields[:-1]

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {"vat_percent": Price.objects.order_by("pk").values_list("vat_percent", flat=True).last()}

    def after_adding(self, record: Price) -> str:
        return self.list_url()

    def status(self, record: Price) -> str:
        return _status(record)
