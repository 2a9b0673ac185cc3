"""A job with its equipment as of its date: what blocks it, and the inputs of its calculation."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

import msgspec
from django.utils.translation import gettext as _

from calibration.models import Calculation, Job, JobPoint, Procedure, Series
from calibration.models.job import OWN_SPECIFICATION
from instruments import figures
from instruments.models import FIXED_POINT_KINDS, Calibration, Instrument
from instruments.services.fitness import calibration_in_force, obstacles_to_use
from laboratory.models import Laboratory
from laboratory.services.laboratory import scope_on
from metrology.comparison import inputs
from metrology.comparison.inputs import Step, Unit
from metrology.conformity import Rule
from metrology.coverage import CoverageRule
from metrology.curves import CurveData
from metrology.rounding import Rounding
from metrology.tolerances import Element, Tolerance, class_tolerance
from records.errors import Obstacle
from records.localisation import figure
from records.trail import checksum

ITEM = "ITEM"  # the item's name in budgets and in files of readings


def _optional(text: str) -> float | None:
    return float(text) if text else None


class Bench:
    """Reads each record once, so make a new one after a change."""

    def __init__(self, job: Job) -> None:
        self.job = job

    @cached_property
    def points(self) -> list[JobPoint]:
        return sorted(self.job.points.select_related("medium"), key=lambda point: point.celsius)

    @cached_property
    def series(self) -> list[Series]:
        return list(self.job.series.select_related("source"))

    @cached_property
    def compared_points(self) -> list[JobPoint]:
        """Those whose temperature comes from the references."""
        return [point for point in self.points if point.medium.kind not in FIXED_POINT_KINDS]

    @property
    def references(self) -> list[Instrument]:
        return self.job.references if self.compared_points else []

    @cached_property
    def units(self) -> set[str]:
        """What the bridge or readout is read in."""
        of_item = set() if self.job.is_direct_reading else {self.job.item_unit}
        return of_item | ({self.job.reference_unit} if self.compared_points else set())

    @cached_property
    def calibrations(self) -> dict[Instrument, Calibration | None]:
        """Every instrument that the result leans on, with its calibration in force."""
        job = self.job
        readout = job.readout if self.units else None
        resistor = job.resistor if self.units - {Unit.CELSIUS} else None
        used = [*self.references, readout, resistor, *(point.medium for point in self.points)]
        return {i: calibration_in_force(i, job.performed_on) for i in dict.fromkeys(used) if i}

    def _calibration(self, instrument: Instrument | None) -> Any:
        return self.calibrations.get(instrument) if instrument else None

    def _missing_equipment(self) -> Iterator[str]:
        job = self.job
        if self.compared_points and not job.reference_1:
            yield _("Choose a reference thermometer.")
        if self.units and not job.readout:
            yield _("Choose the bridge or readout.")
        if Unit.RATIO in self.units and not job.resistor:
            yield _("Bridge ratios need a standard resistor.")

    def _unfit_equipment(self) -> Iterator[Obstacle]:
        job = self.job
        for instrument, calibration in self.calibrations.items():
            points = self.compared_points if instrument in self.references else self.points
            used_at = [p.celsius for p in points if instrument in (p.medium, *self.references)]
            yield from obstacles_to_use(instrument, calibration, job.performed_on, job.last_day, used_at)
        if readout := self._calibration(job.readout):
            calibrated = {row["unit"] for row in readout.readout_ranges}
            if Unit.RATIO in calibrated and job.resistor:
                calibrated.add(Unit.OHM)
            for unit in sorted(self.units - calibrated):
                text = _("%(code)s has no calibration for readings in %(unit)s. Check how the readings are taken.")
                yield Obstacle(text % {"code": job.readout.code, "unit": Unit(unit).symbol}, job.url("edit"))

    @cached_property
    def blockers(self) -> list[Obstacle]:
        """What is wrong with the set-up, whatever the readings."""
        job, procedure = self.job, self.job.procedure
        texts = list(self._missing_equipment())
        if job.is_direct_reading != (job.item_unit == Unit.CELSIUS):
            texts.append(_("The item's kind has changed. Check the job and save it again."))
        if job.customer_id != job.item.owner_id:
            texts.append(_("The item's owner has changed. Check the job and save it again."))
        if beyond := [str(point) for point in self.points if not job.item.works_at(point.celsius)]:
            texts.append(_("The item is not made for %(points)s.") % {"points": "; ".join(beyond)})
        if procedure.withdrawn_on and procedure.withdrawn_on < job.performed_on:
            texts.append(_("%(procedure)s had been withdrawn by the date of calibration.") % {"procedure": procedure})
        found = [Obstacle(text, job.url("edit")) for text in texts]
        if procedure.state == Procedure.State.DRAFT:
            text = _("%(procedure)s has not been approved.") % {"procedure": procedure}
            found.append(Obstacle(text, procedure.get_absolute_url()))
        return found + list(self._unfit_equipment())

    @cached_property
    def obstacles(self) -> list[Obstacle]:
        """Why it cannot be calculated."""
        measured = {series.key[1] for series in self.series if series.step in (Step.POINT, Step.ZERO_INITIAL)}
        if missing := [figure(point.nominal) for point in self.points if point.celsius not in measured]:
            text = _("There are no readings at %(nominal)s °C.") % {"nominal": "; ".join(missing)}
            return [*self.blockers, Obstacle(text, self.job.url("import"))]
        return self.blockers

    def _conformity(self) -> inputs.Conformity | None:
        job = self.job
        if not job.specification:
            return None
        if job.specification == OWN_SPECIFICATION:
            tolerance = Tolerance(Decimal(job.tolerance_celsius), Decimal(job.tolerance_per_degree or 0))
        else:
            tolerance = class_tolerance(job.specification, Element(job.item.element) if job.item.element else None)
        return inputs.Conformity(tolerance, Rule(job.decision_rule), Decimal(job.guard_factor))

    def _item(self) -> inputs.Item:
        item = self.job.item
        if self.job.is_direct_reading:
            return inputs.Item(ITEM, Unit.CELSIUS, resolution=float(item.resolution))
        return inputs.Item(ITEM, Unit(self.job.item_unit), CurveData("iec60751", {"R0": float(item.nominal_ohms)}))

    def _point(self, point: JobPoint) -> inputs.Point:
        calibration = self._calibration(point.medium)
        if point.medium.kind in FIXED_POINT_KINDS:
            return inputs.Point(point.celsius, fixed_point=figures.fixed_point(calibration))
        return inputs.Point(point.celsius, bath=figures.bath(calibration))

    def _series(self, series: Series) -> inputs.Series:
        references = (tuple(series.reference_1), tuple(series.reference_2))[: len(self.job.references)]
        step, nominal = series.key
        return inputs.Series(Step(step), nominal, tuple(series.item), references, _optional(series.current_mA))

    @cached_property
    def inputs_data(self) -> Any:
        """The calculation's inputs as stored. Only for a bench without obstacles."""
        job = self.job
        readout, resistor = self._calibration(job.readout), self._calibration(job.resistor)
        comparison = inputs.Comparison(
            item=self._item(),
            points=tuple(map(self._point, self.points)),
            series=tuple(map(self._series, self.series)),
            references=tuple(figures.reference(self._calibration(reference)) for reference in self.references),
            reference_unit=Unit(job.reference_unit),
            readout=readout and figures.readout(readout),
            resistor=resistor and figures.resistor(resistor, job.performed_on),
            current_mA=_optional(job.current_mA),
            scope=scope_on(job.performed_on, job.item.kind),
            conformity=self._conformity(),
            coverage=CoverageRule(job.procedure.coverage),
            rounding=Rounding(Laboratory.current().rounding),
        )
        return msgspec.json.decode(msgspec.json.encode(comparison))

    @cached_property
    def latest_calculation(self) -> Calculation | None:
        return self.job.calculations.last()

    @cached_property
    def calculation(self) -> Calculation | None:
        """The latest, if it still holds. Any input moved since, also in the equipment or the scope, outdates it."""
        latest = self.latest_calculation
        if latest and not self.obstacles and latest.inputs_checksum == checksum(self.inputs_data):
            return latest
        return None
