"""What a calibration gives. Certificates store these, so fields are only ever added."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

from metrology.budget import Budget
from metrology.conformity import Verdict
from metrology.enclosures import Field
from metrology.fitting import Fit
from metrology.measurands import MEASURANDS, Measurand
from metrology.messages import Message


@dataclass(frozen=True)
class Reported:
    """The figures as printed. Error = indication − reference; correction = −error."""

    reference_celsius: Decimal
    item_ohms: Decimal | None
    item_celsius: Decimal
    error: Decimal
    correction: Decimal
    U: Decimal
    k: Decimal
    tolerance: Decimal | None
    own: dict[str, Decimal] = field(default_factory=dict)  # what its sensor states beside these
    error_falling: Decimal | None = None  # on the way down, if that is a result of its own


@dataclass(frozen=True)
class PointResult:
    nominal: Decimal
    reference_celsius: float
    item_ohms: float | None
    item_celsius: float
    error: float
    budget: Budget
    cmc: Decimal | None  # None outside the accredited scope
    raised_to_cmc: bool
    tolerance: float | None
    verdict: Verdict | None
    conformance_probability: float | None
    reported: Reported  # in the measurand's own unit
    item_signal: float | None = None  # in its sensor's unit
    converted: Reported | None = None  # in the certificate's unit, if that is another
    channel: str = ""
    quantity: str = "temperature"
    field: Field | None = None  # of a chamber

    @property
    def measurand(self) -> Measurand:
        return MEASURANDS[self.quantity]

    @property
    def printed(self) -> Reported:
        """The figures that the verdict follows from."""
        return self.converted or self.reported


@dataclass(frozen=True)
class Result:
    points: tuple[PointResult, ...]
    verdict: Verdict | None
    item_stability_K: float | None
    item_self_heating_K: float | None
    warnings: tuple[Message, ...]
    departures: tuple[Message, ...] = ()  # where the work missed the procedure's limits
    repeated_at: Decimal | None = None  # the point that gave the stability
    item_hysteresis_K: float | None = None
    best_class: str | None = None  # "" if it meets none; None if there was none to try
    fits: tuple[Fit, ...] = ()
    before_adjustment: "Result | None" = None
    channel: str = ""
    channels: tuple["Result", ...] = ()  # with several: the rest of each one's result. The points and fits are above.

    def by_channel(self) -> list["Result"]:
        found = {one.channel: one for one in self.before_adjustment.by_channel()} if self.before_adjustment else {}
        return [
            replace(
                one,
                points=tuple(point for point in self.points if point.channel == one.channel),
                fits=tuple(fit for fit in self.fits if fit.channel == one.channel),
                before_adjustment=found.get(one.channel),
            )
            for one in self.channels
        ] or [self]

    def of_its_points(self) -> "Result":
        """Without the temperature of an item whose points are humidities."""
        return self if len({point.quantity for point in self.points}) < 2 else self.by_channel()[0]

    @property
    def all_departures(self) -> tuple[Message, ...]:
        return self.departures + (self.before_adjustment.departures if self.before_adjustment else ())
