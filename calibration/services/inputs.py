"""A job's records as the inputs of its calculation."""

from typing import TYPE_CHECKING

from calibration.models import Job, JobPoint, Procedure, Series
from calibration.models.biases import biases
from calibration.models.contributions import USUAL, extra
from instruments import figures
from instruments.models import FIXED_POINT_KINDS
from laboratory.models import Laboratory
from laboratory.services.laboratory import scope_on
from metrology.comparison import inputs
from metrology.comparison.inputs import Step, Unit
from metrology.coverage import CoverageRule
from metrology.curves import CurveData
from metrology.editions import EDITIONS
from metrology.rounding import Rounding
from metrology.tolerances import Tolerance, class_tolerance, suits_wiring, thermometer_classes
from tabular.times import is_iso

if TYPE_CHECKING:
    from calibration.services.bench import Bench

ITEM = "ITEM"  # the item's name in budgets and in files of readings


def _optional(text: str) -> float | None:
    return float(text) if text else None


def _item(job: Job) -> inputs.Item:
    item = job.item
    if job.is_direct_reading:
        return inputs.Item(ITEM, Unit.CELSIUS, resolution=float(item.resolution), label=item.code)
    return inputs.Item(
        ITEM,
        Unit(job.item_unit),
        CurveData(EDITIONS[job.edition].curve, {"R0": float(item.nominal_ohms)}),
        lead_ohms=float(job.lead_ohms or 0),
        lead_limit_ohms=float(job.lead_limit_ohms or 0),
        label=item.code,
    )


def _classes(job: Job) -> dict[str, Tolerance]:
    """The edition's classes for thermometers, and the job's own class if that is another."""
    item = job.item
    if job.is_direct_reading or (item.wires == 2 and not job.lead_ohms):
        return {}
    names = [name for name in thermometer_classes(job.edition) if suits_wiring(name, item.wires)]
    classes = {name: class_tolerance(name, item.sensing_element, job.edition) for name in names}
    own = job.tolerance()
    return classes | {job.tolerance_class: own} if own and job.tolerance_class else classes


def _point(bench: "Bench", point: JobPoint) -> inputs.Point:
    calibration = bench.calibration_of(point.medium)
    if point.medium.kind in FIXED_POINT_KINDS:
        return inputs.Point(point.celsius, fixed_point=figures.fixed_point(calibration, bench.drift_seen(calibration)))
    return inputs.Point(point.celsius, bath=figures.bath(calibration))


def _series(job: Job, series: Series) -> inputs.Series:
    references = (series.counted("reference_1"), series.counted("reference_2"))[: len(job.references)]
    started = next((time for time in series.times if time and is_iso(time)), "")
    return inputs.Series(
        Step(series.step), series.celsius, series.counted("item"), references, _optional(series.current_mA), started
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


def comparison_of(bench: "Bench") -> inputs.Comparison:
    job, procedure = bench.job, bench.job.procedure
    readout, resistor = bench.calibration_of(job.readout), bench.calibration_of(job.resistor)
    return inputs.Comparison(
        item=_item(job),
        points=tuple(_point(bench, point) for point in bench.points),
        series=tuple(_series(job, series) for series in bench.series if series.phase == bench.final_phase),
        before_adjustment=tuple(_series(job, series) for series in bench.series if series.phase != bench.final_phase),
        references=tuple(
            figures.reference(one, bench.drift_seen(one)) for one in map(bench.calibration_of, bench.references)
        ),
        reference_unit=Unit(job.reference_unit),
        readout=readout and figures.readout(readout, bench.drift_seen(readout)),
        resistor=resistor and figures.resistor(resistor, job.performed_on, bench.drift_seen(resistor)),
        current_mA=_optional(job.current_mA),
        scope=scope_on(job.performed_on, job.item.kind),
        conformity=job.conformity(),
        coverage=CoverageRule(procedure.coverage),
        rounding=Rounding(Laboratory.current().rounding),
        treatments=treatments(procedure),
        extras=tuple(map(extra, [*procedure.extras, *job.extras])),
        limits=_limits(procedure),
        classes=_classes(job),
        fits=tuple(job.fits),
        biases=biases(job.biases),
        revision=inputs.REVISION,
    )
