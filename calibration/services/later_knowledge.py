"""What has become known of a certificate's standards since its issue, and how far that moves its results."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import cast

from calibration.services.technical_records import TechnicalRecords
from instruments import figures
from instruments.models import Calibration, Check, LogEntry, WaterPointUpdate
from instruments.services.service_record import ServiceRecord, service_records
from instruments.services.updated import as_on
from metrology.comparison.evaluation import evaluate
from metrology.comparison.impact import Move, drifted, moves
from metrology.comparison.inputs import Comparison, Point, Readout, Reference
from metrology.comparison.results import Result
from metrology.control import Control
from metrology.measurands import TEMPERATURE, Measurand
from metrology.messages import InputError
from metrology.sensors import AnySensor

PRINTED = ("issuer", "certificate_number")


def with_figures_of(inputs: Comparison, code: str, calibration: Calibration, day: dt.date) -> Comparison:
    """The inputs with one standard's figures from that calibration. What its history added to its drift stays."""

    def point(one: Point) -> Point:
        if one.bath and one.bath.code == code:
            return replace(one, bath=replace(figures.bath(calibration), code=code))
        if (cell := one.fixed_point) and cell.code == code:
            return replace(one, fixed_point=replace(figures.fixed_point(calibration, cell.drift), code=code))
        if (own := one.calibrator) and own.code == code:
            return replace(one, calibrator=replace(figures.calibrator(calibration, own.drift_relative), code=code))
        return one

    def readout(one: Readout | None) -> Readout | None:
        is_it = one and one.code == code
        return replace(figures.readout(calibration, one.drift_relative), code=code) if one and is_it else one

    def reference(one: Reference) -> Reference:
        """Connected as it was."""
        new = replace(figures.reference(as_on(calibration, day), one.drift), code=code)
        return replace(new, own=cast(AnySensor, one.own.with_figures_of(new.own))) if one.own and new.own else new

    resistor, moisture = inputs.resistor, inputs.moisture
    if resistor and resistor.code == code:
        resistor = replace(figures.resistor(calibration, day), code=code, drift_limit=resistor.drift_limit)
    return replace(
        inputs,
        points=tuple(map(point, inputs.points)),
        references=tuple(reference(one) if one.code == code else one for one in inputs.references),
        readout=readout(inputs.readout),
        item_readout=readout(inputs.item_readout),
        resistor=resistor,
        moisture=replace(moisture, reference=reference(moisture.reference))
        if moisture and moisture.reference.code == code
        else moisture,
        positions=tuple(
            replace(one, probe=reference(one.probe)) if one.probe.code == code else one for one in inputs.positions
        ),
    )


def _evaluated(inputs: Comparison) -> Result | None:
    try:
        return evaluate(replace(inputs, fits=(), classes={}))
    except InputError:
        return None


@dataclass(frozen=True)
class Edit:
    day: dt.date
    author: str
    fields: tuple[str, ...]
    reason: str


@dataclass(frozen=True)
class Shift:
    """Of the item's error at one point, in kelvin, from what the certificate states."""

    nominal: Decimal
    U: Decimal
    likely: float  # if the standard moved evenly between its two calibrations
    largest: float  # if all of its change came before the work
    new_U: Decimal
    measurand: Measurand = TEMPERATURE


