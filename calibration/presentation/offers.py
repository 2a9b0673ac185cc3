"""An offer in words: the same on its page and in its PDF."""

from typing import Any

from django.utils.translation import gettext as _

from calibration.content import Specification
from calibration.models.terms import fit_title
from calibration.offer_content import OfferContent
from calibration.presentation.wording import rule_text, specification_text, with_temperature
from instruments.kinds import ITEM_KINDS
from instruments.models import Kind
from metrology.comparison.inputs import Conformity
from records.localisation import figure


def terms_in_words(specification: Specification, conformity: Conformity | None, wanted: Any) -> dict[str, object]:
    kind = ITEM_KINDS[wanted.item.kind]
    text = specification_text(specification, conformity.tolerance, kind.measurand.own) if conformity else ""
    return {
        "has_temperature": bool(kind.own_channels),
        "recalibration_months": wanted.recalibration_months,
        "specification": with_temperature(text, specification.temperature),
        "rule": rule_text(conformity) if conformity else "",
        "fits": "; ".join(fit_title(name) for name in wanted.fits),
    }


def price_rows(content: OfferContent) -> list[tuple[str, str]]:
    """From the items' prices to the total. Without a price for each item, only the rates can be given."""
    less, tax, rates = _("Discount"), _("VAT"), (content.discount_percent, content.vat_percent)
    discount, vat = (f"{figure(rate)}\u00a0%" if rate is not None else "" for rate in rates)
    if (amounts := content.amounts) is None:
        return [(label, rate) for label, rate in ((less, discount), (tax, vat)) if rate]
    rows = [
        (discount or vat, _("Subtotal"), amounts.price),
        (discount, f"{less} ({discount})", -amounts.discount),
        (discount and vat, _("Net amount"), amounts.net),
        (vat, f"{tax} ({vat})", amounts.vat),
        (True, _("Total"), amounts.total),
    ]
    return [(label, f"{figure(amount)} {content.currency}") for applies, label, amount in rows if applies]


def offer_view(content: OfferContent) -> dict[str, object]:
    return {
        "c": content,
        "price_rows": price_rows(content),
        "items": [
            (one, Kind(one.item.kind).label, terms_in_words(one.specification, one.conformity, one))
            for one in content.items
        ],
    }
