"""What an error found in a standard does to a result that leaned on it."""

import datetime as dt
import math
from dataclasses import dataclass, replace
from decimal import Decimal

from metrology.comparison.inputs import Bias
from metrology.comparison.results import PointResult, Result
from metrology.conformity import Verdict
from metrology.measurands import MEASURANDS, Measurand
from metrology.rounding import round_like


@dataclass(frozen=True)
class Move:
    """Analyses store these, so fields are only ever added. The figures are as they are printed."""

    nominal: Decimal
    is_as_found: bool
    shift: float  # of the error, in kelvin
    error: Decimal
    new_error: Decimal
    U: Decimal
    new_U: Decimal
    verdict: Verdict | None
    new_verdict: Verdict | None
    channel: str = ""
    changes_other_digits: bool = False  # in the certificate's own unit, or among what the sensor states
    quantity: str = "temperature"

    @property
    def measurand(self) -> Measurand:
        return MEASURANDS[self.quantity]

    @property
    def is_beyond_U(self) -> bool:
        return round(abs(self.shift), 9) > float(self.U)

    @property
    def flips(self) -> bool:
        return self.verdict != self.new_verdict

    @property
    def changes_digits(self) -> bool:
        return self.changes_other_digits or (str(self.error), str(self.U)) != (str(self.new_error), str(self.new_U))


def drifted(day: dt.date, last_good: dt.date, found_on: dt.date) -> float:
    """The share of the error that a linear drift had reached by that day."""
    days = (found_on - last_good).days
    return min(max((day - last_good).days / days, 0.0), 1.0) if days > 0 else 1.0


def scaled(bias: Bias, share: float) -> Bias:
    """To a microkelvin, so that a job can carry the very same figures as text."""
    kelvin = tuple((celsius, round(error * share, 6)) for celsius, error in bias.kelvin)
    return replace(bias, kelvin=kelvin, relative=round(bias.relative * share, 12))


def estimated(bias: Bias, share: float, U: float | None) -> Bias:
    """A share of an error that was found to within `U`, with the uncertainty of that estimate at k = 2.

    Nobody saw how a drift ran. Midway, anything from none to all of the error is taken as equally likely; towards
    the two days on which it is known, that variance falls as share × (1 − share).
    """

    def expanded(error: float) -> float:
        return math.hypot(share * (U or 0), 2 * error * math.sqrt(share * (1 - share) / 3))

    own = scaled(bias, share)
    if U is None:
        return own
    kelvin = tuple((celsius, round(expanded(error), 6)) for celsius, error in bias.kelvin)
    return replace(own, U_kelvin=kelvin, U_relative=round(expanded(bias.relative), 12) if bias.relative else 0.0)


def _other_digits(point: PointResult) -> object:
    printed = point.printed
    field = point.field and [round_like(one.mean, printed.U) for one in point.field.positions]
    return field, printed.own, printed.error_falling, point.converted and (printed.error, printed.U)


def moves(issued: Result, corrected: Result, is_as_found: bool = False) -> list[Move]:
    found = [
        Move(
            old.nominal,
            is_as_found,
            new.error - old.error,
            old.reported.error,
            new.reported.error,
            old.reported.U,
            new.reported.U,
            old.verdict,
            new.verdict,
            old.channel,
            _other_digits(old) != _other_digits(new),
            old.quantity,
        )
        for old, new in zip(issued.points, corrected.points, strict=True)
    ]
    if issued.before_adjustment and corrected.before_adjustment:
        found += moves(issued.before_adjustment, corrected.before_adjustment, is_as_found=True)
    return found


def passed_on(code: str, own: list[Move], origin: str) -> Bias:
    """A thermometer whose error was understated reads too high by as much, once it serves as a standard."""
    left = [move for move in own if not move.is_as_found]
    added = tuple((float(move.nominal), math.sqrt(max(float(move.new_U**2 - move.U**2), 0.0))) for move in left)
    return Bias(code, tuple((float(move.nominal), move.shift) for move in left), origin=origin, U_kelvin=added)
