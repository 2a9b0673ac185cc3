"""One standard behind a certificate: how far its figures are from another record's, and what that does to the result.

An error is the value used less the true one, at each point that the standard served: in kelvin, or relative for a
resistor or a readout.
"""

import datetime as dt
import math
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from statistics import median

import numpy as np

from calibration.services import later_knowledge
from complaints.content import Estimate
from complaints.services.investigation.values import Effect, Suspicion, Values
from instruments import figures
from instruments.models import FIXED_POINT_KINDS, HUMIDITY_REFERENCES, REFERENCES, THERMOMETERS, Calibration, Kind
from instruments.services.drift import RELATIVE_KINDS
from instruments.services.updated import as_on, with_update
from metrology.comparison.discrepancy import Curve, largest, less
from metrology.comparison.inputs import Bias, Comparison, Reference, Step
from metrology.comparison.observations import observe
from metrology.messages import InputError, Message, message
from metrology.rounding import round_significant


def _too_high(used: Reference, true: Reference, celsius: float) -> float:
    if not used.sensor.is_displayed:
        return used.sensor.value(true.sensor.signal(celsius)) - celsius
    own, other = (float(np.interp(celsius, *np.transpose(one.corrections))) for one in (used, true))
    return own - other


def _ohms_on(calibration: Calibration, day: dt.date) -> float:
    resistor = figures.resistor(calibration, day)
    return resistor.ohms * (1 + resistor.drift)


def references_apart(inputs: Comparison) -> dict[Decimal, float]:
    """The first less the second, at each point where both were read."""
    points, apart = {point.nominal: point for point in inputs.points}, {}
    for series in inputs.series:
        if series.step in (Step.POINT, Step.ZERO_INITIAL) and series.nominal in points:
            references = observe(inputs, points[series.nominal], series).references
            if len(references) == 2:
                apart[series.nominal] = references[0].celsius - references[1].celsius
    return apart


