"""What suppliers did for a round, or as its provider (ISO/IEC 17043, 6.4; ISO/IEC 17025, 7.7.2)."""

from decimal import Decimal

from instruments.models.supplier import Quantity, Service
from instruments.services.supplier_competence import Extent, OutsideWork, is_ours
from metrology.ranges import Range
from proficiency.models import ExternalRound, Reference


def work_of_provider(round: ExternalRound) -> OutsideWork:
    extent = Extent(Quantity(round.measurand.name), Range(Decimal(round.lower_celsius), Decimal(round.upper_celsius)))
    return OutsideWork.of(round, Service.PROFICIENCY, round.day, [extent])


def work_of_reference(reference: Reference) -> OutsideWork | None:
    """None if the measurement is our own."""
    if reference.certificate_id or not reference.measured_on or (not reference.supplier_id and is_ours(reference.who)):
        return None
    extents = (Extent.at(reference.round.measurand.name, row["nominal"]) for row in reference.results)
    return OutsideWork.of(reference, Service.CALIBRATION, reference.measured_on, extents)
