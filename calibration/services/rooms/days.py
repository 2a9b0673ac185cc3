"""One day of a log: its readings packed, corrected and summarised. Times are Unix times, in whole seconds."""

import base64
import datetime as dt
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import msgspec
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from calibration.models import RoomDay
from calibration.models.rooms import Monitored
from instruments.models import Calibration, Instrument
from metrology.messages import Message
from metrology.rounding import round_to_place
from metrology.sensors.indication import Indication

Span = tuple[int, int]


class Reading(NamedTuple):
    """As logged. A blank is no reading."""

    celsius: str = ""
    percent: str = ""


Readings = dict[int, Reading]


@dataclass(frozen=True)
class Quantity:
    key: str  # in a `Reading`, and in the names of the limits
    label: StrOrPromise
    symbol: str
    sensor: str
    place: int  # of a corrected reading
    job_fields: tuple[str, str]

    def logger(self, of: Monitored) -> Instrument | None:
        logger: Instrument | None = getattr(of, self.sensor)
        return logger

    def limits(self, of: Monitored) -> tuple[Decimal, Decimal]:
        return Decimal(getattr(of, f"lowest_{self.key}") or 0), Decimal(getattr(of, f"highest_{self.key}"))

    def amount(self, value: Decimal | str) -> Message:
        return Message(f"%(value)s {self.symbol.replace('%', '%%')}", numbers={"value": str(value)})


QUANTITIES = {
    one.key: one
    for one in (
        Quantity(
            "celsius",
            gettext_lazy("Ambient temperature"),
            "°C",
            "thermometer",
            -2,
            ("ambient_celsius", "ambient_variation"),
        ),
        Quantity(
            "percent",
            gettext_lazy("Relative humidity"),
            "%",
            "hygrometer",
            -1,
            ("humidity_percent", "humidity_variation"),
        ),
    )
}


@dataclass(frozen=True)
class Outside:
    """Consecutive readings beyond one limit. Stored, so it only gains fields with defaults."""

    quantity: str
    began: int
    ended: int
    extreme: Decimal
    limit: Decimal

    @property
    def excess(self) -> Decimal:
        return abs(self.extreme - self.limit)

    @property
    def side(self) -> tuple[str, bool]:
        return self.quantity, self.extreme > self.limit


@dataclass(frozen=True)
class Summary:
    """Of one quantity on one day. Stored likewise."""

    lowest: Decimal
    highest: Decimal
    stretches: list[Span]  # without a gap
    outside: list[Outside]


def pack(readings: Mapping[int, Reading]) -> str:
    """Lines of the seconds since the last reading, the temperature and the humidity; deflated, in base64."""
    times = sorted(readings)
    lines = (f"{at - before},{','.join(readings[at])}" for before, at in zip([0, *times], times, strict=False))
    return base64.b64encode(zlib.compress("\n".join(lines).encode())).decode()


def unpack(packed: str) -> Readings:
    readings, at = {}, 0
    for line in zlib.decompress(base64.b64decode(packed)).decode().splitlines() if packed else ():
        step, celsius, percent = line.split(",")
        at += int(step)
        readings[at] = Reading(celsius, percent)
    return readings


def joined(spans: Iterable[Span], within: int = 0) -> list[Span]:
    found: list[Span] = []
    for start, end in sorted(spans):
        if found and start - found[-1][1] <= within:
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((start, end))
    return found


class Loggers:
    """Their calibrations, looked up once."""

    def __init__(self) -> None:
        self._known: dict[int, list[Calibration]] = {}

    def in_force(self, logger: Instrument, day: dt.date) -> Calibration | None:
        """The latest confirmed one up to that day, even if it has run out."""
        if logger.pk not in self._known:
            self._known[logger.pk] = list(logger.calibrations.filter(is_void=False, state=Calibration.State.CONFIRMED))
        return next((one for one in self._known[logger.pk] if one.calibrated_on <= day), None)


class Day:
    """A day's record, with the fed readings that wait to join it."""

    def __init__(self, record: RoomDay, loggers: Loggers, waiting: Readings | None = None) -> None:
        self.record, self.loggers, self.waiting = record, loggers, waiting or {}
        if not record.hygrometer_id and any(one.percent for one in self.waiting.values()):
            record.hygrometer = record.room.hygrometer

    @cached_property
    def readings(self) -> Readings:
        return dict(sorted((unpack(self.record.packed) | self.waiting).items()))

    def calibration(self, quantity: Quantity) -> Calibration | None:
        logger = quantity.logger(self.record)
        return self.loggers.in_force(logger, self.record.day) if logger else None

    def corrected(self, quantity: Quantity) -> dict[int, Decimal]:
        rows = calibration.rising_corrections() if (calibration := self.calibration(quantity)) else []
        sensor = Indication(0, tuple((float(row["indication"]), float(row["correction"])) for row in rows))
        logged = {at: text for at, one in self.readings.items() if (text := getattr(one, quantity.key))}
        values = {text: round_to_place(sensor.value(float(text)), quantity.place) for text in set(logged.values())}
        return {at: values[text] for at, text in logged.items()}

    def _summary(self, quantity: Quantity, values: dict[int, Decimal]) -> Summary:
        (lowest, highest), step = quantity.limits(self.record), 60 * self.record.longest_gap_minutes
        outside, last = list[Outside](), None
        for at, value in values.items():
            if not lowest <= value <= highest:
                new = Outside(quantity.key, at, at, value, lowest if value < lowest else highest)
                if outside and outside[-1].ended == last and outside[-1].side == new.side and at - last <= step:
                    new = together(outside.pop(), new)
                outside.append(new)
            last = at
        return Summary(min(values.values()), max(values.values()), joined(((at, at) for at in values), step), outside)

    def summarise(self) -> dict[str, Summary]:
        own = {key: self.corrected(quantity) for key, quantity in QUANTITIES.items() if quantity.logger(self.record)}
        return {key: self._summary(QUANTITIES[key], values) for key, values in own.items() if values}

    @cached_property
    def summaries(self) -> dict[str, Summary]:
        return self.summarise() if self.waiting else msgspec.convert(self.record.summary_data, dict[str, Summary])

    def seal(self, is_changed: bool = True) -> None:
        """Inside the caller's change."""
        record, summaries = self.record, self.summarise()
        data = msgspec.json.decode(msgspec.json.encode(summaries))
        if is_changed or data != record.summary_data:
            record.packed, record.count, record.summary_data = pack(self.readings), len(self.readings), data
            record.has_excursion = any(one.outside for one in summaries.values())
            record.save()


def together(first: Outside, then: Outside) -> Outside:
    worst = max(first, then, key=lambda one: one.excess)
    return Outside(first.quantity, first.began, then.ended, worst.extreme, worst.limit)
