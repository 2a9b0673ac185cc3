"""Everything that a calibration's result depends on. Certificates store these, so fields are only ever added."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum

from metrology.conformity import Rule
from metrology.coverage import CoverageRule
from metrology.curves import CurveData
from metrology.enclosures import Block, Chamber
from metrology.fixed_points import FIXED_POINTS
from metrology.humidity import STANDARD_PASCAL, Phase
from metrology.measurands import Measurand, Scale
from metrology.quantities import Spread
from metrology.ranges import Range
from metrology.rounding import Rounding
from metrology.scope import Capability, cmc_at
from metrology.sensors import AnySensor
from metrology.sensors.hygrometers import HumidityStandard
from metrology.sensors.indication import Indication
from metrology.sensors.platinum import Platinum
from metrology.sensors.sensor import Method, Sensor
from metrology.signals import ReadoutRange as ReadoutRange
from metrology.signals import Unit as Unit
from metrology.sources import Bath as Bath
from metrology.sources import Calibrator, Setting, Source
from metrology.sources import FixedPoint as FixedPoint
from metrology.sources import MediumRange as MediumRange
from metrology.tolerances import Tolerance

LEFT_OUT = "left_out"
# Of the rules. From 2, ranges are judged by the measured temperature, and an indication has no invented zeros.
REVISION = 2
_USUAL_HUMIDITY = 50


class Step(StrEnum):
    ZERO_INITIAL = "zero-initial"
    SELF_HEATING = "self-heating"
    POINT = "point"
    HYSTERESIS = "hysteresis"  # a point again, on the way down
    ZERO_FINAL = "zero-final"
    WATER = "water"  # in the water cell, straight after the point
    AIR = "air"  # a further temperature of an item that also shows humidity. Its nominal is in °C.


@dataclass(frozen=True)
class UncertaintyRange(Range):
    U: float
    k: float


@dataclass(frozen=True)
class Reference:
    """A platinum thermometer has a curve, and one that reads directly corrections. Any other has its `own` sensor."""

    code: str
    curve: CurveData | None
    uncertainties: tuple[UncertaintyRange, ...]
    drift: float  # ± K
    self_heating: float  # ± K
    corrections: tuple[tuple[float, float], ...] = ()  # indication and correction, rising
    resolution: float = 0.0
    own: AnySensor | None = None

    @property
    def sensor(self) -> Sensor:
        return self.own or (Platinum(self.curve) if self.curve else Indication(self.resolution, self.corrections))


@dataclass(frozen=True)
class Moisture:
    """Of a calibration in moist air. Its `references` then measure the air's temperature."""

    reference: Reference  # its readings are the last of a series' `references`
    below_zero: Phase | None = None  # what a result refers to there
    pascal: float = STANDARD_PASCAL
    pressure_limit: float = 0.0  # ± Pa, between the item and the reference
    further_celsius: tuple[Decimal, ...] = ()  # at which only the item's temperature is calibrated

    @property
    def standard(self) -> HumidityStandard:
        sensor = self.reference.sensor
        assert isinstance(sensor, HumidityStandard)
        return sensor


@dataclass(frozen=True)
class Position:
    """In a chamber."""

    name: str
    probe: Reference
    where: tuple[str, str, str]  # in per cent: from the left, the front and the bottom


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
class Item:
    """A platinum thermometer has a curve, and a display a resolution in `unit`. Any other has its `own` sensor."""

    code: str
    unit: Unit
    curve: CurveData | None = None
    resolution: float = 0.0
    lead_ohms: float = 0.0  # subtracted from every reading
    lead_limit_ohms: float = 0.0  # ±
    label: str = ""  # in messages; `code` names it in budgets
    own: AnySensor | None = None
    fed: AnySensor | None = None  # the sensor that it lacks, and that a calibrator stands in for
    channel: str = ""  # if it has several
    kind: str = ""  # blank for the two that have no `own` sensor
    details: dict[str, str] = field(default_factory=dict)  # its kind's, as they were typed

    @property
    def name(self) -> str:
        return " · ".join(filter(None, [self.label or self.code, self.channel]))

    @property
    def sensor(self) -> Sensor:
        if self.own:
            return self.own
        if self.curve:
            return Platinum(self.curve, self.lead_ohms, self.lead_limit_ohms)
        return Indication(self.resolution * self.unit.per(Unit.CELSIUS))

    @property
    def method(self) -> Method:
        return Method.SIMULATION if self.fed else self.sensor.method

    def reaches(self, nominal: Decimal) -> bool:
        is_fed = not self.fed or self.fed.span[0] <= nominal <= self.fed.span[1]
        return is_fed and self.sensor.reaches(nominal)


@dataclass(frozen=True)
class Point:
    nominal: Decimal
    bath: Bath | None = None
    fixed_point: FixedPoint | None = None
    calibrator: Calibrator | None = None
    setting: Setting | None = None
    block: Block | None = None
    chamber: Chamber | None = None
    air_celsius: Decimal | None = None  # nominal, at a point of humidity

    @property
    def of_the_air(self) -> "Point":
        """As a point of temperature."""
        return self if self.air_celsius is None else replace(self, nominal=self.air_celsius, air_celsius=None)

    @property
    def source(self) -> Source | None:
        return self.fixed_point or self.bath or self.calibrator or self.setting or self.block or self.chamber

    @property
    def needs_references(self) -> bool:
        return bool(self.source and self.source.needs_references)

    @property
    def scope_name(self) -> str:
        return self.source.scope_name if self.source else ""


