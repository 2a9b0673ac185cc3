"""What differs between a certificate and its baseline."""

from collections.abc import Iterator
from decimal import Decimal

from calibration.models.contributions import EVERY_SOURCE
from calibration.services.technical_records import TechnicalRecords
from complaints.content import Change
from complaints.services.investigation import equipment
from complaints.services.investigation.dossier import Dossier
from metrology.messages import Message, message
from metrology.messages import message as _
from metrology.rounding import round_significant
from records.localisation import term

ROLES = {
    equipment.REFERENCES: _("Reference thermometers"),
    equipment.HUMIDITY_REFERENCE: _("Humidity reference"),
    equipment.READOUT: _("Bridge or readout"),
    equipment.RESISTOR: _("Standard resistor"),
}


def _words(*words: object) -> Message | None:
    text = ", ".join(str(word) for word in words if word)
    return message("%(text)s", text=text) if text else None


def _amount(value: str | float | None, unit: str) -> Message | None:
    if value in (None, ""):
        return None
    size = round_significant(value, 2) if isinstance(value, float) else Decimal(str(value))
    return message("%(size)s\u00a0%(unit)s", size=size, unit=unit)


def stated(one: equipment.Growth, size: float) -> Message:
    role = equipment.FIGURES[one.source][0]
    unit = (
        "Ω/Ω"
        if role == equipment.RESISTOR
        else ""
        if one.source.startswith(("readout", "calibrator"))
        else one.calibration.instrument.measurand.symbol
    )
    return message("%(size)s\u00a0%(unit)s", size=round_significant(size, 2), unit=unit)


def _particulars(dossier: Dossier, side: TechnicalRecords | None) -> dict[str, tuple[Message, Message | None]]:
    if side is None:
        return {}
    content = side.content
    inputs, room, result = content.inputs, content.conditions, content.result
    found = []
    for point in dossier.points:
        medium = equipment.used(inputs, equipment.MEDIUM, point.nominal)
        found.append((_("Medium at %(nominal)s °C", nominal=point.nominal), _words(*medium)))
    found.append((ROLES[equipment.REFERENCES], _words(*(reference.code for reference in inputs.references))))
    found += [(ROLES[role], _words(*equipment.used(inputs, role, Decimal(0)))) for role in list(ROLES)[1:]]
    for standard in content.standards:
        dated = message(
            "%(number)s · %(day)s", number=standard.certificate_number or standard.issuer, day=standard.calibrated_on
        )
        found.append((_("Calibration of %(code)s", code=standard.code), dated))
    found += [
        (_("Procedure"), _words(f"{content.method.code} rev. {content.method.revision}")),
        (_("Operator"), _words(content.operator)),
        (_("Ambient temperature"), _amount(room.ambient_celsius, "°C")),
        (_("Relative humidity"), _amount(room.humidity_percent, "%")),
        (_("Immersion depth"), _amount(room.immersion_mm, "mm")),
        (term(EVERY_SOURCE["item_resolution"]), _amount(content.item.resolution, inputs.item.unit.symbol)),
        (_("The item's change during the job"), _amount(result.item_stability_K, "°C")),
        (_("Departures from the procedure"), _words(content.method.departures)),
    ]
    return {str(what): (what, value) for what, value in found}


def changes(dossier: Dossier) -> Iterator[Change]:
    """Also what stayed the same, since that rules causes out."""
    before, now = _particulars(dossier, dossier.baseline), _particulars(dossier, dossier.now)
    for key, (what, value) in now.items():
        old = before.get(key, (what, None))[1]
        if value or old:
            yield Change(what, old, value)
    grown: dict[tuple[str, str], equipment.Growth] = {}
    for point in dossier.points:
        for source in (one.source for one in point.growth if one.source in equipment.FIGURES and one.now):
            grown |= {(one.code, source): one for one in equipment.grown(dossier, source, point.nominal)}
    for one in grown.values():
        what = message("%(code)s · %(source)s", code=one.code, source=term(EVERY_SOURCE[one.source]))
        yield Change(what, stated(one, one.before), stated(one, one.now))
