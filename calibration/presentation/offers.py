"""An offer in words: the same on its page and in its PDF."""

from typing import Any

from calibration.content import Specification
from calibration.models.terms import fit_title
from calibration.offer_content import OfferContent
from calibration.presentation.wording import rule_text, specification_text, with_temperature
from instruments.kinds import ITEM_KINDS
from instruments.models import Kind
from metrology.comparison.inputs import Conformity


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


def offer_view(content: OfferContent) -> dict[str, object]:
    return {
        "c": content,
        "items": [
            (one, Kind(one.item.kind).label, terms_in_words(one.specification, one.conformity, one))
            for one in content.items
        ],
    }
