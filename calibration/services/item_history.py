"""An item's results over the years: our certificates, and past results that were brought in."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from statistics import median_low

from calibration.models import Certificate
from instruments.models import Instrument, PastResult
from metrology.comparison.results import Result
from metrology.measurands import TEMPERATURE, Measurand
from records.access import STAFF, Actor, holds

SAME_POINT_K = 5
_COMPARED_WITH = 3  # certificates

Points = dict[Decimal, tuple[Decimal, Decimal]]  # error and U, by nominal temperature


@dataclass(frozen=True)
class Earlier:
    day: dt.date
    record: Certificate | PastResult
    number: str
    points: Points
    as_found: Points  # empty unless it was adjusted
    channel: str = ""
    measurand: Measurand = TEMPERATURE


def _points(result: Result | None) -> Points:
    return {point.nominal: (point.reported.error, point.reported.U) for point in result.points} if result else {}


def history_by_channel(item: Instrument, user: Actor | None = None) -> list[Earlier]:
    """Oldest first, with one for each channel of a certificate. A customer is given only what was done for it."""
    certificates, past = (
        item.certificates.filter(state=Certificate.State.VALID),
        item.past_results.filter(is_void=False),
    )
    if user and not holds(user, STAFF):
        certificates, past = certificates & Certificate.visible_to(user), past.filter(customer=user.organisation_id)
    found = [
        Earlier(
            c.content.performed_on,
            c,
            c.number,
            _points(one),
            _points(one.before_adjustment),
            one.channel,
            one.points[0].measurand,
        )
        for c in reversed(certificates)
        for one in c.content.result.by_channel()
    ]
    for one in past:
        points = {Decimal(row["nominal"]): (Decimal(row["error"]), Decimal(row["U"])) for row in one.points}
        found.append(Earlier(one.calibrated_on, one, one.certificate_number, points, {}, measurand=item.measurand))
    return sorted(found, key=lambda earlier: earlier.day)


def item_history(item: Instrument, user: Actor | None = None, channel: str = "") -> list[Earlier]:
    """Of that channel. Without a name, of each certificate's first."""
    found: dict[object, Earlier] = {}
    for one in history_by_channel(item, user):
        if one.channel == channel or not channel:
            found.setdefault(one.record, one)
    return list(found.values())


def nearest(nominals: Iterable[Decimal], celsius: Decimal) -> Decimal | None:
    near = [nominal for nominal in nominals if abs(nominal - celsius) <= SAME_POINT_K]
    return min(near, key=lambda nominal: abs(nominal - celsius), default=None)


def usual_uncertainty(history: list[Earlier], celsius: Decimal) -> Decimal | None:
    """The median U of the last three results at that point, so that one odd certificate sets no precedent."""
    sizes = [one.points[t][1] for one in history if (t := nearest(one.points, celsius)) is not None]
    return median_low(sizes[-_COMPARED_WITH:]) if sizes else None
