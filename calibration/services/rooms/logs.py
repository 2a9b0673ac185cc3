"""What a room's log shows of some days: extremes, gaps, excursions and the state of its loggers."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from zoneinfo import ZoneInfo

import msgspec

from calibration.models import ExcursionEvaluation, Room, RoomDay
from calibration.models.rooms import MONITORING, FedReading, Monitored
from calibration.services.rooms.days import (
    QUANTITIES,
    Day,
    Loggers,
    Outside,
    Quantity,
    Reading,
    Readings,
    Span,
    joined,
    together,
)
from laboratory.models import Laboratory
from metrology.messages import Message
from metrology.messages import message as _
from records import clock

EARLIEST, LATEST = dt.date(1990, 1, 1), dt.date(2999, 12, 31)
_LULL = 3600  # a room that hovers at a limit has one excursion, and not hundreds


def local(at: int, zone: ZoneInfo | None = None) -> dt.datetime:
    return dt.datetime.fromtimestamp(at, zone or ZoneInfo(Laboratory.current().time_zone))


def period(span: Span, zone: ZoneInfo | None = None) -> Message:
    start, end = (local(at, zone) for at in span)
    values = {"day": start, "start": f"{start:%H:%M}", "end": f"{end:%H:%M}"}
    if start.date() == end.date():
        return _("%(day)s, %(start)s to %(end)s", **values)
    return _("%(day)s, %(start)s to %(last)s, %(end)s", last=end, **values)


def evaluated(evaluation: ExcursionEvaluation) -> list[Outside]:
    return msgspec.convert(evaluation.excursions_data, list[Outside])


@dataclass(frozen=True)
class Excursion:
    whole: Outside
    parts: list[Outside]
    first_day: dt.date
    last_day: dt.date
    when: Message
    evaluation: ExcursionEvaluation | None

    @property
    def quantity(self) -> Quantity:
        return QUANTITIES[self.whole.quantity]

    def touches(self, hours: Iterable[Span]) -> bool:
        return any(one.began <= end and start <= one.ended for start, end in hours for one in self.parts)

    @property
    def text(self) -> Message:
        extreme, limit = map(self.quantity.amount, (self.whole.extreme, self.whole.limit))
        return _(
            "%(when)s: it reached %(extreme)s, beyond the limit of %(limit)s.",
            when=self.when,
            extreme=extreme,
            limit=limit,
        )


class RoomLog:
    """A long period is read from its days' summaries, and no reading is unpacked."""

    def __init__(
        self, room: Room, first: dt.date = EARLIEST, last: dt.date = LATEST, only_excursions: bool = False
    ) -> None:
        self.room, self.first, self.last, self.only_excursions = room, first, last, only_excursions
        self.laboratory, self.loggers = Laboratory.current(), Loggers()
        self.zone = ZoneInfo(self.laboratory.time_zone)

    def new_day(self, day: dt.date) -> RoomDay:
        return RoomDay(room=self.room, day=day, **{name: getattr(self.room, name) for name in MONITORING})

    @cached_property
    def days(self) -> dict[dt.date, Day]:
        waiting = defaultdict[dt.date, Readings](dict)
        fed = FedReading.objects.filter(room=self.room, day__range=(self.first, self.last))
        for day, at, celsius, percent in fed.values_list("day", "at", "celsius", "percent"):
            waiting[day][at] = Reading(celsius, percent)
        stored = self.room.days.filter(day__range=(self.first, self.last)).prefetch_related("thermometer", "hygrometer")
        if self.only_excursions:
            stored = stored.filter(has_excursion=True) | stored.filter(day__in=list(waiting))
        is_long = (self.last - self.first).days > 31
        records = {one.day: one for one in (stored.defer("packed") if is_long else stored)}
        return {
            day: Day(records.get(day) or self.new_day(day), self.loggers, waiting.get(day))
            for day in sorted({*records, *waiting})
        }

    @property
    def span(self) -> Span:
        """Of its days, up to now."""
        start, end = self.laboratory.start_of(self.first), min(self.laboratory.end_of(self.last), clock.now())
        return int(start.timestamp()), int(max(start, end).timestamp())

    @property
    def quantities(self) -> list[Quantity]:
        """Those that were logged on these days. Without a reading, those that are logged now."""
        sources: list[Monitored] = [day.record for day in self.days.values()] or [self.room]
        return [one for one in QUANTITIES.values() if any(map(one.logger, sources))]

    def values(self, quantity: Quantity, hours: Sequence[Span]) -> dict[int, Decimal]:
        """Corrected."""
        own = (day.corrected(quantity) for day in self.days.values() if quantity.key in day.summaries)
        return {at: value for one in own for at, value in one.items() if any(a <= at <= b for a, b in hours)}

    def extremes(self, quantity: Quantity) -> dict[dt.date, tuple[Decimal, Decimal]]:
        own = {day: one.summaries.get(quantity.key) for day, one in self.days.items()}
        return {day: (one.lowest, one.highest) for day, one in own.items() if one}

    def _step(self, at: int) -> int:
        day = self.days.get(local(at, self.zone).date())
        return 60 * (day.record if day else self.room).longest_gap_minutes

    def gaps(self, quantity: Quantity, hours: Sequence[Span]) -> list[Span]:
        """Each time that is too long without a reading, and any of these hours that has none at all."""
        summaries = (day.summaries.get(quantity.key) for day in self.days.values())
        stretches, found = joined(span for one in summaries if one for span in one.stretches), []
        for start, end in hours:
            own = [(a, b) for a, b in stretches if a <= end and start <= b]
            between = zip([start, *(b for _a, b in own)], [*(a for a, _b in own), end], strict=True)
            found += [(a, b) for a, b in between if b - a > self._step(a) or (not own and a < b)]
        return found

    @cached_property
    def excursions(self) -> list[Excursion]:
        parts = [part for day in self.days.values() for one in day.summaries.values() for part in one.outside]
        groups: list[list[Outside]] = []
        for part in sorted(parts, key=lambda one: (one.side, one.began)):
            if groups and groups[-1][-1].side == part.side and part.began - groups[-1][-1].ended <= _LULL:
                groups[-1].append(part)
            else:
                groups.append([part])
        evaluations = self.room.evaluations.filter(first_day__lte=self.last, last_day__gte=self.first).order_by("-pk")
        seen = [(one, evaluation) for evaluation in (evaluations if groups else ()) for one in evaluated(evaluation)]
        return sorted((self._excursion(group, seen) for group in groups), key=lambda one: one.whole.began)

    def _excursion(self, parts: list[Outside], seen: list[tuple[Outside, ExcursionEvaluation]]) -> Excursion:
        """One that has grown since it was evaluated is to be evaluated again."""
        whole = together(together(parts[0], max(parts, key=lambda one: one.excess)), parts[-1])
        covering = (
            evaluation
            for one, evaluation in seen
            if one.began <= whole.began
            and whole.ended <= one.ended
            and one.side == whole.side
            and one.excess >= whole.excess
        )
        first, last = (local(at, self.zone).date() for at in (whole.began, whole.ended))
        return Excursion(whole, parts, first, last, period((whole.began, whole.ended), self.zone), next(covering, None))

    def logger_faults(self) -> list[Message]:
        """One sentence for each fault, with the days of the log on which it held."""
        days = defaultdict[tuple[str, str, dt.date | None], list[dt.date]](list)
        for day, one in self.days.items():
            for key, summary in one.summaries.items():
                logger, calibration = QUANTITIES[key].logger(one.record), one.calibration(QUANTITIES[key])
                assert logger
                if not calibration:
                    days["none", logger.code, None].append(day)
                elif calibration.due_on < day:
                    days["overdue", logger.code, calibration.due_on].append(day)
                elif not (calibration.covers(summary.lowest) and calibration.covers(summary.highest)):
                    days["range", logger.code, None].append(day)
        found = []
        for (fault, code, due_on), own in days.items():
            when = (
                _("from %(first)s to %(last)s", first=own[0], last=own[-1]) if own[1:] else _("on %(day)s", day=own[0])
            )
            values = {"code": code, "when": when}
            texts = {
                "none": _(
                    "The logger %(code)s had no confirmed calibration %(when)s, so its readings are uncorrected.",
                    **values,
                ),
                "overdue": _(
                    "The logger %(code)s was overdue %(when)s: its calibration ran out on %(due)s.",
                    due=due_on,
                    **values,
                ),
                "range": _("The logger %(code)s read outside its calibrated range %(when)s.", **values),
            }
            found.append(texts[fault])
        return found

    def corrections(self) -> Iterator[Message]:
        used = {one.calibration(QUANTITIES[key]): key for one in self.days.values() for key in one.summaries}
        for calibration, key in used.items():
            if calibration:
                sizes = [Decimal(row["correction"]) for row in calibration.corrections]
                yield _(
                    "The readings of %(code)s are corrected by its calibration of %(day)s (%(least)s to %(most)s).",
                    code=calibration.instrument.code,
                    day=calibration.calibrated_on,
                    least=QUANTITIES[key].amount(min(sizes)),
                    most=QUANTITIES[key].amount(max(sizes)),
                )

    def uncertainty(self, quantity: Quantity) -> Decimal:
        """The largest U (k = 2) of the calibrations that correct it."""
        rows = [row for day in self.days.values() if (one := day.calibration(quantity)) for row in one.corrections]
        return max((2 * Decimal(row["U"]) / Decimal(row["k"]) for row in rows), default=Decimal(0))

    def rows(self) -> Iterator[tuple[dt.datetime, Reading, list[Decimal | None]]]:
        """Each reading as logged, and corrected."""
        for day in self.days.values():
            corrected = [day.corrected(one) if one.logger(day.record) else {} for one in QUANTITIES.values()]
            for at, reading in day.readings.items():
                yield local(at, self.zone), reading, [one.get(at) for one in corrected]


def monitored_since(room: Room) -> dt.date:
    """Before its first reading and before it was set up, nothing is missing."""
    set_up = Laboratory.current().day_of(room.created_at)
    return min(set_up, room.days.values_list("day", flat=True).first() or set_up)


def last_reading(room: Room) -> int | None:
    fed = FedReading.objects.filter(room=room).order_by("at").values_list("at", flat=True).last()
    day = room.days.filter(count__gt=0).defer("packed").last()
    sealed = [one.stretches[-1][1] for one in Day(day, Loggers()).summaries.values()] if day else []
    return max([*sealed, fed or 0]) or None
