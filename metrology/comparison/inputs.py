"""Everything that a calibration's result depends on. Certificates store these, so fields are only ever added."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from metrology.conformity import Rule
from metrology.coverage import CoverageRule
from metrology.curves import CurveData
from metrology.quantities import Distribution, Spread
from metrology.ranges import Range
from metrology.rounding import Rounding
from metrology.scope import Capability
from metrology.tolerances import Tolerance

LEFT_OUT = "left_out"
# Of the rules. From 2, ranges are judged by the measured temperature, and an indication has no invented zeros.
REVISION = 2


class Unit(StrEnum):
    RATIO = "ratio"
    OHM = "ohm"
    CELSIUS = "celsius"

    @property
    def symbol(self) -> str:
        return {"ratio": "Ω/Ω", "ohm": "Ω", "celsius": "°C"}[self]


class Step(StrEnum):
    ZERO_INITIAL = "zero-initial"
    SELF_HEATING = "self-heating"
    POINT = "point"
    HYSTERESIS = "hysteresis"  # a point again, on the way down
    ZERO_FINAL = "zero-final"


@dataclass(frozen=True)
class UncertaintyRange(Range):
    U: float
    k: float


@dataclass(frozen=True)
class ReadoutRange(Range):
    """Ends, U and resolution are in `unit`. For a rectangular distribution, U is a limit of error."""

    unit: Unit
    U: float
    U_relative: float
    distribution: Distribution
    k: float
    resolution: float


@dataclass(frozen=True)
class MediumRange(Range):
    stability: float  # ± K
    uniformity: float  # ± K


@dataclass(frozen=True)
class Reference:
    """A resistance thermometer has a curve. One that reads directly has corrections and a resolution."""

    code: str
    curve: CurveData | None
    uncertainties: tuple[UncertaintyRange, ...]
    drift: float  # ± K
    self_heating: float  # ± K
    corrections: tuple[tuple[float, float], ...] = ()  # indication and correction, rising
    resolution: float = 0.0


@dataclass(frozen=True)
class Readout:
    code: str
    ranges: tuple[ReadoutRange, ...]
    drift_relative: float = 0.0  # ±, of the reading


@dataclass(frozen=True)
class Resistor:
    code: str
    ohms: float
    U_relative: float
    k: float
    drift_per_year: float  # relative, with its sign
    days_since_calibration: int
    drift_limit: float = 0.0  # ±, relative: how far its history is from `drift_per_year`

    @property
    def drift(self) -> float:
        return self.drift_per_year * self.days_since_calibration / 365.25


@dataclass(frozen=True)
class Bath:
    """A liquid bath or a dry block: its temperature comes from the references."""

    code: str
    ranges: tuple[MediumRange, ...]


@dataclass(frozen=True)
class FixedPoint:
    """A cell or an ice point: it takes the place of the references and the bath."""

    code: str
    name: str
    celsius: float
    U: float
    k: float
    drift: float = 0.0  # ± K


@dataclass(frozen=True)
class Item:
    """A resistance thermometer has a curve; a direct-reading thermometer has a resolution."""

    code: str
    unit: Unit
    curve: CurveData | None = None
    resolution: float = 0.0
    lead_ohms: float = 0.0  # subtracted from every reading
    lead_limit_ohms: float = 0.0  # ±
    label: str = ""  # in messages; `code` names it in budgets

    @property
    def name(self) -> str:
        return self.label or self.code


@dataclass(frozen=True)
class Point:
    nominal: Decimal
    bath: Bath | None = None
    fixed_point: FixedPoint | None = None


@dataclass(frozen=True)
class Series:
    """Readings as decimal text. Equal positions were read together; None is a reading not taken."""

    step: Step
    nominal: Decimal
    item: tuple[str | None, ...]
    references: tuple[tuple[str | None, ...], ...] = ()
    current_mA: float | None = None
    started: str = ""  # ISO 8601, if known


@dataclass(frozen=True)
class Extra:
    """A further contribution, in kelvin, from the procedure or the job."""

    name: str
    spread: Spread
    where: Range | None = None


@dataclass(frozen=True)
class Bias:
    """What a standard was later found to be out by: its value minus the true one."""

    code: str
    kelvin: tuple[tuple[float, float], ...] = ()  # temperature and error, rising. It is held beyond the ends.
    relative: float = 0.0  # of a resistor's value or a readout's resistances
    origin: str = ""
    U_kelvin: tuple[tuple[float, float], ...] = ()  # of the estimate, at k = 2, by temperature
    U_relative: float = 0.0


@dataclass(frozen=True)
class Limits:
    """The procedure's, in kelvin. Without the first two, the equipment's own figures set them."""

    drift: float | None = None  # during one series
    reference_difference: float | None = None
    zero_change: float | None = None
    least_readings: int = 10


@dataclass(frozen=True)
class Conformity:
    tolerance: Tolerance
    rule: Rule
    guard_factor: Decimal = Decimal(1)


@dataclass(frozen=True)
class Comparison:
    item: Item
    points: tuple[Point, ...]
    series: tuple[Series, ...]
    references: tuple[Reference, ...] = ()
    reference_unit: Unit = Unit.RATIO
    readout: Readout | None = None
    resistor: Resistor | None = None
    current_mA: float | None = None
    scope: tuple[Capability, ...] = ()
    conformity: Conformity | None = None
    coverage: CoverageRule = CoverageRule.K2
    rounding: Rounding = Rounding.UP
    treatments: dict[str, str] = field(default_factory=dict)  # by source: LEFT_OUT, or a distribution
    extras: tuple[Extra, ...] = ()
    limits: Limits = Limits()
    classes: dict[str, Tolerance] = field(default_factory=dict)  # those that the item could be given
    fits: tuple[str, ...] = ()  # curves to fit
    before_adjustment: tuple[Series, ...] = ()  # if the item was adjusted; `series` is then as left
    biases: tuple[Bias, ...] = ()  # corrected for
    revision: int = 1  # a certificate recomputes by the rules that it was issued under
