"""A thermometer's own coefficients, their residuals, U(t) and the table that they give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from metrology.fitting import FITTED_CURVES, SAME_POINT_K, Fit
from metrology.rounding import reported_uncertainty, round_like, round_significant, round_to_place, round_uncertainty
from metrology.scope import Capability, cmc_at
from metrology.sensors import CURVE_FORMS, sensor_of
from metrology.sensors.sensor import CurveForm, Sensor
from metrology.signals import Unit
from records.localisation import sentence
from ui.plots import Line, Mark, plot

_TABLE_WIDTH = 10


@dataclass(frozen=True)
class FitView:
    fit: Fit
    scope: Sequence[Capability] = ()
    table_step: str = ""
    item: Sensor | None = None  # needed only where the curve does not say all

    @property
    def _form(self) -> CurveForm:
        return CURVE_FORMS[self.fit.curve.name]

    @cached_property
    def _sensor(self) -> Sensor:
        return self.item.with_curve(self.fit.curve) if self.item else sensor_of(self.fit.curve)

    @property
    def name(self) -> str:
        return " ".join(filter(None, [self.fit.channel, self.fit.curve.name]))

    @property
    def title(self) -> str:
        return " · ".join(filter(None, [self.fit.channel, sentence(self._form.title)]))

    @property
    def equation(self) -> str:
        return sentence(self._form.equation)

    @property
    def signal_unit(self) -> str:
        return self._sensor.unit.symbol

    @property
    def signal_heading(self) -> str:
        return f"{sentence(self._sensor.signal_name)} ({self.signal_unit})"

    @property
    def table_title(self) -> str:
        return _("Resistance table") if self._sensor.unit is Unit.OHM else _("Table")

    @property
    def coefficients(self) -> list[dict[str, object]]:
        """Eight digits: their rounding then moves no temperature by 0.1 mK."""
        fit, covariance = self.fit, self.fit.covariance
        return [
            {
                "name": name,
                "value": fit.curve.coefficients[name],
                "digits": 4 if name in fit.held else 8,
                "unit": unit,
                "is_held": name in fit.held,
                "u": math.sqrt(covariance[at][at]) if covariance and name not in fit.held else None,
                "covariances": covariance[at] if covariance else (),
            }
            for at, (name, unit) in enumerate(self._form.units.items())
        ]

    def expanded_at(self, celsius: float) -> Decimal | None:
        """Between the points there is no fixed point, so the CMC of the range is the floor."""
        if not self.fit.U_by_celsius:
            return None
        cmc = cmc_at(self.scope, round_to_place(celsius, 0))
        return reported_uncertainty(float(np.interp(celsius, *np.transpose(self.fit.U_by_celsius))), cmc)

    @property
    def expanded_everywhere(self) -> Decimal | None:
        """COOMET R/T/33 gives it, and is about platinum."""
        simplified = self.fit.U_simplified
        return round_uncertainty(simplified) if simplified and self.fit.curve.name in FITTED_CURVES else None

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
        """Temperature and signal at each multiple of the step, within the points and no further."""
        sensor, temperatures = self._sensor, [point.celsius for point in self.fit.points]
        first = math.ceil((min(temperatures) - SAME_POINT_K / 2) / float(step))
        last = math.floor((max(temperatures) + SAME_POINT_K / 2) / float(step))
        finest = min(value for _t, value in self.fit.U_by_celsius) if self.fit.U_by_celsius else 0.001
        usual = abs(sensor.slope(temperatures[0]))

        def signal(celsius: float) -> Decimal:
            slope = abs(sensor.slope(celsius))
            place = round_significant(finest * (usual if 1 / 3 < slope / usual < 3 else slope), 2)
            return round_like(sensor.signal(celsius), place)

        return [(count * step, signal(float(count * step))) for count in range(first, last + 1)]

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