@dataclass(frozen=True)
class Standard:
    work: TechnicalRecords
    code: str  # as printed
    calibration: Calibration  # as it stands now
    record: ServiceRecord  # likewise

    @cached_property
    def as_used(self) -> Calibration:
        return self.work.at_issue.of(self.calibration) or self.calibration

    @cached_property
    def update(self) -> WaterPointUpdate | None:
        """The water-point update that the certificate used, as it stands now."""
        if not self.as_used.has_platinum_curve:
            return None
        known = self.work.at_issue.rows(WaterPointUpdate, calibration=self.calibration.pk)
        confirmed = [one.pk for one in known if one.state == WaterPointUpdate.State.CONFIRMED]
        return WaterPointUpdate.objects.filter(pk__in=confirmed, valid_from__lte=self.work.first_day).last()

    @cached_property
    def changed_fields(self) -> list[str]:
        """Since the issue. A later due date changes nothing that the certificate rests on."""
        now, then = self.calibration, self.as_used
        names = [*now.differences(then), *(name for name in PRINTED if getattr(now, name) != getattr(then, name))]
        return [name for name in names if name != "due_on" or now.due_on < then.due_on]

    @cached_property
    def edits(self) -> list[Edit]:
        """Since the issue, oldest first."""
        rows = list(self.calibration.history.select_related("history_user").order_by("history_id"))
        known = self.work.at_issue.versions(Calibration, id=self.calibration.pk).count()
        found = []
        for before, row in pairwise(rows[max(known - 1, 0) :]):
            names = row.instance.differences(before.instance)
            names += [name for name in PRINTED if getattr(row, name) != getattr(before, name)]
            day = self.work.laboratory.day_of(row.history_date)
            found.append(Edit(day, str(row.history_user or "?"), tuple(names), row.history_change_reason or ""))
        return [edit for edit in found if edit.fields]

    @cached_property
    def in_force(self) -> Calibration | None:
        """On the day of the work, by today's records. It may be one that was entered later."""
        return self.record.in_force(self.work.first_day)

    @cached_property
    def moves_by_the_record(self) -> list[Move] | None:
        """With the figures that today's records give for that day. None if they give no result."""
        content = self.work.content
        inputs = self.in_force and with_figures_of(content.inputs, self.code, self.in_force, content.performed_on)
        result = inputs and _evaluated(inputs)
        return moves(content.result, result) if result else None

    @cached_property
    def next_calibration(self) -> Calibration | None:
        """Also if it was rejected, or is not yet confirmed."""
        return next((one for one in self.record.calibrations if one.calibrated_on > self.work.first_day), None)

    @cached_property
    def interventions(self) -> list[LogEntry]:
        """After the work and before the next calibration, which then says nothing of the day of the work."""
        end = self.next_calibration.calibrated_on if self.next_calibration else dt.date.max
        kinds = (LogEntry.Event.DAMAGE, LogEntry.Event.REPAIR, LogEntry.Event.ADJUSTMENT)
        return [one for one in self.record.log if one.event in kinds and self.work.last_day < one.done_on <= end]

    @cached_property
    def shifts(self) -> list[Shift] | None:
        """By the next calibration, less any correction that the certificate has. None if it cannot be compared."""
        content, later, day = self.work.content, self.next_calibration, self.work.first_day
        if later is None:
            return None
        plain = replace(content.inputs, biases=tuple(one for one in content.inputs.biases if one.code != self.code))
        start, end = _evaluated(plain), _evaluated(with_figures_of(plain, self.code, later, day))
        if not (start and end):
            return None
        share = drifted(day, self.as_used.calibrated_on, later.calibrated_on)
        return [
            Shift(
                issued.nominal,
                issued.reported.U,
                first.error + share * (last.error - first.error) - issued.error,
                last.error - issued.error,
                last.reported.U,
                issued.measurand,
            )
            for issued, first, last in zip(content.result.points, start.points, end.points, strict=True)
        ]

    @cached_property
    def later_checks(self) -> list[Check]:
        """From the day of the work until the next calibration, and not known on that day."""
        end = self.next_calibration.calibrated_on if self.next_calibration else dt.date.max
        known = {one.pk for one in self.work.on_the_day.rows(Check, routine__instrument=self.record.instrument.pk)}
        day = self.work.last_day
        return [one for one in self.record.checks if day <= one.done_on <= end and one.pk not in known]

    @property
    def failed_checks(self) -> list[Check]:
        return [check for check in self.later_checks if check.outcome is Control.ACTION]

    def is_cleared_before(self, failed: Check) -> bool:
        """By the same check, after the work."""
        earlier = self.later_checks[: self.later_checks.index(failed)]
        return any(one.routine_id == failed.routine_id and one.outcome is not Control.ACTION for one in earlier)

    @cached_property
    def late_faults(self) -> list[Check | LogEntry]:
        """From before the work, and entered only after its day."""
        work, instrument = self.work, self.record.instrument
        days = work.first_day, work.last_day
        known = service_records([instrument], work.on_the_day)[instrument.pk].faults(*days)
        return [one for one in self.record.faults(*days) if one not in known and one.done_on < work.last_day]


def later_knowledge(work: TechnicalRecords) -> Iterator[Standard]:
    records = service_records(calibration.instrument for calibration in work.standards.values())
    for code, calibration in work.standards.items():
        yield Standard(work, code, calibration, records[calibration.instrument_id])
