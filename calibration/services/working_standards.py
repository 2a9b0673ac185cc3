"""Our own certificate as the calibration of one of our own thermometers."""

import datetime as dt
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.dcc.proposal import proposal
from calibration.dcc.reading import read_dcc
from calibration.models import Certificate
from calibration.presentation.stated import result_view
from instruments.models import REFERENCES, Calibration, Instrument
from instruments.services.confirmation import save_calibration
from metrology.rounding import round_significant, round_uncertainty
from records.access import Actor
from records.errors import Obstacle, labelled
from records.localisation import validating
from records.services.files import read_file
from records.services.steps import Step, date_input
from ui.fields import form_field


def adopted(certificate: Certificate) -> Calibration | None:
    return certificate.item.calibrations.filter(certificate_number=certificate.number, is_void=False).first()


def _can_serve(certificate: Certificate) -> bool:
    is_ours = not certificate.customer_id and not certificate.item.owner_id
    is_ours &= certificate.item.kind in REFERENCES and not certificate.content.channels
    return is_ours and certificate.state == Certificate.State.VALID and not adopted(certificate)


def _obstacles(user: Actor, certificate: Certificate) -> Iterator[Obstacle]:
    if not certificate.content.inputs.item.sensor.is_displayed and not certificate.content.result.fits:
        yield Obstacle(gettext("The certificate has no coefficients, and a reference thermometer needs them."))


def _from_the_fit(certificate: Certificate) -> dict[str, object]:
    """Between two points, the larger of their U and the curve's holds."""
    content, fields = certificate.content, certificate.item.item_kind.coefficients
    fit = result_view(content).fits[-1]
    points = [(p, max(p.reported.U, fit.expanded_at(p.reference_celsius) or 0)) for p in content.result.points]
    rows = [
        {"lower": f"{first.nominal:f}", "upper": f"{second.nominal:f}", "U": f"{max(one, other):f}"}
        for (first, one), (second, other) in pairwise(points * (1 + (len(points) == 1)))
    ]
    return {
        "details": {fields[name]: f"{round_significant(x, 8):g}" for name, x in fit.fit.curve.coefficients.items()},
        "uncertainties": rows,
        "table_signals": [
            {"celsius": f"{point.reference_celsius:.4f}", "signal": f"{round_significant(point.item_signal or 0, 7):f}"}
            for point in (points[0][0], points[-1][0])
        ],
        **_heading(certificate),
    }


def _from_the_points(certificate: Certificate) -> dict[str, object]:
    rows = (
        {"indication": one.item_celsius, "correction": one.correction, "U": one.U, "k": one.k}
        for one in (point.reported for point in certificate.content.result.points)
    )
    return {
        "corrections": [{name: f"{value:f}" for name, value in row.items()} for row in rows],
        **_heading(certificate),
    }


def _heading(certificate: Certificate) -> dict[str, object]:
    content = certificate.content
    return {
        "calibrated_on": content.finished_on,
        "due_on": content.recalibration_on,
        "issuer": content.laboratory.name,
        "certificate_number": certificate.number,
    }


def _adopt(user: Actor, certificate: Certificate, drift_celsius: str, due_on: dt.date | None) -> None:
    assert certificate.dcc
    if certificate.item.item_kind.coefficients:
        values = _from_the_fit(certificate)
    elif certificate.item.measurand.is_of_moist_air:
        values = _from_the_points(certificate)
    else:
        with validating():
            values = proposal(read_dcc(read_file(certificate.dcc)), certificate.item)[0]
    values |= {"instrument": certificate.item, "drift_celsius": drift_celsius, "due_on": due_on or values["due_on"]}
    if heating := certificate.content.result.item_self_heating_K:
        values["self_heating_celsius"] = f"{round_uncertainty(heating):f}"
    try:
        save_calibration(user, Calibration(), values)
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
    offered=_can_serve,
    obstacles=_obstacles,
    inputs={"drift_celsius": _drift_input(), "due_on": date_input(_("Next due"), required=False)},
    effect=_adopt,
    is_main=True,
)
