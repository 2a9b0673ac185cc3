"""Whether a supplier was approved, and accredited, for some work on its day."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from instruments.models import Calibration, Kind, Supplier
from instruments.models.calibration import row_range
from instruments.models.supplier import NamesSupplier, Quantity, Recognition, Service, plain_name
from laboratory.models import Laboratory, Rule
from metrology.fixed_points import FIXED_POINTS
from metrology.messages import Message
from metrology.messages import message as _
from metrology.ranges import Range
from metrology.signals import Unit
from metrology.strengths import Strength
from records.localisation import term
from records.queries import Query

# A result lies a little off its nominal point, which may be the end of the scope.
_LEEWAY, _RELATIVE_LEEWAY = Decimal("0.5"), Decimal("0.001")
_ELECTRICAL = (Quantity.RESISTANCE, Quantity.RATIO, Quantity.VOLTAGE, Quantity.CURRENT)
_OF_READOUTS = {
    Unit.RATIO: (Quantity.RATIO, "1"),
    Unit.OHM: (Quantity.RESISTANCE, "1"),
    Unit.KILOHM: (Quantity.RESISTANCE, "1000"),
    Unit.CELSIUS: (Quantity.SIMULATION, "1"),
    Unit.MICROVOLT: (Quantity.VOLTAGE, "1e-6"),
    Unit.MILLIVOLT: (Quantity.VOLTAGE, "1e-3"),
    Unit.VOLT: (Quantity.VOLTAGE, "1"),
    Unit.MILLIAMPERE: (Quantity.CURRENT, "1"),
}


def _title(quantity: Quantity) -> Message:
    """A message doubles its per cent sign, and so is another entry in the catalogue."""
    return _("Relative humidity (%%rh)") if quantity == Quantity.PERCENT_RH else term(quantity.label)


@dataclass(frozen=True)
class Extent:
    """Of some work, in the quantity's own unit."""

    quantity: Quantity
    range: Range

    @classmethod
    def at(cls, quantity: str, value: Decimal | str) -> "Extent":
        return cls(Quantity(quantity), Range(Decimal(value), Decimal(value)))


@dataclass(frozen=True)
class Shortfall:
    check: str
    message: Message
    is_unrecorded: bool = False  # the register does not go back to that day

    def query(self, url: str) -> Query:
        return Query(self.check, Strength.QUERIED, self.message, url)