@dataclass(frozen=True)
class Series:
    """Readings as decimal text. Equal positions were read together; None is a reading not taken."""

    step: Step
    nominal: Decimal
    item: tuple[str | None, ...]
    references: tuple[tuple[str | None, ...], ...] = ()  # in a chamber, one for each position
    current_mA: float | None = None
    started: str = ""  # ISO 8601, if known
    conditions: dict[str, float] = field(default_factory=dict)  # those that the item's sensor asks for
    channels: tuple[tuple[str | None, ...], ...] = ()  # the readings of the item's further channels
    minutes: float = 0.0  # from its first reading to its last, if that is known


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
    relative: float = 0.0  # of a resistor's value, or of the signals of a readout or a calibrator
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
class FurtherChannel:
    item: Item
    conformity: Conformity | None = None
    scope: tuple[Capability, ...] = ()  # if it has another measurand than the first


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
    item_readout: Readout | None = None  # if the item has another than the references
    channels: tuple[FurtherChannel, ...] = ()  # `item` is then the first
    shown_in: Unit = Unit.CELSIUS  # on the certificate
    positions: tuple[Position, ...] = ()  # the first is the reference position, and its probe the only reference
    moisture: Moisture | None = None

    @property
    def measurand(self) -> Measurand:
        return self.item.sensor.measurand

    def cmc_at(self, point: Point, value: Decimal | None = None) -> Decimal | None:
        """At its nominal, or at that value."""
        return cmc_at(self.scope, point.nominal if value is None else value, point.scope_name, point.air_celsius)

    @property
    def standards_read(self) -> list[Reference]:
        """In the order of a series' `references`."""
        thermometers = [one.probe for one in self.positions] or self.references
        return [*thermometers, *([self.moisture.reference] if self.moisture else ())]

    def air_series(self, series: tuple[Series, ...]) -> dict[Decimal, Series]:
        """By the air's nominal temperature, the series from which the item's temperature is calibrated.

        That is one taken for it alone, or else the rising one nearest 50 %rh.
        """
        rising = sorted(
            (one for one in series if one.step is Step.POINT), key=lambda one: -abs(one.nominal - _USUAL_HUMIDITY)
        )
        found = {point.of_the_air.nominal: one for one in rising if (point := self.point_of(one))}
        return found | {one.nominal: one for one in series if one.step is Step.AIR}

    def _of_the_air(self, channel: FurtherChannel, number: int) -> "Comparison":
        assert self.moisture
        points = {t: replace(self.points[0], nominal=t, air_celsius=None) for t in self.moisture.further_celsius}
        points |= {point.of_the_air.nominal: point.of_the_air for point in self.points}

        def own(series: tuple[Series, ...]) -> tuple[Series, ...]:
            return tuple(
                Series(
                    Step.POINT,
                    t,
                    one.channels[number - 1],
                    one.references[:-1],
                    started=one.started,
                    minutes=one.minutes,
                )
                for t, one in sorted(self.air_series(series).items())
                if any(one.channels[number - 1])
            )

        return replace(
            self,
            item=channel.item,
            conformity=channel.conformity,
            scope=channel.scope,
            points=tuple(points[t] for t in sorted(points)),
            series=own(self.series),
            before_adjustment=own(self.before_adjustment),
            channels=(),
            moisture=None,
            shown_in=Unit.CELSIUS,
            extras=(),
            limits=Limits(least_readings=self.limits.least_readings),
        )

    @property
    def scale(self) -> Scale:
        return self.item.sensor.measurand.scale(self.shown_in)

    @property
    def readouts(self) -> list[Readout]:
        return [one for one in (self.readout, self.item_readout) if one]

    def by_channel(self) -> list["Comparison"]:
        """Each channel as a calibration by itself."""
        if not self.channels:
            return [self]

        def own(series: tuple[Series, ...], number: int) -> tuple[Series, ...]:
            columns = (
                (one, (one.item, *one.channels)[number : number + 1]) for one in series if one.step is not Step.AIR
            )
            return tuple(replace(one, item=texts[0], channels=()) for one, texts in columns if texts and any(texts[0]))

        return [
            replace(
                self,
                item=channel.item,
                conformity=channel.conformity,
                series=own(self.series, number),
                before_adjustment=own(self.before_adjustment, number),
                channels=(),
            )
            if channel.item.sensor.measurand is self.measurand
            else self._of_the_air(channel, number)
            for number, channel in enumerate([FurtherChannel(self.item, self.conformity), *self.channels])
        ]

    def point_of(self, series: Series) -> Point | None:
        """Where the item was during that series."""
        if series.step is Step.AIR:
            return None
        nominal = FIXED_POINTS["TPW"] if series.step is Step.WATER else series.nominal
        return next((point for point in self.points if point.nominal == nominal), None)