class Standard:
    def __init__(self, values: Values, known: later_knowledge.Standard) -> None:
        self.values, self.known, self.code, self.record = values, known, known.code, known.record
        self.instrument, self.used = known.calibration.instrument, known.as_used
        self.kind, self.is_relative = self.instrument.kind, self.instrument.kind in RELATIVE_KINDS
        self.partner: Standard | None = None  # the other reference, while nothing else accounts for their difference
        self.mistyped: Curve = {}  # the error of a wrong entry, which is then no drift

    @cached_property
    def nominals(self) -> list[Decimal]:
        inputs = self.values.inputs
        if self.is_relative and self.kind != Kind.CALIBRATOR:
            return [point.nominal for point in inputs.points]
        if self.kind in HUMIDITY_REFERENCES:
            return [point.nominal for point in inputs.points if inputs.moisture]
        if self.kind in THERMOMETERS:
            is_reference = self.code not in [one.probe.code for one in inputs.positions[1:]]
            return [point.nominal for point in inputs.points if point.needs_references and is_reference]
        return [p.nominal for p in inputs.points if (own := p.source) and own.code == self.code]

    @cached_property
    def _own_values(self) -> dict[Decimal, Decimal]:
        inputs = self.values.inputs
        if not inputs.moisture:
            return {}
        if self.kind not in HUMIDITY_REFERENCES:
            return {point.nominal: point.of_the_air.nominal for point in inputs.points}
        rising = (one for one in inputs.series if one.step is Step.POINT)
        return {one.nominal: median(Decimal(text) for text in one.references[-1] if text) for one in rising}

    def own_value(self, nominal: Decimal) -> Decimal:
        """What it measured at that point. In moist air that is seldom the point's own quantity."""
        return self._own_values.get(nominal, nominal)

    def _by_own_value(self, error: Curve) -> list[tuple[Decimal, float]]:
        return sorted({self.own_value(t): size for t, size in error.items()}.items())

    @cached_property
    def previous(self) -> Calibration | None:
        earlier = (one for one in reversed(self.record.calibrations) if one.calibrated_on < self.used.calibrated_on)
        return next((one for one in earlier if one.pk != self.used.pk and one != self.known.in_force), None)

    @cached_property
    def on_record(self) -> Calibration | None:
        """The calibration that was used as it stands now, or what took its place when it was made void."""
        return self.known.in_force if self.known.calibration.is_void else self.known.calibration

    @cached_property
    def following(self) -> Calibration | None:
        """The next calibration. It may be of the very day, or of an earlier one and entered late."""
        return self.known.next_calibration if self.known.in_force == self.on_record else self.known.in_force

    def everywhere(self, size: float) -> dict[Decimal, float]:
        return dict.fromkeys(self.nominals, size)

    def against(self, other: Calibration, day: dt.date, at: Iterable[Decimal] | None = None) -> dict[Decimal, float]:
        """Its error on that day, were the other record right. Without the points of which that says nothing."""
        nominals = {t: self.own_value(t) for t in self.nominals} if at is None else {t: t for t in at}
        if self.kind == Kind.RESISTOR:
            return dict.fromkeys(nominals, _ohms_on(self.used, day) / _ohms_on(other, day) - 1)
        if self.kind in FIXED_POINT_KINDS:
            return dict.fromkeys(nominals, figures.fixed_point(self.used).celsius - figures.fixed_point(other).celsius)
        if self.kind not in REFERENCES:
            return {}
        pair = self.used, other
        if other == self.used or other.calibrated_on >= self.used.calibrated_on:
            pair = with_update(self.used, self.known.update), as_on(other, day)
        used, true = map(figures.reference, pair)
        try:
            return {t: _too_high(used, true, float(own)) for t, own in nominals.items() if other.covers(own)}
        except InputError:
            return {}

    def expanded(self, calibration: Calibration, celsius: Decimal) -> float:
        """At k = 2, in the unit of its errors."""
        if self.kind in REFERENCES:
            return calibration.expanded_at(self.own_value(celsius)) or 0.0
        stated = calibration.uncertainty_relative or calibration.uncertainty_celsius
        return 2 * float(stated) / float(calibration.k) if stated else 0.0

    def noise(self, other: Calibration) -> dict[Decimal, float]:
        """By how much two sound calibrations may differ."""
        return {t: math.hypot(self.expanded(self.used, t), self.expanded(other, t)) for t in self.nominals}

    def differs(self, error: Curve, other: Calibration) -> bool:
        """By more than two calibrations may, and by enough to matter."""
        noise = self.noise(other)
        return any(abs(size) > noise[t] for t, size in error.items()) and self.matters(error)

    def can_vouch(self, error: Curve, other: Calibration) -> bool:
        """The other record covers every point, and is sharp enough to show an error of twice U."""
        return len(error) == len(self.nominals) and self.values.in_U(self.effect(self.noise(other))) <= 2

    @cached_property
    def carried(self) -> dict[Decimal, float]:
        """The error for which the certificate already corrects."""
        own = [bias for bias in self.values.inputs.biases if bias.code == self.code]

        def at(bias: Bias, t: Decimal) -> float:
            if self.is_relative or not bias.kelvin:
                return bias.relative
            return float(np.interp(float(self.own_value(t)), *np.transpose(bias.kelvin)))

        return {t: sum(at(bias, t) for bias in own) for t in self.nominals} if own else {}

    def corrected(self, error: Curve, inputs: Comparison) -> Comparison:
        kelvin = () if self.is_relative else tuple((float(t), size) for t, size in self._by_own_value(error))
        return replace(inputs, biases=(*inputs.biases, Bias(self.code, kelvin, largest(error) * self.is_relative)))

    def effect(self, error: Curve) -> Effect | None:
        """Of an error beyond any that is already corrected for."""
        return self.values.with_inputs(self.corrected(error, self.values.inputs))

    def uncorrected(self, error: Curve) -> Effect | None:
        """Of its whole error, some of which may be corrected for."""
        return self.effect(less(error, self.carried))

    def matters(self, error: Curve) -> bool:
        if not largest(error):
            return False
        effect = self.effect(error)
        return effect is None or self.values.is_material(effect)  # no result at all: the error is gross

    @cached_property
    def _apart(self) -> dict[Decimal, float]:
        inputs = self.values.dossier.without_slips
        return references_apart(inputs) if self.code in [one.code for one in inputs.references] else {}

    @property
    def above_partner(self) -> dict[Decimal, float]:
        """On the day, after any corrections that the certificate has."""
        sign = 1 if self._apart and self.values.inputs.references[0].code == self.code else -1
        return {t: sign * size for t, size in self._apart.items()} if self.partner else {}

    def is_beyond_partner(self, apart: Curve) -> bool:
        """Beyond what their calibrations and the medium allow."""
        return any(abs(size) > self.values.yardstick[t] for t, size in apart.items())

    def restores_agreement(self, error: Curve) -> bool:
        apart = self.above_partner
        return self.is_beyond_partner(apart) and not self.is_beyond_partner(less(apart, error))

    def spoils_agreement(self, error: Curve) -> bool:
        apart = self.above_partner
        return not self.is_beyond_partner(apart) and self.is_beyond_partner(less(apart, error))

    def amount(self, error: Curve | float) -> Message:
        """The largest, with its sign."""
        size = error if isinstance(error, float) else largest(error)
        if self.is_relative:
            return message("%(size)s\u00a0ppm", size=round_significant(round(size * 1e6, 2), 2))
        text = message("%(size)s\u00a0°C", size=round_significant(round(size, 4), 2))
        return text.in_unit(self.instrument.measurand.symbol) if self.values.inputs.moisture else text

    def estimate(self, course: str, since: dt.date, until: dt.date, error: Curve) -> Estimate:
        if self.is_relative:
            return Estimate(course, since, until, relative=round_significant(largest(error), 3))
        return Estimate(
            course, since, until, tuple((t, Decimal(f"{size:.4f}")) for t, size in self._by_own_value(error))
        )

    def own(self, suspicion: Suspicion) -> Suspicion:
        return replace(suspicion, code=self.code, instrument=self.instrument)
