"""What an offer holds, and the contract review behind it. Offers store these, so fields are only ever added."""

import datetime as dt
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from calibration.content import FORMAT, Issuer, Party, Specification, Thing
from metrology.comparison.inputs import Conformity
from metrology.messages import Message
from metrology.rounding import round_to_place


@dataclass(frozen=True)
class OfferedPoint:
    nominal: Decimal
    required_U: Decimal | None
    offered_U: Decimal | None
    is_accredited: bool


@dataclass(frozen=True)
class ReviewedPoint:
    offered: OfferedPoint
    medium: str  # its code, or "" if none reaches the point
    cmc: Decimal | None
    expected_U: Decimal | None
    earlier_U: Decimal | None
    tolerance: Decimal | None


@dataclass(frozen=True)
class ReviewedItem:
    """For the laboratory only. Equipment goes by its code."""

    request_item: int
    code: str
    procedure: str
    references: tuple[str, ...]
    readout: str
    resistor: str
    reference_unit: str
    item_unit: str
    operators: tuple[str, ...]
    signatories: tuple[str, ...]
    points: tuple[ReviewedPoint, ...]
    gaps: tuple[Message, ...]  # why it cannot be offered
    flags: tuple[Message, ...]  # what the customer must know, and the offer prints
    concerns: tuple[Message, ...]  # what the laboratory must see to
    item_terms: tuple[Message, ...] = ()  # what the item itself is expected to add, and on what grounds
    item_readout: str = ""  # if it is another
    humidity_reference: str = ""
    unit: str = "°C"  # of its points
    subcontractor: str = ""

    @property
    def standards(self) -> list[str]:
        return list(
            filter(None, [self.humidity_reference, *self.references, self.readout, self.item_readout, self.resistor])
        )


@dataclass(frozen=True)
class OfferedItem:
    request_item: int
    item: Thing
    method: str
    points: tuple[OfferedPoint, ...]
    specification: Specification
    conformity: Conformity | None
    fits: tuple[str, ...]
    flags: tuple[Message, ...]
    price: Decimal | None
    recalibration_months: int | None = None
    unit: str = "°C"
    air_celsius: str = ""  # at its points, if they are humidities
    subcontractor: str = ""


@dataclass(frozen=True)
class Amounts:
    price: Decimal
    discount: Decimal
    vat: Decimal

    @property
    def net(self) -> Decimal:
        return self.price - self.discount

    @property
    def total(self) -> Decimal:
        return self.net + self.vat


def _share(amount: Decimal, percent: Decimal | None) -> Decimal:
    return round_to_place(amount * (percent or 0) / 100, -2, ROUND_HALF_UP)


@dataclass(frozen=True)
class OfferContent:
    language: str
    is_demo: bool
    laboratory: Issuer
    customer: Party
    number: str
    replaces: str
    request_number: str
    customer_reference: str
    made_on: dt.date
    made_by: str
    valid_until: dt.date
    lead_days: int
    currency: str
    items: tuple[OfferedItem, ...]
    remarks: str
    terms: str
    format: int = FORMAT
    discount_percent: Decimal | None = None
    vat_percent: Decimal | None = None

    def _amounts(self, price: Decimal) -> Amounts:
        discount = _share(price, self.discount_percent)
        return Amounts(price, discount, _share(price - discount, self.vat_percent))

    @property
    def amounts(self) -> Amounts | None:
        """Only if every item has a price."""
        prices = [item.price for item in self.items if item.price is not None]
        return self._amounts(sum(prices, Decimal(0))) if len(prices) == len(self.items) else None

    @property
    def total(self) -> Decimal | None:
        """After the discount, and with VAT."""
        return self.amounts.total if self.amounts else None

    def amounts_by_item(self) -> dict[int, Amounts]:
        """Each is the step in the running amounts, so that they add up to the offer's to the cent."""
        found, before = {}, self._amounts(Decimal(0))
        for item in self.items:
            if item.price is not None:
                after = self._amounts(before.price + item.price)
                found[item.request_item] = Amounts(item.price, after.discount - before.discount, after.vat - before.vat)
                before = after
        return found
