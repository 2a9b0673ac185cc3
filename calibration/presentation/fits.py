"""A thermometer's own coefficients, their residuals, U(t) and the resistance table."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from instruments.models.calibration import CURVES
from metrology.curves import coefficient_names
from metrology.fitting import SAME_POINT_K, Fit
from metrology.rounding import reported_uncertainty, round_like, round_significant, round_to_place, round_uncertainty
from metrology.scope import Capability, cmc_at
from ui.plots import Line, Mark, plot

_UNITS = {"R0": "Ω", "Rtpw": "Ω", "A": "°C⁻¹", "B": "°C⁻²", "C": "°C⁻⁴"}
_TABLE_WIDTH = 10


@dataclass(frozen=True)
class FitView:
    fit: Fit
    scope: Sequence[Capability] = ()
    table_step: str = ""

    @property
    def title(self) -> str:
        return dict(CURVES)[self.fit.curve.name]

    @property
    def equation(self) -> str:
        name = self.fit.curve.name
        if name == "cvd":
            return _("R = R0 (1 + A t + B t² + C (t − 100 °C) t³), with C only below 0 °C.")
        terms = ["a (W − 1)", "b (W − 1) ln W" if "Ar" in name else "b (W − 1)²", "c (W − 1)³", "d (W − W(Al))²"]
        return f"W = R / Rtpw; W − Wr = {' + '.join(terms[: len(self.fit.curve.coefficients) - 1])}."

    @property
    def coefficients(self) -> list[dict[str, object]]:
        """Eight digits: their rounding then moves no temperature by 0.1 mK."""
        fit, covariance = self.fit, self.fit.covariance
        return [
            {
                "name": name,
                "value": fit.curve.coefficients[name],
                "digits": 4 if name in fit.held else 8,
                "unit": _UNITS.get(name, ""),
                "is_held": name in fit.held,
                "u": math.sqrt(covariance[at][at]) if covariance and name not in fit.held else None,
                "covariances": covariance[at] if covariance else (),
            }
            for at, name in enumerate(coefficient_names(fit.curve.name))
        ]

    def expanded_at(self, celsius: float) -> Decimal | None:
        """Between the points there is no fixed point, so the CMC of the range is the floor."""
        if not self.fit.U_by_celsius:
            return None
        cmc = cmc_at(self.scope, round_to_place(celsius, 0))
        return reported_uncertainty(float(np.interp(celsius, *np.transpose(self.fit.U_by_celsius))), cmc)

    @property
    def expanded_everywhere(self) -> Decimal | None:
        simplified = self.fit.U_simplified
        return round_uncertainty(simplified) if simplified else None

    @property
    def rows(self) -> list[tuple[Decimal, Decimal, Decimal | None]]:
        """Temperature, residual in millikelvins, and U."""
        return [
            (
                round_to_place(point.celsius, -3),
                round_to_place(point.residual_K * 1000, -1),
                self.expanded_at(point.celsius),
            )
            for point in self.fit.points
        ]

    @property
    def residual_plot(self) -> str:
        marks = [Mark(point.celsius, float(round_to_place(point.residual_K * 1000, -4))) for point in self.fit.points]
        return plot(_("Temperature (°C)"), _("Residual (mK)"), marks=marks)

    @property
    def uncertainty_plot(self) -> str:
        if not (along := self.fit.U_by_celsius):
            return ""
        lines = [Line(along, _("Propagated"))]
        if simplified := float(self.expanded_everywhere or 0):
            lines.append(Line([(along[0][0], simplified), (along[-1][0], simplified)], _("Simplified"), "warn"))
        return plot(_("Temperature (°C)"), "U (°C)", lines=lines)

    def table(self, step: Decimal) -> list[tuple[Decimal, Decimal]]:
        """Temperature and resistance at each multiple of the step, within the points and no further."""
        curve, temperatures = self.fit.curve.curve(), [point.celsius for point in self.fit.points]
        first = math.ceil((min(temperatures) - SAME_POINT_K / 2) / float(step))
        last = math.floor((max(temperatures) + SAME_POINT_K / 2) / float(step))
        finest = min(value for _t, value in self.fit.U_by_celsius) if self.fit.U_by_celsius else 0.001
        place = round_significant(finest * curve.ohms_per_kelvin(temperatures[0]), 2)
        return [(count * step, round_like(curve.ohms(float(count * step)), place)) for count in range(first, last + 1)]

    @cached_property
    def table_grid(self) -> dict[str, object] | None:
        """Ten steps to a line, as the standard's own tables have them. A short table is a plain list."""
        if not self.table_step:
            return None
        step, lines = Decimal(self.table_step), dict[Decimal, list[Decimal | None]]()
        rows = self.table(step)
        width = _TABLE_WIDTH if len(rows) > 3 * _TABLE_WIDTH else 1
        for celsius, ohms in rows:
            line, column = divmod(int(celsius / step), width)
            lines.setdefault(line * width * step, [None] * width)[column] = ohms
        return {"offsets": [column * step for column in range(width)], "lines": list(lines.items())}
