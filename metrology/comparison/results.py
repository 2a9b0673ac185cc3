"""What a calibration gives. Certificates store these, so fields are only ever added."""

from dataclasses import dataclass
from decimal import Decimal

from metrology.budget import Budget
from metrology.conformity import Verdict
from metrology.fitting import Fit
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
    reported: Reported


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

    @property
    def all_departures(self) -> tuple[Message, ...]:
        return self.departures + (self.before_adjustment.departures if self.before_adjustment else ())
