"""A job's records as the inputs of its calculation."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Protocol

from calibration.models import Job, JobPoint, JobPosition, Procedure, Series
from calibration.models.biases import biases
from calibration.models.contributions import USUAL, extra
from calibration.models.readings import HUMIDITY_ROLE, channel_role, position_role
from instruments import figures
from instruments.kinds.kind import ITEM as ITEM
from instruments.kinds.kind import Particulars
from instruments.kinds.moist_air import AIR_SETTING
from instruments.models import BATHS, FIXED_POINT_KINDS, Calibration, Channel, Instrument
from laboratory.models import Laboratory
from laboratory.services.laboratory import scope_on
from metrology.comparison import inputs
from metrology.comparison.inputs import Step, Unit
from metrology.coverage import CoverageRule
from metrology.rounding import Rounding
from metrology.scope import Capability
from metrology.tolerances import Tolerance, class_tolerance, suits_wiring, thermometer_classes
from tabular.times import is_iso


class JobRecords(Protocol):
    """A job with all that it rests on, as a `Bench` gathers it."""

    job: Job

    @property
    def points(self) -> list[JobPoint]: ...

    @property
    def series(self) -> list[Series]: ...

    @property
    def references(self) -> list[Instrument]: ...

    @property
    def channels(self) -> list[Channel]: ...

    @property
    def positions(self) -> list[JobPosition]: ...

    @property
    def final_phase(self) -> str: ...

    def calibration_of(self, instrument: Instrument | None) -> Calibration: ...

    def drift_seen(self, calibration: Calibration) -> float: ...


def _optional(text: str) -> float | None:
    return float(text) if text else None


def items_of(item: Instrument, channels: Sequence[Channel], job: Particulars) -> list[inputs.Item]:
    """One for each of those channels, or the item itself."""

    def one(*own: Channel) -> inputs.Item:
        found = replace(item.item_kind.item(Particulars.of(item, *own), job), label=item.code)
        if not own:
            return found
        probe = {"probe": own[0].serial_number} if own[0].serial_number else {}
        return replace(found, channel=own[0].name, details=found.details | probe)

    return [one(channel) for channel in channels] or [one()]


def scope_for(item: Instrument, day: dt.date, is_on_site: bool = False, channel: str = "") -> tuple[Capability, ...]:
    return scope_on(day, item.item_kind.scope_line(Particulars(item.particulars, name=channel)), is_on_site)


def _classes(job: Job) -> dict[str, Tolerance]:
    """The edition's classes for thermometers, and the job's own class if that is another."""
    item = job.item
    if "declared_class" not in job.kind.item_fields or (item.wires == 2 and not job.lead_ohms):
        return {}
    names = [name for name in thermometer_classes(job.edition) if suits_wiring(name, item.wires)]
    classes = {name: class_tolerance(name, item.sensing_element, job.edition) for name in names}
    own = job.tolerance()
    return classes | {job.tolerance_class: own} if own and job.tolerance_class else classes


def air_at(bench: JobRecords, point: JobPoint) -> Decimal:
    """The nominal temperature at a point of humidity."""
    own = (one for one in bench.series if one.key == (bench.final_phase, Step.POINT, point.celsius))
    return Decimal(next((one.details.get(AIR_SETTING) for one in own), "") or bench.job.details["air_celsius"])


def _point(bench: JobRecords, point: JobPoint) -> inputs.Point:
    own = _in_its_source(bench, point)
    return replace(own, air_celsius=air_at(bench, point)) if bench.job.measurand.is_of_moist_air else own


def _in_its_source(bench: JobRecords, point: JobPoint) -> inputs.Point:
    if point.medium == bench.job.item:
        return bench.job.kind.own_point(point.celsius, bench.job.particulars, bench.job.studied())
    calibration = bench.calibration_of(point.medium)
    if point.medium.kind in BATHS:
        return inputs.Point(point.celsius, bath=figures.bath(calibration))
    if point.medium.kind in FIXED_POINT_KINDS:
        return inputs.Point(point.celsius, fixed_point=figures.fixed_point(calibration, bench.drift_seen(calibration)))
    return inputs.Point(point.celsius, calibrator=figures.calibrator(calibration, bench.drift_seen(calibration)))


def _position(bench: JobRecords, position: JobPosition) -> inputs.Position:
    calibration = bench.calibration_of(position.probe)
    probe = figures.reference(calibration, bench.drift_seen(calibration))
    return inputs.Position(position.name, probe, (position.across, position.back, position.up))


def minutes_of(series: Series) -> float:
    """From its first reading to its last. 0 if its times do not say."""
    times = [time for time in series.times if time and is_iso(time)]
    with suppress(ValueError, TypeError):  # times of day, or of several zones
        return (dt.datetime.fromisoformat(max(times)) - dt.datetime.fromisoformat(min(times))).total_seconds() / 60
    return 0.0


def _moisture(bench: JobRecords) -> inputs.Moisture | None:
    job = bench.job
    if not job.humidity_reference:
        return None
    calibration = bench.calibration_of(job.humidity_reference)
    own = job.kind.moisture(figures.reference(calibration, bench.drift_seen(calibration)), job.particulars)
    return replace(own, further_celsius=tuple(job.further_temperatures))


def _further(job: Job, item: inputs.Item) -> inputs.FurtherChannel:
    is_other = item.sensor.measurand is not job.measurand
    scope = scope_for(job.item, job.performed_on, bool(job.place), item.channel) if is_other else ()
    return inputs.FurtherChannel(item, job.conformity(item.channel), scope)


def _series(bench: JobRecords, series: Series) -> inputs.Series:
    job = bench.job
    standards = [position_role(one.number) for one in bench.positions] or Series.CHANNELS[: len(job.references)]
    return inputs.Series(
        Step(series.step),
        series.celsius,
        series.counted("item"),
        tuple(map(series.counted, [*standards, *[HUMIDITY_ROLE] * bool(job.humidity_reference)])),
        _optional(series.current_mA),
        started=next((time for time in series.times if time and is_iso(time)), ""),
        conditions=job.kind.conditions(job.item.particulars, Particulars(series.details)) if series.details else {},
        channels=tuple(series.counted(channel_role(pk)) for pk in job.channels[1:]),
        minutes=minutes_of(series) if bench.positions else 0.0,
    )


def _limits(procedure: Procedure) -> inputs.Limits:
    return inputs.Limits(
        drift=_optional(procedure.drift_limit),
        reference_difference=_optional(procedure.reference_difference_limit),
        zero_change=_optional(procedure.zero_change_limit),
        least_readings=procedure.least_readings,
    )


def treatments(procedure: Procedure) -> dict[str, str]:
    return {row["source"]: row["treatment"] for row in procedure.contributions if row["treatment"] != USUAL}


def comparison_of(bench: JobRecords) -> inputs.Comparison:
    job, procedure = bench.job, bench.job.procedure
    readout, item_readout, resistor = map(bench.calibration_of, (job.readout, job.item_readout, job.resistor))
    set_up, scope = job.particulars, scope_for(job.item, job.performed_on, bool(job.place))
    first, *further = items_of(job.item, bench.channels, set_up)
    return inputs.Comparison(
        item=first,
        points=tuple(_point(bench, point) for point in bench.points),
        series=tuple(_series(bench, series) for series in bench.series if series.phase == bench.final_phase),
        before_adjustment=tuple(_series(bench, series) for series in bench.series if series.phase != bench.final_phase),
        references=tuple(
            figures.reference(one, bench.drift_seen(one), set_up) for one in map(bench.calibration_of, bench.references)
        ),
        reference_unit=Unit(job.reference_unit),
        readout=figures.readout(readout, bench.drift_seen(readout)) if readout else None,
        resistor=figures.resistor(resistor, job.performed_on, bench.drift_seen(resistor)) if resistor else None,
        current_mA=_optional(job.current_mA),
        scope=scope,
        conformity=job.conformity(first.channel),
        coverage=CoverageRule(procedure.coverage),
        rounding=Rounding(Laboratory.current().rounding),
        treatments=treatments(procedure),
        extras=tuple(map(extra, [*procedure.extras, *job.extras])),
        limits=_limits(procedure),
        classes=_classes(job),
        fits=tuple(job.fits),
        biases=biases(job.biases),
        revision=inputs.REVISION,
        item_readout=figures.readout(item_readout, bench.drift_seen(item_readout)) if item_readout else None,
        channels=tuple(_further(job, one) for one in further),
        shown_in=job.shown_in,
        positions=tuple(_position(bench, one) for one in bench.positions),
        moisture=_moisture(bench),
    )
