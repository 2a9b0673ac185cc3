"""A job with its equipment as of its date: what blocks it, and the inputs of its calculation."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import msgspec
from django.utils.translation import gettext as _

from calibration.models import Calculation, Job, JobPoint, JobPosition, Procedure, Series
from calibration.models.readings import AS_FOUND, AS_LEFT, PHASES
from calibration.services.inputs import air_at, comparison_of
from instruments.models import BATHS, MEDIA, Calibration, Channel, Instrument, Kind
from instruments.services.drift import RELATIVE_KINDS, History, histories
from instruments.services.fitness import obstacles_to_use
from instruments.services.service_record import ServiceRecord, service_records
from metrology.comparison.evaluation import evaluate
from metrology.comparison.inputs import REVISION, Comparison, Step, Unit
from metrology.comparison.results import Result
from metrology.fixed_points import FIXED_POINTS
from metrology.messages import InputError
from metrology.sensors.sensor import Method
from metrology.signals import serving
from records.errors import Obstacle
from records.localisation import figure, sentence
from records.trail import checksum

_MOST_TABLE_STEPS = 2500

# By which a higher app stops a job altogether, or only its approval.
holds_on_work: list[Callable[["Bench"], Iterable[Obstacle]]] = []
holds_on_issue: list[Callable[["Bench"], Iterable[Obstacle]]] = []


SOURCE_KINDS = {
    Method.COMPARISON: MEDIA,
    Method.FIXED_POINTS: (Kind.FIXED_POINT_CELL,),
    Method.SIMULATION: (Kind.CALIBRATOR,),
}


def source_kinds(job: Job) -> tuple[Kind, ...]:
    """None for an item that is set to its points, and so is its own source."""
    is_in_air = job.measurand.is_of_moist_air and job.method is Method.COMPARISON
    return (Kind.HUMIDITY_CHAMBER,) if is_in_air else SOURCE_KINDS.get(job.method, ())


def is_source_for(job: Job, source: Instrument) -> bool:
    """Whether it can hold the job's item at a point."""
    kinds = source_kinds(job)
    return not source.owner_id and source.kind in kinds if kinds else source == job.item


