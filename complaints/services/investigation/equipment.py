"""The equipment behind each source of a budget, and how its figures differ from before."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from calibration.services.item_history import nearest
from calibration.services.technical_records import TechnicalRecords
from complaints.services.investigation.dossier import Dossier
from instruments.models import Calibration
from instruments.services.drift import history_of
from instruments.services.inventory import figures_of
from metrology.comparison.inputs import Comparison, Readout
from metrology.comparison.reference_uncertainty import uncertainty_at
from metrology.ranges import applicable
from metrology.sources import Bath, Calibrator, FixedPoint

MEDIUM, REFERENCES, READOUT, RESISTOR = "medium", "references", "readout", "resistor"
HUMIDITY_REFERENCE = "humidity_reference"


def _in_row(rows: Any, nominal: Decimal, size: Any) -> float:
    row = applicable(rows, nominal, size)
    return float(size(row)) if row else 0.0


def _of_the_ranges(own: Readout | Calibrator, nominal: Decimal) -> float:
    return sum(row.U + row.U_relative * abs(float(row.upper)) for row in own.ranges)


_SOURCES_OF = {FixedPoint: "fixed_point", Bath: "bath", Calibrator: "calibrator"}

# By source: whose it is, and the figure behind it as a certificate would state it.
FIGURES: dict[str, tuple[str, Any]] = {
    "fixed_point": (MEDIUM, lambda own, t: 2 * own.U / own.k),
    "fixed_point_drift": (MEDIUM, lambda own, t: own.drift),
    "fixed_point_head": (MEDIUM, lambda own, t: 0.0),
    "fixed_point_gas": (MEDIUM, lambda own, t: 0.0),
    "calibrator": (MEDIUM, _of_the_ranges),
    "calibrator_resolution": (MEDIUM, lambda own, t: sum(row.resolution for row in own.ranges)),
    "calibrator_drift": (MEDIUM, lambda own, t: own.drift_relative),
    "bath_uniformity": (MEDIUM, lambda own, t: _in_row(own.ranges, t, lambda row: row.uniformity)),
    "bath_stability": (MEDIUM, lambda own, t: _in_row(own.ranges, t, lambda row: row.stability)),
    "reference_calibration": (REFERENCES, lambda own, t: 2 * row.U / row.k if (row := uncertainty_at(own, t)) else 0.0),
    "reference_drift": (REFERENCES, lambda own, t: own.drift),
    "reference_self_heating": (REFERENCES, lambda own, t: own.self_heating),
    "reference_resolution": (REFERENCES, lambda own, t: own.resolution),
    "readout": (READOUT, _of_the_ranges),
    "readout_resolution": (READOUT, lambda own, t: sum(row.resolution for row in own.ranges)),
    "readout_drift": (READOUT, lambda own, t: own.drift_relative),
    "resistor_calibration": (RESISTOR, lambda own, t: 2 * own.U_relative / own.k),
    "resistor_drift": (RESISTOR, lambda own, t: max(abs(own.drift_per_year), own.drift_limit)),
}
FIGURES |= {
    f"air_{name}": FIGURES[f"reference_{name}"] for name in ("calibration", "drift", "self_heating", "resolution")
}
FIGURES |= {
    "bath_vapour": (MEDIUM, lambda own, t: own.dew_point_limit),
    "humidity_calibration": (HUMIDITY_REFERENCE, lambda own, t: max(2 * row.U / row.k for row in own.uncertainties)),
    "humidity_drift": (HUMIDITY_REFERENCE, lambda own, t: own.drift),
    "humidity_resolution": (HUMIDITY_REFERENCE, lambda own, t: own.resolution),
}


def used(inputs: Comparison, role: str, nominal: Decimal) -> dict[str, object]:
    """The frozen figures of what served in that role, by code."""
    points = {point.nominal: point for point in inputs.points}
    point = None if (t := nearest(points, nominal)) is None else points[t]
    found = {
        MEDIUM: [point and point.source],
        REFERENCES: inputs.references if point and point.needs_references else (),
        READOUT: inputs.readouts,
        RESISTOR: [inputs.resistor],
        HUMIDITY_REFERENCE: [inputs.moisture and inputs.moisture.reference],
    }[role]
    return {own.code: own for own in found if own and own.code}


def _baseline_at(dossier: Dossier, nominal: Decimal) -> TechnicalRecords | None:
    return dossier.baseline if dossier.before(nominal) else None


def expected(dossier: Dossier, role: str, nominal: Decimal) -> dict[str, object] | None:
    """What served before, or else what the contract review chose. None if neither says."""
    if baseline := _baseline_at(dossier, nominal):
        return used(baseline.content.inputs, role, nominal)
    if not (reviewed := dossier.now.reviewed):
        return None
    media = [point.medium for point in reviewed.points if point.offered.nominal == nominal]
    codes = {
        MEDIUM: media,
        REFERENCES: reviewed.references,
        READOUT: [reviewed.readout, reviewed.item_readout],
        RESISTOR: [reviewed.resistor],
        HUMIDITY_REFERENCE: [reviewed.humidity_reference],
    }
    return dict.fromkeys(filter(None, codes[role]))


def newcomers(dossier: Dossier, role: str, nominal: Decimal) -> list[str]:
    """An instrument that has only been given another code is no newcomer."""
    if (usual := expected(dossier, role, nominal)) is None:
        return []
    baseline = _baseline_at(dossier, nominal)
    known = {baseline.standards[code].instrument_id for code in usual} if baseline else set()
    own = used(dossier.content.inputs, role, nominal)
    return [code for code in own if code not in usual and dossier.now.standards[code].instrument_id not in known]


@dataclass(frozen=True)
class Growth:
    """Of one instrument's figure."""

    source: str
    code: str
    calibration: Calibration
    before: float
    now: float
    is_same_record: bool  # so the figure was edited

    @property
    def ratio(self) -> float:
        return self.now / self.before if self.before else float("inf")


def _earlier_figures(dossier: Dossier, calibration: Calibration) -> tuple[Any, Calibration] | None:
    """As the baseline used that instrument, or else by its calibration before this one."""
    if baseline := dossier.baseline:
        inputs = baseline.content.inputs
        media = [point.source for point in inputs.points]
        for own in filter(None, [*media, *inputs.standards_read, *inputs.readouts, inputs.resistor]):
            then = baseline.standards.get(own.code)
            if then and then.instrument_id == calibration.instrument_id:
                return own, then
    earlier = calibration.instrument.calibrations.filter(is_void=False, calibrated_on__lt=calibration.calibrated_on)
    if previous := earlier.first():
        return figures_of(previous, history_of(previous.instrument, previous.due_on), previous.due_on), previous
    return None


def grown(dossier: Dossier, source: str, nominal: Decimal) -> list[Growth]:
    """The figures behind a source that are larger than they were."""
    role, figure = FIGURES[source]
    at = next((one.of_the_air.nominal for one in dossier.content.inputs.points if one.nominal == nominal), nominal)
    found = []
    for code, own in used(dossier.content.inputs, role, nominal).items():
        calibration = dossier.now.standards[code]
        if role == MEDIUM and not source.startswith(_SOURCES_OF[type(own)]):
            continue
        if code not in dossier.earlier_figures:
            dossier.earlier_figures[code] = _earlier_figures(dossier, calibration)
        if earlier := dossier.earlier_figures[code]:
            one = Growth(source, code, calibration, figure(earlier[0], at), figure(own, at), earlier[1] == calibration)
            found += [one] * (one.now > 1.05 * one.before)
    return found
