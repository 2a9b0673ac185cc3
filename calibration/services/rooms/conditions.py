"""A job's ambient conditions by its room's log: the figures that it takes, and the checks on those that it has."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import cached_property

from django.utils.translation import gettext

from calibration.models import Job, Room
from calibration.services.rooms.days import Quantity, Span, joined
from calibration.services.rooms.excursions import day_url
from calibration.services.rooms.hours import hours_of, room_of
from calibration.services.rooms.logs import Excursion, RoomLog, local, monitored_since, period
from laboratory.models.rules import Rule
from metrology.messages import Message
from metrology.messages import message as _
from metrology.strengths import Strength
from records.errors import Obstacle
from records.localisation import sentence
from records.memory import remembered
from records.queries import Query


@dataclass(frozen=True)
class Extremes:
    quantity: Quantity
    lowest: Decimal
    highest: Decimal

    @property
    def amounts(self) -> dict[str, Message]:
        return {"lowest": self.quantity.amount(self.lowest), "highest": self.quantity.amount(self.highest)}

    def stated(self, allowed: tuple[Decimal, Decimal]) -> tuple[Decimal, Decimal]:
        """A value and a variation that enclose them. What rounding adds goes away from the nearer limit."""
        digit = Decimal(1).scaleb(self.quantity.place + 1)
        lowest, highest = self.lowest.quantize(digit, ROUND_FLOOR), self.highest.quantize(digit, ROUND_CEILING)
        swing = ((highest - lowest) / 2).quantize(digit, ROUND_CEILING)
        return highest - swing if allowed[1] - highest < lowest - allowed[0] else lowest + swing, swing

    def agree_with(self, value: str, variation: str, uncertainty: Decimal) -> bool:
        """Within the logger's U and half of the last digit typed."""
        middle = Decimal(value)
        slack = uncertainty + Decimal(5).scaleb(-len(value.partition(".")[2]) - 1)
        if not variation:
            return self.lowest - slack <= middle <= self.highest + slack
        return max(middle - self.lowest, self.highest - middle) <= Decimal(variation) + slack


class Conditions:
    def __init__(self, job: Job, room: Room) -> None:
        self.job, self.room, self.hours = job, room, hours_of([job], room)[job]
        first = local(self.hours.spans[0][0]).date() if self.hours.spans else job.performed_on
        self.log = RoomLog(room, first, job.last_day)
        self.url = day_url(room, job.performed_on, job.last_day)

    @cached_property
    def extremes(self) -> list[Extremes]:
        own = {one: self.log.values(one, self.hours.spans).values() for one in self.log.quantities}
        return [Extremes(one, min(values), max(values)) for one, values in own.items() if values]

    @cached_property
    def gaps(self) -> list[Span]:
        return joined(gap for one in self.log.quantities for gap in self.log.gaps(one, self.hours.spans))

    @cached_property
    def excursions(self) -> list[Excursion]:
        return [one for one in self.log.excursions if one.touches(self.hours.spans)]

    def allowed(self, quantity: Quantity) -> tuple[Decimal, Decimal]:
        """By the procedure."""
        procedure = self.job.procedure
        if quantity.key == "percent":
            return Decimal(0), Decimal(procedure.humidity_highest)
        return Decimal(procedure.ambient_lowest), Decimal(procedure.ambient_highest)

    @property
    def gap(self) -> Message | None:
        if not self.gaps:
            return None
        values = {"room": self.room, "when": period(self.gaps[0], self.log.zone), "count": len(self.gaps)}
        if self.gaps[1:]:
            return _("The log of %(room)s has %(count)s gaps in this job's hours. The first: %(when)s.", **values)
        return _("The log of %(room)s has a gap in this job's hours: %(when)s.", **values)

    def doubts(self) -> list[Message]:
        """Why the log cannot vouch for the job's hours."""
        return [*filter(None, [self.gap]), *self.log.logger_faults()]

    def obstacles(self) -> Iterator[Obstacle]:
        """To taking them from the log."""
        if not self.hours.spans:
            yield Obstacle(gettext("The date of calibration is in the future."), self.job.field_url("performed_on"))
        elif gap := self.gap:
            advice = gettext("Add the missing readings, or type the conditions.")
            yield Obstacle(f"{sentence(gap)} {advice}", self.url)

    def values(self) -> dict[str, str]:
        """For the job's fields."""
        return {
            name: f"{value:f}"
            for one in self.extremes
            for name, value in zip(one.quantity.job_fields, one.stated(self.allowed(one.quantity)), strict=True)
        }

    def _of(self, found: Extremes) -> Iterator[Query]:
        quantity, (lowest, highest) = found.quantity, self.allowed(found.quantity)
        value, variation = (getattr(self.job, name) for name in quantity.job_fields)
        shows = _(
            "In this job's hours the log of %(room)s shows %(lowest)s to %(highest)s", room=self.room, **found.amounts
        )
        swing = Decimal(variation or 0)
        is_stated = value and not lowest + swing <= Decimal(value) <= highest - swing  # a deviation already
        if found.lowest < lowest or found.highest > highest:
            if not is_stated:
                text = _(
                    "The room was at %(lowest)s to %(highest)s; the procedure asks for %(least)s to %(most)s.",
                    least=quantity.amount(lowest),
                    most=quantity.amount(highest),
                    **found.amounts,
                )
                yield Query("room-log-procedure", Strength.DEVIATION, text, self.url)
        elif any(one.quantity is quantity for one in self.excursions):
            text = _("%(shows)s, which is outside the room's limits.", shows=shows)
            yield Query("room-log-excursion", Strength.QUERIED, text, self.url)
        if value and not found.agree_with(value, variation, self.log.uncertainty(quantity)):
            typed = quantity.amount(f"({value} ± {variation})" if variation else value)
            text = _("%(shows)s, but the job says %(typed)s.", shows=shows, typed=typed)
            yield Query("room-log-differs", Strength.QUERIED, text, self.job.field_url(quantity.job_fields[0]))

    def findings(self) -> list[Query]:
        """What the log has against the job."""
        return [query for found in self.extremes for query in self._of(found)]

    @property
    def is_demanded(self) -> bool:
        return self.log.laboratory.follows(Rule.ROOM_LOG)


def _conditions(job: Job) -> Conditions | None:
    if not (room := room_of(job)) or job.state == Job.State.CANCELLED:
        return None
    found = Conditions(job, room)
    is_monitored = room.thermometer_id and job.last_day >= monitored_since(room)
    return found if found.extremes or is_monitored else None


def conditions_of(job: Job) -> Conditions | None:
    """None for work on site, in a room without a logger, or before the room's log began."""
    return remembered(("conditions", job.pk), lambda: _conditions(job))


def log_queries(job: Job) -> Iterator[Query]:
    if found := conditions_of(job):
        yield from found.findings()
        for text in found.doubts() if found.is_demanded else ():
            yield Query("room-log-doubt", Strength.QUERIED, text, found.url)


def about_the_room(job: Job) -> list[Message]:
    """Cautions, where the laboratory has not made queries of them."""
    found = conditions_of(job)
    return found.doubts() if found and not found.is_demanded and job.series.exists() else []
