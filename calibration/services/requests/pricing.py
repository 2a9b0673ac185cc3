"""What the price list says of a request's items."""

from collections.abc import Iterable
from decimal import Decimal

from calibration.models import Price, RequestItem


class PriceList:
    """Read once, for any number of items."""

    def __init__(self) -> None:
        self.lines = list(Price.objects.filter(is_void=False).order_by("points"))

    def _line(self, wanted: RequestItem) -> Price | None:
        """The shortest of its kind that includes its points, or else the longest."""
        own = [line for line in self.lines if line.kind == wanted.item.kind]
        return next((line for line in own if line.points >= len(wanted.points)), own[-1] if own else None)

    def price(self, wanted: RequestItem) -> Decimal | None:
        line = self._line(wanted)
        return line.for_points(len(wanted.points)) if line else None

    def vat_rates(self, items: Iterable[RequestItem]) -> set[Decimal | None]:
        """Those of the items' lines. If none has a line, those of the whole list."""
        lines = [line for wanted in items if (line := self._line(wanted))] or self.lines
        return {Decimal(line.vat_percent) if line.vat_percent else None for line in lines}
