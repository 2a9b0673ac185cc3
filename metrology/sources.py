"""What holds an item at a point, and what each adds to the budget."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar

from metrology.fixed_points import hydrostatic_head, pressure_shift
from metrology.messages import InputError
from metrology.messages import message as _
from metrology.quantities import across, normal, within
from metrology.ranges import Range, applicable
from metrology.sensors.sensor import Sensor, Term, limit
from metrology.signals import ReadoutRange, row_for

TERM_NAMES = {
    "fixed_point_head": _("Hydrostatic head"),
    "fixed_point_gas": _("Gas pressure in the cell"),
    "calibrator": _("Calibrator's calibration"),
    "calibrator_resolution": _("Calibrator's resolution"),
    "calibrator_drift": _("Calibrator's drift"),
}
_DEPTH_LIMIT_MM, _GAS_LIMIT_PA = 10.0, 1000.0  # ±


def outside(code: str, nominal: Decimal) -> InputError:
    return InputError(
        _("%(nominal)s °C is outside the range in which %(code)s is calibrated.", nominal=nominal, code=code)
    )


class Source:
    """`fed` is the sensor that a calibrator stands in for."""

    needs_references: ClassVar[bool] = False
    code: str

    @property
    def scope_name(self) -> str:
        """The fixed point whose own line of the scope applies."""
        return ""

    def value(self, nominal: Decimal, fed: Sensor | None = None, relative_error: float = 0.0) -> float:
        """Of the measurand, unless it `needs_references`."""
        return float(nominal)

    def terms(self, nominal: Decimal, fed: Sensor | None = None) -> Iterator[Term]:
        return iter(())


@dataclass(frozen=True)
class MediumRange(Range):
    stability: float  # ± K
    uniformity: float  # ± K


@dataclass(frozen=True)
class Bath(Source):
    """A liquid bath, a dry block, a furnace or a chamber of our own: its temperature comes from the references."""

    code: str
    ranges: tuple[MediumRange, ...]
    dew_point_limit: float = 0.0  # ± K, in a chamber for humidity

    needs_references = True

    def row(self, nominal: Decimal) -> MediumRange | None:
        return applicable(self.ranges, nominal, lambda row: row.stability**2 + row.uniformity**2)

    def terms(self, nominal: Decimal, fed: Sensor | None = None) -> Iterator[Term]:
        if (row := self.row(nominal)) is None:
            raise outside(self.code, nominal)
        yield Term("bath_uniformity", within(row.uniformity), "K", -1)
        yield Term("bath_stability", within(row.stability), "K", -1)


@dataclass(frozen=True)
class FixedPoint(Source):
    """A cell or an ice point: it takes the place of the references and the bath."""

    code: str
    name: str
    celsius: float  # at its surface, and at the standard pressure
    U: float
    k: float
    drift: float = 0.0  # ± K
    depth_mm: float = 0.0  # of the sensor's middle below the surface
    gas_pascal: float = 0.0  # 0 if it is not known

    @property
    def scope_name(self) -> str:
        return self.name

    def value(self, nominal: Decimal, fed: Sensor | None = None, relative_error: float = 0.0) -> float:
        gas = pressure_shift(self.name, self.gas_pascal) if self.gas_pascal else 0.0
        return self.celsius + hydrostatic_head(self.name, self.depth_mm) + gas

    def terms(self, nominal: Decimal, fed: Sensor | None = None) -> Iterator[Term]:
        yield Term("fixed_point", normal(self.U, self.k), "K", -1)
        yield Term("fixed_point_drift", limit(self.drift), "K", -1)
        if self.depth_mm:
            yield Term("fixed_point_head", within(_DEPTH_LIMIT_MM), "mm", -hydrostatic_head(self.name, 1))
        if self.gas_pascal and (per_pascal := pressure_shift(self.name, 1) - pressure_shift(self.name, 0)):
            yield Term("fixed_point_gas", within(_GAS_LIMIT_PA), "Pa", -per_pascal)


def applied(fed: Sensor, nominal: Decimal) -> float:
    """What a calibrator is set to, in the sensor's unit."""
    return fed.signal(float(nominal)) - fed.offset


@dataclass(frozen=True)
class Calibrator(Source):
    """It gives the signal that a perfect sensor would give at the point."""

    code: str
    ranges: tuple[ReadoutRange, ...]
    drift_relative: float = 0.0  # ±, of the signal

    def value(self, nominal: Decimal, fed: Sensor | None = None, relative_error: float = 0.0) -> float:
        if not (fed and relative_error):
            return float(nominal)
        return fed.value(applied(fed, nominal) / (1 + relative_error) + fed.offset)

    def terms(self, nominal: Decimal, fed: Sensor | None = None) -> Iterator[Term]:
        if not fed or not (found := row_for(self.ranges, applied(fed, nominal), fed.unit)):
            raise outside(self.code, nominal)
        row, scale = found
        setting, factor = abs(applied(fed, nominal) / scale), -scale / fed.slope(float(nominal))
        yield Term("calibrator", row.spread(setting), row.symbol, factor)
        yield Term("calibrator_resolution", across(row.resolution), row.symbol, factor)
        yield Term("calibrator_drift", limit(self.drift_relative * setting), row.symbol, factor)
        for term in fed.terms(float(nominal), self.code):
            yield term._replace(kelvin_per_unit=-term.kelvin_per_unit)


@dataclass(frozen=True)
class Setting(Source):
    """The item is its own source, and the value that it is set to has no uncertainty."""

    code: str = ""
