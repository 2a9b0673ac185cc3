"""Slips in entering a calibration. Its confirmation waits until each is corrected or answered."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from dateutil.relativedelta import relativedelta

from instruments.kinds import SENSING_KINDS
from instruments.kinds.kind import Particulars
from instruments.models import REFERENCES, Calibration, Kind
from instruments.models.calibration import COEFFICIENTS
from instruments.services.certificate_table import misses
from instruments.services.drift import Change, history_of
from metrology import platinum
from metrology.comparison.inputs import Unit
from metrology.fixed_points import FIXED_POINTS
from metrology.messages import Message
from metrology.messages import message as _
from metrology.rounding import round_significant
from metrology.strengths import Strength
from records.localisation import term
from records.model_fields import field_of
from records.queries import Query

_LONGEST_MONTHS, _LONGEST_MONTHS_OF_A_CELL = 60, 120  # where the instrument has no interval
_NEVER_DUE_FROM = 2099  # the customary way to say so, and no slip
# In kelvin. A figure outside these is probably in millikelvin, or has lost or gained a zero.
_USUAL: dict[str, tuple[float, float]] = {
    **{key: SENSING_KINDS[key].usual_U for key in REFERENCES},
    Kind.FIXED_POINT_CELL: (0.00001, 0.04),
    Kind.ICE_POINT: (0.0005, 0.1),
    Kind.BATH: (0.0001, 0.5),
    Kind.DRY_BLOCK: (0.001, 3),
    Kind.FURNACE: (0.0005, 8),
    Kind.HUMIDITY_CHAMBER: (0.001, 3),
}
_USUAL_OF_AN_SPRT = 0.00002, 0.09
_MOST_GROWTH, _MOST_SHRINKAGE = 20, 8  # of a figure since the last calibration


@dataclass(frozen=True)
class Slip:
    check: str
    field: str
    message: Message
    strength: Strength = Strength.QUERIED


def _shown(value: float) -> Decimal:
    return round_significant(value, 2)


def _first_figure(calibration: Calibration) -> str:
    """Of those that give its values."""
    own = Particulars.of(calibration) | {"corrections": "rows" * bool(calibration.corrections)}
    names = ("r0", "rtpw", "corrections", "ohms", "celsius", *calibration.details)
    return next((name for name in names if own.get(name)), "uncertainties")


def _due_date(calibration: Calibration) -> Iterator[Slip]:
    instrument, day, due = calibration.instrument, calibration.calibrated_on, calibration.due_on
    if months := instrument.interval_months:
        usual = day + relativedelta(months=months)
        if due > usual + relativedelta(months=min(max(months // 4, 3), 9)):
            text = _("It is due on %(due)s, and the instrument's interval gives %(usual)s.", due=due, usual=usual)
            yield Slip("due-date", "due_on", text)
    elif due.year < _NEVER_DUE_FROM:
        most = _LONGEST_MONTHS_OF_A_CELL if instrument.fixed_point else _LONGEST_MONTHS
        if due > day + relativedelta(months=most + 3):
            text = _("It is due on %(due)s, over %(years)s years after the calibration.", due=due, years=most // 12)
            yield Slip("due-date", "due_on", text)
    voided = instrument.calibrations.filter(is_void=True, calibrated_on=day, due_on__lt=due)
    if earlier := next((one for one in voided if one.was_confirmed), None):
        text = _("A void entry of this calibration was due on %(day)s, and this one is due later.", day=earlier.due_on)
        yield Slip("entered-again", "due_on", text)


def _alpha(calibration: Calibration) -> float:
    _prefix, part, lowest, highest = calibration.curve_parts()[0]
    return platinum.alpha(part, lowest, highest)


def _sizes(calibration: Calibration) -> Iterator[tuple[str, Message, float]]:
    """Each U, stability and uniformity in kelvin, with its field and its name."""
    for field in ("uncertainties", "corrections"):
        for number, row in enumerate(getattr(calibration, field), 1):
            yield field, _("U in row %(row)s", row=number), float(row["U"])
    for number, row in enumerate(calibration.medium_ranges, 1):
        yield "medium_ranges", _("The stability in row %(row)s", row=number), float(row["stability"])
        yield "medium_ranges", _("The uniformity in row %(row)s", row=number), float(row["uniformity"])
    if calibration.uncertainty_celsius:
        yield "uncertainty_celsius", _("U"), float(calibration.uncertainty_celsius)


def _magnitudes(calibration: Calibration) -> Iterator[Slip]:
    instrument = calibration.instrument
    if instrument.kind not in _USUAL:
        return
    least, most = _USUAL[instrument.kind]
    if calibration.has_platinum_curve and _alpha(calibration) >= platinum.STANDARD_FROM:
        least, most = _USUAL_OF_AN_SPRT
    if resolution := float(instrument.resolution or 0):
        hottest = max(float(row["indication"]) for row in calibration.corrections)  # a thermocouple's U grows with it
        least = max(least, resolution / 10)
        most = most if instrument.measurand.is_of_moist_air else min(most, max(50 * resolution, 0.5, 0.003 * hottest))
    for field, what, size in _sizes(calibration):
        if not size:
            text = _(
                "%(what)s is zero, so budgets would leave it out. No bath, block or furnace is perfect.", what=what
            )
            yield Slip("zero", field, text)
        elif size < least:
            text = _(
                "%(what)s is %(size)s °C, which is very small for such equipment.", what=what, size=Decimal(str(size))
            )
            yield Slip("size", field, text)
        elif size > most:
            yield Slip("size", field, _too_large(what, size))
    for field, what in (("drift_celsius", _("The drift")), ("self_heating_celsius", _("The self-heating"))):
        if (size := float(getattr(calibration, field) or 0)) > most:
            yield Slip("size", field, _too_large(what, size))


def _too_large(what: Message, size: float) -> Message:
    return _("%(what)s is %(size)s °C, which is very large for such equipment. Is it in mK?", what=what, size=size)


def _coverage_factors(calibration: Calibration) -> Iterator[Slip]:
    """A larger k makes the standard uncertainty smaller."""
    rows = [
        (name, row) for name in ("uncertainties", "corrections", "readout_ranges") for row in getattr(calibration, name)
    ]
    for field, k in dict.fromkeys([*((name, row["k"]) for name, row in rows), ("k", calibration.k)]):
        if k and Decimal(k) > Decimal("3.4"):
            yield Slip("coverage", field, _("k is %(k)s, and a certificate's is usually 2.", k=Decimal(k)))


def _platinum(calibration: Calibration) -> Iterator[Slip]:
    instrument, field = calibration.instrument, "r0" if calibration.curve == "cvd" else "rtpw"
    ohms, nominal, alpha = Decimal(getattr(calibration, field)), Decimal(instrument.nominal_ohms), _alpha(calibration)
    # Class C allows 0.24 %, and a maker of standard thermometers 2 % around 25.5 Ω, which is often called 25 Ω.
    if abs(ohms / nominal - 1) > (0.005 if alpha < platinum.INDUSTRIAL_BELOW else 0.045):
        text = _("%(ohms)s Ω is unusually far from the nominal %(nominal)s Ω.", ohms=ohms, nominal=nominal)
        yield Slip("resistance", field, text)
    if instrument.declared_class and abs(alpha / 0.00385 - 1) > 0.012:
        text = _("α is %(alpha)s, and a thermometer with a class has 0.00385.", alpha=round_significant(alpha, 4))
        yield Slip("class", "a" if calibration.curve == "cvd" else "its90_a", text)


def _table(calibration: Calibration) -> Iterator[Slip]:
    for miss in misses(calibration):
        if not miss.holds:
            text = _(
                "At %(celsius)s °C the figures entered miss the certificate's table by %(size)s K, "
                "and its U allows %(limit)s K. One of them, or the point, is probably mistyped.",
                celsius=miss.celsius,
                size=abs(miss.size),
                limit=miss.limit,
            )
            yield Slip("table", _first_figure(calibration), text)


def _corrections(calibration: Calibration) -> Iterator[Slip]:
    """A thermometer's error changes smoothly, so one correction that leaves its neighbours' line stands out."""
    rows, resolution = calibration.rising_corrections(), float(calibration.instrument.resolution)
    at, values = (np.array([float(row[name]) for row in rows]) for name in ("indication", "correction"))
    found = []
    for index, row in enumerate(rows if len(rows) > 3 else ()):
        x, y = np.delete(at, index), np.delete(values, index)
        line = np.polynomial.Polynomial.fit(x, y, 1)
        off, scatter = abs(values[index] - line(at[index])), float(np.abs(y - line(x)).max())
        reach = 1 + 2 * max(x[0] - at[index], at[index] - x[-1], 0) / (x[-1] - x[0])
        if off > reach * max(4 * max(float(row["U"]), resolution), 8 * scatter):
            found.append((off, row))
    for off, row in sorted(found, key=lambda pair: pair[0])[-1:]:
        text = _(
            "The correction at %(celsius)s °C is %(size)s K off the line of the others.",
            celsius=Decimal(row["indication"]),
            size=_shown(off),
        )
        yield Slip("correction", "corrections", text)
    worst = max(rows, key=lambda row: abs(float(row["correction"])))
    if abs(float(worst["correction"])) > max(100 * float(worst["U"]), 1):
        what = _("The correction at %(celsius)s °C", celsius=Decimal(worst["indication"]))
        yield Slip("size", "corrections", _too_large(what, float(worst["correction"])))


def _electrical(calibration: Calibration) -> Iterator[Slip]:
    if calibration.ohms:
        ohms = Decimal(calibration.ohms)
        nominal = round_significant(float(ohms), 3)
        if abs(ohms / nominal - 1) > max(Decimal("1e-4"), 10 * Decimal(calibration.uncertainty_relative)):
            text = _("%(ohms)s Ω is unusually far from the nominal %(nominal)s Ω.", ohms=ohms, nominal=nominal)
            yield Slip("resistance", "ohms", text)
    for name in ("uncertainty_relative", "drift_per_year", "drift_relative"):
        if abs(size := float(getattr(calibration, name) or 0)) > (1e-3 if name == "drift_relative" else 2e-4):
            field = field_of(Calibration, name)
            text = _("“%(name)s” is %(ppm)s ppm, and 1 ppm is 1e-6.", name=term(field.verbose_name), ppm=size * 1e6)
            yield Slip("size", name, text)
    for number, row in enumerate(calibration.readout_ranges, 1):
        most = 0.5 if row["unit"] == Unit.CELSIUS else 2e-3 * max(abs(float(row[end])) for end in ("lower", "upper"))
        if float(row["U"]) > most:
            values = {"row": number, "size": Decimal(row["U"]), "unit": Unit(row["unit"]).symbol}
            text = _("U in row %(row)s is %(size)s %(unit)s, which is very large. Check its unit.", **values)
            yield Slip("size", "readout_ranges", text)


def _realised(calibration: Calibration) -> Iterator[Slip]:
    name = calibration.instrument.fixed_point
    if calibration.celsius and name:
        given, defined = Decimal(calibration.celsius), FIXED_POINTS[name]
        usual = {"TPW": 0.001, "ice": 0.005}.get(name, 0.02)
        if float(abs(given - defined)) > max(usual, 2 * float(calibration.uncertainty_celsius or 0)):
            text = _("This fixed point is defined as %(defined)s °C, not %(given)s °C.", defined=defined, given=given)
            yield Slip("fixed-point", "celsius", text)


def _largest(calibration: Calibration) -> dict[str, float]:
    """By field, the largest U or uniformity: it changes little from one certificate to the next."""
    found = {"uncertainty_relative": float(calibration.uncertainty_relative or 0)}
    for field, _what, size in _sizes(calibration):
        found[field] = max(size, found.get(field, 0))
    return found


def _change(calibration: Calibration, change: Change) -> Iterator[Slip]:
    """Where an acceptance criterion sets a limit, the confirmation judges the change by that."""
    instrument, last = calibration.instrument, change.earlier.record
    t, size = max(change.sizes.items(), key=lambda pair: abs(pair[1]))
    if instrument.largest_relative_change or instrument.criterion("change", t):
        return

    def expanded(one: Any) -> float:
        if not isinstance(one, Calibration):
            return max(float(row["U"] or 0) for row in one.points)
        own = one.expanded_at(t) if instrument.kind in REFERENCES else 0
        return own or float(one.uncertainty_celsius or one.uncertainty_relative or 0)

    drift = abs(float(calibration.drift_celsius or calibration.drift_per_year or 0)) * max(change.days / 365, 1)
    if abs(size) <= 2 * (math.hypot(expanded(calibration), expanded(last)) + drift):
        return
    values = {"size": _shown(size), "day": last.calibrated_on, "celsius": t}
    field = _first_figure(calibration)
    if instrument.kind == Kind.RESISTOR:
        text = _(
            "It has moved by %(ppm)s ppm since %(day)s, far more than U and the drift.",
            ppm=_shown(size * 1e6),
            **values,
        )
    elif field == "corrections" and abs(change.later.errors[t] + change.earlier.errors[t]) < abs(size) / 3:
        text = _("At %(celsius)s °C the correction has the opposite sign to that of %(day)s. Is it an error?", **values)
    else:
        text = _("At %(celsius)s °C it has moved by %(size)s K since %(day)s, far more than U and the drift.", **values)
    yield Slip("change", field, text)


def _against_the_last(calibration: Calibration) -> Iterator[Slip]:
    history = history_of(calibration.instrument, calibration.calibrated_on)
    for change in history.changes[-1:]:
        is_rejected = getattr(change.earlier.record, "state", "") == Calibration.State.REJECTED
        if change.later.record == calibration and not is_rejected:
            yield from _change(calibration, change)
    confirmed = [one for one in history.calibrations if one.state == Calibration.State.CONFIRMED and one != calibration]
    for last in confirmed[-1:]:
        before = _largest(last)
        for field, size in _largest(calibration).items():
            if size and (old := before.get(field)) and not 1 / _MOST_SHRINKAGE < size / old < _MOST_GROWTH:
                label: Any = Calibration._meta.get_field(field)
                values = {"name": term(label.verbose_name), "now": size, "before": old, "day": last.calibrated_on}
                text = _("“%(name)s” reaches %(now)s, against %(before)s on %(day)s. Check its zeros.", **values)
                yield Slip("size-changed", field, text)


def _slips(calibration: Calibration) -> list[Slip]:
    found = [Slip("platinum", field, one.message, one.strength) for field, one in calibration.oddities()]
    if any(one.strength is Strength.REFUSED for one in found):
        return found
    own = _platinum if calibration.has_platinum_curve else _corrections if calibration.corrections else _electrical
    for check in (own, _realised, _table, _magnitudes, _coverage_factors, _due_date):
        found += check(calibration)
    asked = {one.field for one in found}
    return found + [one for one in _against_the_last(calibration) if one.field not in asked]


def queries_on(calibration: Calibration, address: Callable[[str], str]) -> list[Query]:
    """`address` gives the place at which a field is corrected."""
    figures = [getattr(calibration, name) for name in COEFFICIENTS] + sorted(calibration.details.items())
    about = calibration.instrument.measurand.about
    return [
        Query(one.check, one.strength, about(one.message), address(one.field), figures) for one in _slips(calibration)
    ]