@dataclass(frozen=True)
class OutsideWork:
    supplier: Supplier | None
    name: str  # as the work's own record gives it
    service: Service
    day: dt.date
    extents: Sequence[Extent]

    @classmethod
    def of(cls, record: NamesSupplier, service: Service, day: dt.date, extents: Iterable[Extent]) -> "OutsideWork":
        return cls(record.known_supplier, record.who, service, day, list(extents))

    def _ranges(self, quantity: Quantity) -> list[Range]:
        rows, day = self.supplier.scope if self.supplier else [], self.day.isoformat()
        return [
            row_range(row)
            for row in rows
            if row["quantity"] == quantity
            and row["valid_from"] <= day <= row["valid_until"]
            and (row["recognition"] == Recognition.PROFICIENCY) == (self.service == Service.PROFICIENCY)
        ]

    def is_accredited(self, extent: Extent) -> bool:
        """Lines that meet cover a range together."""

        def leeway(end: Decimal) -> Decimal:
            return abs(end) * _RELATIVE_LEEWAY if extent.quantity in _ELECTRICAL else _LEEWAY

        reached = extent.range.lower
        for line in sorted(self._ranges(extent.quantity), key=lambda one: one.lower):
            if line.lower - leeway(line.lower) <= reached <= line.upper + leeway(line.upper):
                reached = line.upper + leeway(line.upper)
                if reached >= extent.range.upper:
                    return True
        return False

    def approval(self) -> Shortfall | None:
        values = {"name": self.name, "day": self.day}
        if self.supplier is None:
            return Shortfall("supplier-unknown", _("%(name)s is not in the register of suppliers.", **values), True)
        if (last := self.supplier.evaluation_on(self.day)) is None:
            return Shortfall("supplier-unevaluated", _("%(name)s had not been evaluated by %(day)s.", **values), True)
        if not last.approves:
            return Shortfall("supplier-refused", _("%(name)s was not an approved supplier on %(day)s.", **values))
        if self.service not in last.services:
            text = _("On %(day)s, %(name)s was not approved for “%(what)s”.", what=term(self.service.label), **values)
            return Shortfall("supplier-service", text)
        if last.review_due and last.review_due < self.day:
            text = _("On %(day)s, the approval of %(name)s had ended on %(end)s.", end=last.review_due, **values)
            return Shortfall("supplier-lapsed", text)
        return None

    def accreditation(self) -> Iterator[Shortfall]:
        if self.supplier is None:
            return
        is_unrecorded = all(row["valid_from"] > self.day.isoformat() for row in self.supplier.scope)
        outside = [one for one in self.extents if not self.is_accredited(one)]
        for quantity in dict.fromkeys(one.quantity for one in outside):
            values = {"name": self.name, "day": self.day, "quantity": _title(quantity)}
            own = [one.range for one in outside if one.quantity == quantity]
            lower, upper = min(one.lower for one in own), max(one.upper for one in own)
            if not self._ranges(quantity):
                text = _("On %(day)s, the scope of %(name)s had no line for “%(quantity)s”.", **values)
            elif lower == upper:
                text = _(
                    "On %(day)s, the scope of %(name)s did not cover “%(quantity)s” at %(at)s.", at=lower, **values
                )
            else:
                text = _(
                    "On %(day)s, the scope of %(name)s did not span “%(quantity)s” from %(lower)s to %(upper)s.",
                    lower=lower,
                    upper=upper,
                    **values,
                )
            yield Shortfall("supplier-scope", text, is_unrecorded)

    def shortfalls(self) -> list[Shortfall]:
        found = [*filter(None, [self.approval()]), *self.accreditation()]
        if self.supplier and not self.supplier.is_called(self.name):
            text = _("“%(name)s” is not among the names of the supplier that was chosen.", name=self.name)
            found.append(Shortfall("supplier-name", text))
        return found


def _extents(calibration: Calibration) -> Iterator[Extent]:
    instrument = calibration.instrument
    for row in (*calibration.uncertainties, *calibration.medium_ranges):
        yield Extent(Quantity.CELSIUS, row_range(row))
    corrected = Quantity.CELSIUS if instrument.kind == Kind.GENERATOR else instrument.measurand.name  # its saturator
    for row in calibration.corrections:
        yield Extent.at(corrected, Decimal(row["indication"]) + Decimal(row["correction"]))
    for row in calibration.readout_ranges:
        quantity, factor = _OF_READOUTS[Unit(row["unit"])]
        yield Extent(quantity, Range(*(Decimal(row[end]) * Decimal(factor) for end in ("lower", "upper"))))
    if calibration.ohms:
        yield Extent.at(Quantity.RESISTANCE, calibration.ohms)
    if instrument.fixed_point:
        yield Extent.at(Quantity.CELSIUS, FIXED_POINTS[instrument.fixed_point])


def is_ours(name: str) -> bool:
    """By the laboratory's present name, or a former one."""
    if plain_name(name) == plain_name(Laboratory.current().name):
        return True
    return plain_name(name) in map(plain_name, Laboratory.history.values_list("name", flat=True).order_by().distinct())


def work_behind(calibration: Calibration) -> OutsideWork | None:
    """None if the calibration is our own."""
    if not calibration.supplier_id and (calibration.study_id or is_ours(calibration.issuer)):
        return None
    return OutsideWork.of(calibration, Service.CALIBRATION, calibration.calibrated_on, _extents(calibration))


def supplier_queries(calibration: Calibration) -> list[Query]:
    if not Supplier.register() or (work := work_behind(calibration)) is None:
        return []
    if work.supplier is None and not Laboratory.current().follows(Rule.APPROVED_SUPPLIERS):
        return []
    url = work.supplier.get_absolute_url() if work.supplier else calibration.field_url("supplier")
    return [one.query(url) for one in work.shortfalls()]
