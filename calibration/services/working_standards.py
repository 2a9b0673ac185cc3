"""Our own certificate as the calibration of one of our own thermometers."""

import datetime as dt
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.content import Content
from calibration.documents import result_view
from calibration.models import Certificate
from instruments.models import Calibration, Instrument
from instruments.models.calibration import COLD_CURVES, coefficient_fields
from instruments.services.confirmation import save_calibration
from metrology.curves import coefficient_names
from metrology.rounding import round_significant, round_uncertainty
from records.access import Actor
from records.errors import Obstacle, labelled
from records.services.steps import Step, date_input
from ui.fields import form_field


def adopted(certificate: Certificate) -> Calibration | None:
    return certificate.item.calibrations.filter(certificate_number=certificate.number, is_void=False).first()


def _corrections(content: Content) -> dict[str, Any]:
    names = {"indication": "item_celsius", "correction": "correction", "U": "U", "k": "k"}
    points = content.result.points
    return {"corrections": [{key: f"{getattr(p.reported, name):f}" for key, name in names.items()} for p in points]}


def _curve(content: Content) -> dict[str, Any]:
    """The coefficients as printed. Between two points, the larger of their U(t) and U holds."""
    fits = result_view(content).fits
    its90 = [one for one in fits if one.fit.curve.name != "cvd"]
    warm = [one for one in its90 if one.fit.curve.name not in COLD_CURVES]
    main = (warm or its90 or fits)[-1]
    below = next((one for one in its90 if warm and one not in warm), None)

    def printed(view: Any, name: str) -> str:
        return f"{round_significant(view.fit.curve.coefficients[name], 8):g}"

    curve = main.fit.curve.name
    values: dict[str, Any] = {"curve": curve}
    values |= {
        field: printed(main, name)
        for field, name in zip(coefficient_fields(curve), coefficient_names(curve), strict=True)
    }
    if below:
        values |= {"curve_below": below.fit.curve.name, "below_a": printed(below, "a"), "below_b": printed(below, "b")}
    along = {
        fitted.celsius: view.expanded_at(fitted.celsius)
        for view in filter(None, (below, main))
        for fitted in view.fit.points
    }
    ends = [
        (
            point.nominal,
            max(
                round_uncertainty(2 * point.reported.U / point.reported.k),
                along[point.reference_celsius] or point.reported.U,
            ),
        )
        for point in content.result.points
        if point.reference_celsius in along
    ]
    values["uncertainties"] = [
        {"lower": f"{a[0]:f}", "upper": f"{b[0]:f}", "U": f"{max(a[1], b[1]):f}"} for a, b in pairwise(ends)
    ]
    if heating := content.result.item_self_heating_K:
        values["self_heating_celsius"] = f"{round_uncertainty(heating):f}"
    return values


def _obstacles(user: Actor, certificate: Certificate) -> Iterator[Obstacle]:
    if certificate.content.inputs.item.curve and not certificate.content.result.fits:
        yield Obstacle(gettext("The certificate has no coefficients, and a reference thermometer needs them."))


def _adopt(user: Actor, certificate: Certificate, drift_celsius: str, due_on: dt.date | None) -> None:
    content = certificate.content
    values = {
        "instrument": certificate.item,
        "calibrated_on": content.finished_on,
        "due_on": due_on,
        "issuer": content.laboratory.name,
        "certificate_number": certificate.number,
        "drift_celsius": drift_celsius,
    }
    try:
        save_calibration(user, Calibration(), values | (_curve if content.inputs.item.curve else _corrections)(content))
    except ValidationError as error:
        raise ValidationError(labelled(error, Calibration)) from None


def _drift_input() -> Any:
    field = form_field(Calibration._meta.get_field("drift_celsius"))
    field.required = True
    return field


adopt = Step[Certificate](
    name="adopt",
    label=_("Use as its calibration"),
    done=_("The instrument has a new calibration, which awaits confirmation."),
    explanation=_("The thermometer becomes a working standard with this certificate's figures."),
    roles=Instrument.writers,
    offered=lambda certificate: (
        not certificate.customer_id and not certificate.item.owner_id and not adopted(certificate)
    ),
    obstacles=_obstacles,
    inputs={"drift_celsius": _drift_input(), "due_on": date_input(_("Next due"), required=False)},
    effect=_adopt,
    is_main=True,
)