class Bench:
    """Reads each record once, so make a new one after a change."""

    def __init__(self, job: Job) -> None:
        self.job = job

    @cached_property
    def points(self) -> list[JobPoint]:
        return sorted(self.job.points.select_related("medium"), key=lambda point: point.celsius)

    @cached_property
    def series(self) -> list[Series]:
        return list(self.job.series.select_related("source", "entered_by"))

    @cached_property
    def compared_points(self) -> list[JobPoint]:
        """Those whose temperature comes from the references."""
        is_source = self.job.method is Method.AS_A_SOURCE
        return [point for point in self.points if is_source or point.medium.kind in BATHS]

    @property
    def references(self) -> list[Instrument]:
        return self.job.references if self.compared_points else []

    @cached_property
    def channels(self) -> list[Channel]:
        return self.job.item_channels()

    @cached_property
    def positions(self) -> list[JobPosition]:
        return self.job.listed_positions()

    @property
    def _thermometers(self) -> list[Instrument]:
        return [*self.references, *(one.probe for one in self.positions[1:])]

    @cached_property
    def _read_by(self) -> dict[str, set[str]]:
        """What each readout is read in, by the job's field."""
        job, found = self.job, defaultdict[str, set[str]](set)
        if not job.is_direct_reading:
            found["item_readout" if job.item_readout else "readout"].add(job.item_unit)
        if any(not reference.item_kind.sensor.is_displayed for reference in self.references):
            found["readout"].add(job.reference_unit)
        return dict(found)

    @cached_property
    def units(self) -> set[str]:
        """What the bridge or readouts are read in."""
        return set[str]().union(*self._read_by.values())

    @property
    def further_temperatures(self) -> list[Decimal]:
        """Those that no point of humidity has."""
        own = self.job.further_temperatures
        return [t for t in own if t not in [air_at(self, point) for point in self.points]]

    @property
    def final_phase(self) -> str:
        return AS_LEFT if self.job.adjustment else AS_FOUND

    @cached_property
    def _histories(self) -> dict[int, History]:
        job = self.job
        readouts = (getattr(job, name) for name in ("readout", "item_readout") if name in self._read_by)
        resistor = job.resistor if any(Unit(unit).base is Unit.OHM for unit in self.units) else None
        sources = (point.medium for point in self.points if point.medium != job.item)
        used = [job.humidity_reference, *self._thermometers, *readouts, resistor, *sources]
        return histories(filter(None, used), job.performed_on)

    @cached_property
    def calibrations(self) -> dict[Instrument, Calibration | None]:
        """Every instrument that the result leans on, with its calibration in force."""
        return {one.instrument: one.calibrations[-1] if one.calibrations else None for one in self._histories.values()}

    @cached_property
    def service_records(self) -> dict[int, ServiceRecord]:
        return service_records(self.calibrations)

    def drift_seen(self, calibration: Calibration) -> float:
        return self._histories[calibration.instrument_id].seen(calibration)

    def calibration_of(self, instrument: Instrument | None) -> Any:
        return self.calibrations.get(instrument) if instrument else None

    def _missing_equipment(self) -> Iterator[Obstacle]:
        job = self.job
        if job.kind.takes_positions and not self.positions:
            yield Obstacle(_("List the positions and their probes."), job.field_url("positions"))
        elif self.compared_points and not job.reference_1:
            yield Obstacle(_("Choose a reference thermometer."), job.field_url("reference_1"))
        if job.measurand.is_of_moist_air and not job.humidity_reference:
            yield Obstacle(_("Choose the humidity reference."), job.field_url("humidity_reference"))
        if "readout" in self._read_by and not job.readout:
            yield Obstacle(_("Choose the bridge or readout."), job.field_url("readout"))
        if Unit.RATIO in self.units and not job.resistor:
            yield Obstacle(_("Bridge ratios need a standard resistor."), job.field_url("resistor"))

    def _misplaced_biases(self) -> Iterator[str]:
        kinds = {instrument.code: instrument.kind for instrument in self.calibrations}
        for row in self.job.biases:
            kind = kinds.get(row["code"])
            if kind is None:
                yield _("An error is given for %(code)s, which the job does not use.") % row
            elif kind not in RELATIVE_KINDS if row["relative"] else kind == Kind.RESISTOR:
                yield _("The error of %(code)s is in the wrong column for its kind.") % row

    def _used_at(self, instrument: Instrument) -> list[Decimal]:
        """In its own unit, as far as that is known before the readings."""
        job, points = self.job, self.compared_points if instrument in self._thermometers else self.points
        if instrument == job.humidity_reference:
            return [point.celsius for point in points if instrument.measurand is job.measurand]
        own = [point for point in points if instrument in (point.medium, *self._thermometers)]
        if own and job.measurand.is_of_moist_air:
            return sorted({*(air_at(self, point) for point in own), *job.further_temperatures})
        return [point.celsius for point in own]

    def _unfit_equipment(self) -> Iterator[Obstacle]:
        job, as_before = self.job, set[int]()
        if job.amends and (job.performed_on, job.last_day) == (job.amends.job.performed_on, job.amends.job.last_day):
            as_before.update(job.amends.standards.values_list("calibration__instrument", flat=True))
        for instrument, calibration in self.calibrations.items():
            field = next((name for name in Job.EQUIPMENT_KINDS if getattr(job, name) == instrument), "points")
            yield from obstacles_to_use(
                instrument,
                calibration,
                job.performed_on,
                job.last_day,
                self._used_at(instrument),
                instrument.pk in as_before,
                record=self.service_records[instrument.pk],
                read_by=max((series.created_at for series in self.series), default=None),
                chosen_at=job.field_url(field),
            )
        for name, units in self._read_by.items():
            readout = self.calibration_of(getattr(job, name))
            calibrated = {row["unit"] for row in readout.readout_ranges} if readout else set(Unit)
            for unit in sorted(one for one in units if calibrated.isdisjoint(serving(Unit(one), bool(job.resistor)))):
                at = "item_unit" if unit == job.item_unit != job.reference_unit else "reference_unit"
                text = _("%(code)s has no calibration for readings in %(unit)s. Check how the readings are taken.")
                yield Obstacle(text % {"code": readout.instrument.code, "unit": Unit(unit).symbol}, job.field_url(at))

    def _unfit_for_the_kind(self) -> Iterator[tuple[str, str]]:
        job, kind, item = self.job, self.job.kind, self.job.item.particulars
        if incomplete := job.item.incompleteness:
            yield sentence(incomplete), "item"
            return
        is_in_place = all(is_source_for(job, point.medium) for point in self.points)
        if job.item_unit not in kind.units(item) or not (is_in_place and job.procedure.covers(job.item.kind)):
            yield _("The item's kind has changed. Check the job and save it again."), "item"
            return
        yield from ((str(text), name) for text, name in kind.set_up_problems(item, job.particulars))
        if kind.takes_characteristics and not job.studied():
            yield _("Enter the item's characteristics, or choose its study."), "characteristics"
        if misfit := job.misfit():
            yield misfit, "specification"
        if any(one.is_removed for one in self.channels) or not (job.channels or job.amends_id or self._is_single):
            yield _("The item's channels have changed. Check the job and save it again."), "channels"
        if stray := next(
            (one for one in self.series if one.step == Step.AIR and one.celsius not in job.further_temperatures), None
        ):
            yield (
                _("There are readings at %(nominal)s °C. Clear them before removing the point.")
                % {"nominal": figure(stray.nominal)},
                "further_celsius",
            )
        own = kind.item(item, job.particulars)
        if beyond := [str(p) for p in self.points if not (job.item.works_at(p.celsius) and own.reaches(p.celsius))]:
            yield _("The item is not made for %(points)s.") % {"points": "; ".join(beyond)}, "points"
        if kind.sensor.is_ratioed and FIXED_POINTS["TPW"] not in [point.celsius for point in self.points]:
            yield _("Add the triple point of water, 0.01 °C: every other point is taken against it."), "points"

    @property
    def _is_single(self) -> bool:
        """Readings that were taken before the item had channels stay as they are."""
        return bool(self.series) or not self.job.item.present_channels

    def _unfit_set_up(self) -> Iterator[tuple[str, str]]:
        """Each with the job's field that mends it."""
        job, procedure = self.job, self.job.procedure
        yield from ((text, "biases") for text in self._misplaced_biases())
        yield from self._unfit_for_the_kind()
        if problem := job.wiring_problem():
            yield problem, "specification"
        if job.item.wires == 2 and job.tolerance_class and not job.lead_ohms:
            yield _("A class applies without the leads. Enter the resistance of the two leads, or 0."), "lead_ohms"
        span = self.points[-1].celsius - self.points[0].celsius if self.points else 0
        if job.table_step and span > _MOST_TABLE_STEPS * Decimal(job.table_step):
            text = _("The table would have over %(most)s values. Take a larger step.")
            yield text % {"most": _MOST_TABLE_STEPS}, "table_step"
        if job.customer_id != job.item.owner_id:
            yield _("The item's owner has changed. Check the job and save it again."), "item"
        if procedure.withdrawn_on and procedure.withdrawn_on < job.performed_on:
            text = _("%(procedure)s had been withdrawn by the date of calibration.")
            yield text % {"procedure": procedure}, "procedure"

    @cached_property
    def blockers(self) -> list[Obstacle]:
        """What is wrong with the set-up, whatever the readings."""
        job, procedure = self.job, self.job.procedure
        found = [*self._missing_equipment(), *(Obstacle(text, job.field_url(at)) for text, at in self._unfit_set_up())]
        if procedure.state == Procedure.State.DRAFT and not procedure.is_on_trial:
            text = _("%(procedure)s has not been approved.") % {"procedure": procedure}
            found.append(Obstacle(text, procedure.get_absolute_url()))
        return [*found, *self._unfit_equipment(), *(one for source in holds_on_work for one in source(self))]

    @cached_property
    def obstacles(self) -> list[Obstacle]:
        """Why it cannot be calculated."""
        final = [series for series in self.series if series.phase == self.final_phase]
        measured = {series.celsius for series in final if series.step in (Step.POINT, Step.ZERO_INITIAL)}
        text = _("There are no readings at %(nominal)s °C.")
        if missing := [point.celsius for point in self.points if point.celsius not in measured]:
            text = self.job.measurand.worded(text)
        elif not (
            missing := [t for t in self.further_temperatures if (Step.AIR, t) not in {one.key[1:] for one in final}]
        ):
            return self.blockers
        text %= {"nominal": "; ".join(map(figure, missing))}
        if self.job.adjustment:
            text = f"{PHASES[AS_LEFT]}. {text}"
        return [*self.blockers, Obstacle(text, self.job.url("import"))]

    @cached_property
    def inputs(self) -> Comparison:
        """Only for a bench without blockers."""
        return msgspec.convert(self.inputs_data, Comparison)

    @cached_property
    def inputs_data(self) -> Any:
        """The calculation's inputs as stored. Only for a bench without blockers."""
        return msgspec.json.decode(msgspec.json.encode(comparison_of(self)))

    @cached_property
    def latest_calculation(self) -> Calculation | None:
        return self.job.calculations.last()

    @cached_property
    def calculation(self) -> Calculation | None:
        """The latest, if it still holds. Any input moved since, also in the equipment or the scope, outdates it."""
        latest = self.latest_calculation
        if latest is None or self.obstacles:
            return None
        return latest if latest.inputs_checksum == checksum(self.inputs_data) or self._still_holds(latest) else None

    def _still_holds(self, latest: Calculation) -> bool:
        """One that an earlier release made, if today's rules give the same figures. It then takes their form."""
        if not latest.result or replace(latest.inputs, revision=REVISION) != self.inputs:
            return False
        try:
            result = evaluate(self.inputs)
        except InputError:
            return False
        if _figures(result) != _figures(latest.result):
            return False
        latest.inputs, latest.result = self.inputs, result
        return True


def _figures(result: Result | None) -> object:
    return result and ([(p.reported, p.cmc, p.verdict) for p in result.points], _figures(result.before_adjustment))
