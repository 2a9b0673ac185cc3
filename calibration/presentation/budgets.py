"""A budget's lines."""

import math
from dataclasses import dataclass

from django.utils.translation import gettext

from calibration.models.contributions import SOURCE_NAMES
from metrology.budget import Contribution
from metrology.comparison.inputs import Item
from metrology.comparison.model import EXTRA
from metrology.coverage import whole_dof
from metrology.measurands import HUMIDITY, Measurand
from metrology.quantities import DISTRIBUTION_NAMES
from metrology.rounding import round_to_place
from records.localisation import figure, sentence


def dof_text(dof: float | None) -> str:
    return "∞" if dof is None or dof >= 1e4 else str(whole_dof(dof))


def budget_unit(measurand: Measurand) -> str:
    return measurand.symbol if measurand is HUMIDITY else "mK"


@dataclass(frozen=True)
class BudgetLine:
    contribution: Contribution
    item: Item

    @property
    def source(self) -> str:
        source, _colon, code = self.contribution.quantity.name.partition(":")
        if source == EXTRA:
            return code
        if source.startswith("readout"):  # one readout, with a channel for each thermometer
            code = gettext("for %(code)s") % {"code": self.item.name if code == self.item.code else code}
        return f"{SOURCE_NAMES[source]} ({code})" if code else str(SOURCE_NAMES[source])

    @property
    def distribution(self) -> str:
        return sentence(DISTRIBUTION_NAMES[self.contribution.quantity.spread.distribution])

    @property
    def divisor(self) -> str:
        divisor = self.contribution.quantity.spread.divisor
        square = round(divisor**2)
        if not math.isclose(divisor**2, square) or math.isqrt(square) ** 2 == square:
            return figure(round_to_place(divisor, -2).normalize() + 0)
        is_full_width = square == 12 and self.contribution.quantity.spread.dof is None
        return "2√3" if is_full_width else f"√{square}"

    @property
    def sensitivity(self) -> float:
        """Of the figure that the page shows, and a correction has the opposite sign to the error."""
        return self.contribution.sensitivity * (-1 if self.item.sensor.is_displayed else 1)

    @property
    def sensitivity_unit(self) -> str:
        own = self.item.sensor.measurand.difference_symbol
        return {own: "", "Ω/Ω": own}.get(unit := self.contribution.quantity.unit, f"{own}/{unit}")

    @property
    def size(self) -> float:
        """In the `budget_unit`."""
        return self.contribution.size if self.item.sensor.measurand is HUMIDITY else self.millikelvin

    @property
    def millikelvin(self) -> float:
        return self.contribution.size * 1000

    @property
    def percent(self) -> float:
        return self.contribution.share * 100

    @property
    def dof(self) -> str:
        return dof_text(self.contribution.quantity.spread.dof)
