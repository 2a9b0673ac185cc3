"""An offer in words: the same on its page and in its PDF."""

from typing import Any

from calibration.content import Specification
from calibration.offer_content import OfferContent
from calibration.presentation.wording import rule_text, specification_text
from instruments.models import Kind
from instruments.models.calibration import CURVES
from metrology.comparison.inputs import Conformity


def terms_in_words(specification: Specification, conformity: Conformity | None, wanted: Any) -> dict[str, Any]:
    return {
        "recalibration_months": wanted.recalibration_months,
        "specification": specification_text(specification, conformity.tolerance) if conformity else "",
        "rule": rule_text(conformity) if conformity else "",
        "fits": "; ".join(dict(CURVES)[name] for name in wanted.fits),
    }


def offer_view(content: OfferContent) -> dict[str, Any]:
    return {
        "c": content,
        "items": [
            (one, Kind(one.item.kind).label, terms_in_words(one.specification, one.conformity, one))
            for one in content.items
        ],
    }
