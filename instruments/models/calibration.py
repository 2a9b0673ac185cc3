from dataclasses import replace
from decimal import Decimal
from itertools import combinations, pairwise
from typing import Unpack

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition
from django_stubs_ext import StrOrPromise
from msgspec import structs

from instruments.kinds import SENSING_KINDS, every
from instruments.kinds.kind import Particulars
from instruments.kinds.platinum import COEFFICIENTS as COEFFICIENTS
from instruments.models.instrument import (
    BATHS,
    FIXED_POINT_KINDS,
    METERS,
    REFERENCES,
    Instrument,
    InstrumentPart,
    Kind,
    is_same,
)
from instruments.models.supplier import NamesSupplier
from laboratory.models import check_not_future
from metrology.comparison.inputs import UncertaintyRange, Unit
from metrology.comparison.reference_uncertainty import PAST_AN_END, stated_or_propagated
from metrology.curves import ITS90_CURVES, CurveData, coefficient_names
from metrology.fixed_points import FIXED_POINTS
from metrology.platinum import Oddity, oddities
from metrology.quantities import Distribution
from metrology.ranges import Range
from metrology.sensors import AnySensor
from metrology.sensors.indication import Indication
from metrology.sensors.platinum import Platinum
from metrology.sensors.sensor import Sensor
from metrology.strengths import Strength
from records.fields import (
    DecimalText,
    DetailsField,
    FigureOptions,
    RowsField,
    celsius_field,
    clear_fields,
    details_field,
    require_fields,
)
from records.localisation import figure, sentence, validating

UNITS = [
    (Unit.RATIO.value, _("Bridge ratio (Ω/Ω)")),
    (Unit.OHM.value, _("Resistance (Ω)")),
    (Unit.CELSIUS.value, _("Temperature (°C)")),
    (Unit.KILOHM.value, _("Resistance (kΩ)")),
    (Unit.MICROVOLT.value, _("Voltage (µV)")),
    (Unit.MILLIVOLT.value, _("Voltage (mV)")),
    (Unit.VOLT.value, _("Voltage (V)")),
    (Unit.MILLIAMPERE.value, _("Current (mA)")),
]
CHECK_UNITS = [*UNITS, (Unit.PERCENT_RH.value, _("Relative humidity (%rh)"))]
_FARTHEST_FROM_NOMINAL_K = 15
_OF_A_CHAMBER = {
    "dew_point_limit": DecimalText(
        _("dew-point inhomogeneity and instability, ±"),
        least="0",
        most="5",
        unit="°C",
        blank=True,
        help_text=_("Between places and over time. Those in the temperature are in the ranges."),
    )
}
_OF_A_CELL = {
    "depth_mm": DecimalText(
        _("immersion depth of the sensor's centre"), positive=True, most="1000", unit="mm", blank=True
    ),
    "gas_pascal": DecimalText(_("gas pressure"), least="1000", most="300000", unit="Pa", blank=True),
}


CURVES = [
    ("cvd", "Callendar–Van Dusen"),
    *((name, format_lazy("{}, {}", _("ITS-90"), name.removeprefix("its90:"))) for name in ITS90_CURVES),
]
COLD_CURVES = ("its90:Ar-TPW", "its90:Hg-Ga")
WARM_CURVES = tuple(name for name in ITS90_CURVES if name not in COLD_CURVES)
# Each field with the coefficient that it holds.
_OWN_COEFFICIENTS = {"r0": "R0", "a": "A", "b": "B", "c": "C", "rtpw": "Rtpw"} | {f"its90_{x}": x for x in "abcd"}


def coefficient_fields(curve: str) -> list[str]:
    return [field for field, name in _OWN_COEFFICIENTS.items() if name in coefficient_names(curve)]


def _deviation(label: StrOrPromise) -> DecimalText:
    return DecimalText(label, least="-0.1", most="0.1", blank=True)


def _kelvin(label: StrOrPromise, **kwargs: Unpack[FigureOptions]) -> DecimalText:
    return DecimalText(label, least="0", most="20", unit="°C", **kwargs)


def _relative(label: StrOrPromise, least: str = "0", **kwargs: Unpack[FigureOptions]) -> DecimalText:
    return DecimalText(label, least=least, most="0.01", unit="Ω/Ω", help_text=_("1 ppm is 1e-6."), **kwargs)


def _coverage_factor(**kwargs: Unpack[FigureOptions]) -> DecimalText:
    return DecimalText(_("coverage factor"), least="1", most="15", default="2", **kwargs)


def _ends() -> dict[str, DecimalText]:
    return {"lower": celsius_field(_("from")), "upper": celsius_field(_("to"))}


class _PointText(DecimalText):
    """A temperature, or the symbol of a fixed point."""

    def parse(self, text: str, mark: str = "") -> str:
        named = {name.lower(): str(celsius) for name, celsius in FIXED_POINTS.items()}
        return named.get(text.strip().lower()) or super().parse(text, mark)


def _point(label: StrOrPromise, **kwargs: Unpack[FigureOptions]) -> DecimalText:
    return _PointText(label, least="-273.15", most="2000", unit="°C", **kwargs)


def row_range(row: dict[str, str]) -> Range:
    return Range(Decimal(row["lower"]), Decimal(row["upper"]))


_REFERENCES = {key.value: SENSING_KINDS[key] for key in REFERENCES}


class Calibration(NamesSupplier, InstrumentPart):
    """What a certificate or a study says of one of the laboratory's instruments, from a date on."""

    search_fields = ("instrument__code", "certificate_number", "issuer")
    WHO = "issuer"
    MEASURED = ("corrections", "table_readings", "drift_celsius")

    # Per kind: the figures that it must have, and those that it may have.
    FIGURES: dict[str, tuple[str, str]] = {
        **{key: (" ".join(kind.figures), " ".join(kind.other_figures)) for key, kind in _REFERENCES.items()},
        **dict.fromkeys(METERS, ("readout_ranges", "drift_relative")),
        Kind.RESISTOR: ("ohms uncertainty_relative k drift_per_year", ""),
        **dict.fromkeys(FIXED_POINT_KINDS, ("uncertainty_celsius k", "celsius drift_celsius")),
        **dict.fromkeys(BATHS, ("medium_ranges", "")),
    }

    # Per kind: the field with points from the certificate's table. They test the figures, and no job uses them.
    TABLES: dict[str, str] = {key: kind.table for key, kind in _REFERENCES.items()}
    DETAILS: dict[str, tuple[str, ...]] = {
        **{key: tuple(kind.calibration_details) for key, kind in _REFERENCES.items()},
        Kind.FIXED_POINT_CELL: tuple(_OF_A_CELL),
        Kind.HUMIDITY_CHAMBER: tuple(_OF_A_CHAMBER),
    }

    class State(models.TextChoices):
        ENTERED = "entered", _("Awaiting confirmation")
        CONFIRMED = "confirmed", _("Confirmed")
        REJECTED = "rejected", _("Rejected")

    instrument = models.ForeignKey(Instrument, models.PROTECT, "calibrations", verbose_name=_("instrument"))
    calibrated_on = models.DateField(_("calibrated on"))
    due_on = models.DateField(
        _("next due"), blank=True, help_text=_("If blank, it follows from the instrument's interval.")
    )
    extended_from = models.DateField(_("due before the concession"), null=True, blank=True, editable=False)
    issuer = models.CharField(_("calibrated by"), max_length=200)
    certificate_number = models.CharField(_("certificate number"), max_length=100, blank=True)

    study = models.OneToOneField(
        "Study",
        models.PROTECT,
        related_name="calibration",
        verbose_name=_("study"),
        null=True,
        blank=True,
        editable=False,
    )

    curve = models.CharField(_("curve"), max_length=20, choices=CURVES, default="cvd")
    r0 = DecimalText("R0", positive=True, most="10000", unit="Ω", blank=True)
    a = DecimalText("A", least="0.0035", most="0.0043", unit="°C⁻¹", blank=True, help_text=_("For example 3.9083e-3."))
    b = DecimalText("B", least="-0.000002", most="0.000002", unit="°C⁻²", blank=True)
    c = DecimalText("C", least="-1e-9", most="1e-9", unit="°C⁻⁴", blank=True, help_text=_("Used below 0 °C."))
    rtpw = DecimalText("Rtpw", positive=True, most="10000", unit="Ω", blank=True)
    its90_a = _deviation(_("coefficient a"))
    its90_b = _deviation(_("coefficient b"))
    its90_c = _deviation(_("coefficient c"))
    its90_d = _deviation(_("coefficient d"))
    curve_below = models.CharField(
        _("second sub-range, below 0.01 °C"),
        max_length=20,
        blank=True,
        choices=[c for c in CURVES if c[0] in COLD_CURVES],
    )
    below_a = _deviation(_("its coefficient a"))
    below_b = _deviation(_("its coefficient b"))
    corrections = RowsField(
        _("corrections"),
        columns={
            "indication": celsius_field(_("indication")),
            "correction": DecimalText(_("correction"), least="-20", most="20", unit="°C"),
            "U": _kelvin("U", positive=True),
            "k": _coverage_factor(),
        },
        help_text=_("Correction = reference − indication. If the certificate gives errors, change their sign."),
    )
    details = DetailsField(
        _("details"), columns={**every(lambda kind: kind.calibration_details), **_OF_A_CELL, **_OF_A_CHAMBER}
    )
    uncertainties = RowsField(
        _("uncertainty by range or point"),
        columns={
            "lower": _point(_("from, or at")),
            "upper": _point(_("to"), blank=True),
            "U": _kelvin("U", positive=True),
            "k": _coverage_factor(),
        },
        help_text=_(
            "For a point, leave “to” blank. A fixed point can be typed as Ar, Hg, TPW, Ga, In, Sn, Zn, Al or Ag. "
            "Between points, U is propagated. 1 mK is 0.001 °C."
        ),
    )
    table_points = RowsField(
        _("points from the certificate's table"),
        columns={
            "celsius": _point(_("temperature")),
            "ohms": DecimalText(_("resistance"), positive=True, most="50000", unit="Ω", blank=True),
            "ratio": DecimalText(_("or the ratio W"), positive=True, most="5", blank=True),
        },
        help_text=_("Copy the highest and the lowest as printed. They show whether a coefficient is mistyped."),
    )
    table_readings = RowsField(
        _("points from the certificate's table"),
        columns={"celsius": _point(_("reference temperature")), "indication": celsius_field(_("indication"))},
        help_text=_("Copy one or two as printed. They show whether the corrections have the right sign."),
    )
    table_signals = RowsField(
        _("points from the certificate's table"),
        columns={
            "celsius": _point(_("temperature")),
            "signal": DecimalText(_("emf in µV, or resistance in Ω"), least="-20000", most="1e7"),
        },
        help_text=_("Copy the highest and the lowest as printed. They show whether a coefficient is mistyped."),
    )
    self_heating_celsius = _kelvin(_("self-heating limit"), blank=True)

    readout_ranges = RowsField(
        _("uncertainty by range"),
        columns={
            "unit": models.CharField(_("quantity"), max_length=10, choices=UNITS, default=Unit.RATIO.value),
            "lower": DecimalText(_("from"), least="-1e6", most="1e8", usual=("-300", "1e6")),
            "upper": DecimalText(_("to"), least="-1e6", most="1e8", usual=("-300", "1e6")),
            "U": DecimalText("U", least="0", most="1e4", usual=("0", "100")),
            "U_relative": DecimalText(_("relative term"), least="0", most="0.01", blank=True),
            "k": _coverage_factor(),
            "distribution": models.CharField(
                _("type of U"),
                max_length=12,
                default=Distribution.NORMAL.value,
                choices=[
                    (Distribution.NORMAL.value, _("Expanded uncertainty")),
                    (Distribution.RECTANGULAR.value, _("Limit of error")),
                ],
            ),
            "resolution": DecimalText(_("resolution"), positive=True, most="1e4", usual=("0", "100")),
        },
        help_text=_("Ends, U and resolution are in the row's own unit. 8 ppm of the reading is 8e-6."),
    )
    drift_relative = _relative(_("drift until the next calibration, ±"), blank=True)

    ohms = DecimalText(_("resistance"), positive=True, most="20000", unit="Ω", blank=True)
    uncertainty_relative = _relative(_("relative uncertainty U"), positive=True, blank=True)
    drift_per_year = _relative(_("annual drift, with its sign"), least="-0.01", blank=True)

    celsius = celsius_field(_("temperature realised"), blank=True, help_text=_("If blank, the defined value."))
    uncertainty_celsius = _kelvin(_("uncertainty U"), positive=True, blank=True)
    k = _coverage_factor(blank=True)
    drift_celsius = _kelvin(_("drift until the next calibration, ±"), blank=True)

    medium_ranges = RowsField(
        _("stability and uniformity by range"),
        columns={**_ends(), "stability": _kelvin(_("stability, ±")), "uniformity": _kelvin(_("uniformity, ±"))},
    )

    notes = models.TextField(_("notes"), max_length=5000, blank=True)
    is_void = models.BooleanField(_("entered by mistake: never use it"), default=False)
    state = FSMField(_("state"), choices=State, default=State.ENTERED)
    findings_data = models.JSONField(default=list, blank=True, editable=False)  # as they stood at the decision

    # Not stored: the Rtpw or R0 that a water-point update gives it on the day for which it was looked up.
    updated_ohms: Decimal | None = None

    class Meta:
        verbose_name = _("calibration")
        verbose_name_plural = _("calibrations")
        ordering = ["-calibrated_on", "-id"]

    def __str__(self) -> str:
        return f"{self.instrument.code} · {self.calibrated_on.isoformat()}"

    def get_absolute_url(self) -> str:
        return self.url("detail")

    @classmethod
    def figures_of(cls, kind: str) -> list[str]:
        """In the order of the model's fields."""
        names = [*" ".join(cls.FIGURES.get(kind, ())).split(), *["details"] * bool(cls.DETAILS.get(kind))]
        return [field.name for field in cls._meta.fields if field.name in names]

    @classmethod
    def all_figures(cls) -> list[str]:
        return list(dict.fromkeys(name for kind in cls.FIGURES for name in cls.figures_of(kind)))

    def differences(self, other: "Calibration") -> list[str]:
        """The figures and dates in which they differ."""
        judged = ("calibrated_on", "due_on", "is_void", *self.all_figures())
        return [name for name in judged if not is_same(self, other, name)]

    @property
    def was_confirmed(self) -> bool:
        return bool(self.history.filter(state=self.State.CONFIRMED).exists())

    @property
    def interval_days(self) -> int:
        return (self.due_on - self.calibrated_on).days

    @property
    def has_platinum_curve(self) -> bool:
        return "curve" in self.figures_of(self.instrument.kind)

    def own_sensor(self, job: Particulars | None = None) -> AnySensor | None:
        """Of a thermometer, connected as that job says. None if its curve or corrections say it all."""
        instrument = self.instrument
        own = instrument.item_kind.reference(instrument.particulars, Particulars.of(self), job or Particulars())
        return structs.replace(own, corrections=self._corrections()) if isinstance(own, Indication) else own

    def _corrections(self) -> tuple[tuple[float, float], ...]:
        return tuple((float(row["indication"]), float(row["correction"])) for row in self.rising_corrections())

    def sensor(self) -> Sensor:
        """Of a thermometer."""
        corrections = self._corrections()
        return self.own_sensor() or (Indication(0, corrections) if corrections else Platinum(self.curve_data()))

    def curve_data(self) -> CurveData:
        own = {_OWN_COEFFICIENTS[field]: float(getattr(self, field) or 0) for field in coefficient_fields(self.curve)}
        if not self.curve_below:
            return CurveData(self.curve, own)
        below = {"Rtpw": own["Rtpw"], "a": float(self.below_a), "b": float(self.below_b)}
        return CurveData(self.curve, own, CurveData(self.curve_below, below))

    @property
    def anchor(self) -> str:
        """The name of the resistance by which its curve is scaled."""
        return "R0" if self.curve == "cvd" else "Rtpw"

    def curve_in_use(self) -> CurveData:
        whole = self.curve_data()
        if self.updated_ohms is None:
            return whole
        new = {self.anchor: float(self.updated_ohms)}
        below = whole.below and replace(whole.below, coefficients=whole.below.coefficients | new)
        return replace(whole, coefficients=whole.coefficients | new, below=below)

    def curve_parts(self) -> list[tuple[str, CurveData, float, float]]:
        """Each sub-range, with how its fields' names begin and the temperatures between which it serves."""
        whole, rows = self.curve_data(), self.uncertainty_rows()
        lowest, highest = float(min(row.lower for row in rows)), float(max(row.upper for row in rows))
        if not whole.below:
            return [("" if self.curve == "cvd" else "its90_", whole, lowest, highest)]
        above = replace(whole, below=None)
        return [("its90_", above, 0.0, max(highest, 1.0)), ("below_", whole.below, min(lowest, -1.0), 0.0)]

    def oddities(self) -> list[tuple[str, Oddity]]:
        """What is unlike platinum in its coefficients, each with its field."""
        if not (self.uncertainties and self.has_platinum_curve):
            return []
        expanded = max(2 * row.U / row.k for row in self.uncertainty_rows())
        return [
            (prefix + one.coefficient.lower(), one)
            for prefix, part, lowest, highest in self.curve_parts()
            for one in oddities(part, lowest, highest, expanded)
        ]

    def rising_corrections(self) -> list[dict[str, str]]:
        return sorted(self.corrections, key=lambda row: Decimal(row["indication"]))

    def temperature_rows(self) -> list[dict[str, str]]:
        """Its figures by range of temperature. Between two corrections, the larger uncertainty holds."""
        if not (points := self.rising_corrections()):
            return list(self.uncertainties or self.medium_ranges)
        at = [Decimal(point["indication"]) + Decimal(point["correction"]) for point in points]
        ends = [at[0] - PAST_AN_END, *at, at[-1] + PAST_AN_END]
        worse = [
            max(pair, key=lambda p: float(p["U"]) / float(p["k"]))
            for pair in pairwise([points[0], *points, points[-1]])
        ]
        return [
            row | {"lower": str(lower), "upper": str(upper)}
            for row, (lower, upper) in zip(worse, pairwise(ends), strict=True)
        ]

    def uncertainty_rows(self) -> tuple[UncertaintyRange, ...]:
        """Of a thermometer."""
        rows = self.temperature_rows()
        return tuple(
            UncertaintyRange(Decimal(r["lower"]), Decimal(r["upper"]), float(r["U"]), float(r["k"])) for r in rows
        )

    def expanded_at(self, celsius: Decimal) -> float | None:
        """A thermometer's U at k = 2. None where it is not calibrated."""
        curve = self.curve_data() if self.has_platinum_curve else None
        row = stated_or_propagated(curve, self.uncertainty_rows(), celsius)
        return 2 * row.U / row.k if row else None

    def between_points(self) -> dict[Decimal, float]:
        """U at some temperatures for which the certificate has no row."""
        points = sorted(row.lower for row in map(row_range, self.uncertainties) if row.is_point)
        steps = {Decimal(round(low + (high - low) * n / 4)) for low, high in pairwise(points) for n in (1, 2, 3)}
        unstated = (t for t in sorted(steps) if not any(row_range(row).covers(t) for row in self.uncertainties))
        return {t: expanded for t in unstated if (expanded := self.expanded_at(t))}

    def covers(self, celsius: Decimal) -> bool:
        if self.uncertainties:
            return stated_or_propagated(None, self.uncertainty_rows(), celsius) is not None
        return any(row_range(row).covers(celsius) for row in self.temperature_rows())

    def clean(self) -> None:
        kind = self.instrument.kind
        self.instrument.check_is_equipment()
        super().clean()
        clear_fields(self, *set(self.all_figures()) - set(self.figures_of(kind)))
        if kind not in self.FIGURES:
            raise ValidationError({"instrument": gettext("Equipment of this kind cannot serve as a standard.")})
        if incomplete := self.instrument.incompleteness:
            raise ValidationError({"instrument": sentence(incomplete)})
        clear_fields(self, *set(self.TABLES.values()) - {self.TABLES.get(kind)})
        self.details = details_field(self).cleaned(self.details, self.DETAILS.get(kind, ()))
        require_fields(self, *self.FIGURES[kind][0].split())
        self._clean_dates()
        self.uncertainties = [row | {"upper": row["upper"] or row["lower"]} for row in self.uncertainties]
        for name in ("uncertainties", "readout_ranges", "medium_ranges"):
            self._clean_ranges(name)
        if len({Decimal(row["indication"]) for row in self.corrections}) < len(self.corrections):
            raise ValidationError({"corrections": gettext("Two rows have the same indication.")})
        if self.pk and self.study_id and self.medium_ranges != Calibration.objects.get(pk=self.pk).medium_ranges:
            raise ValidationError({"medium_ranges": gettext("These figures come from an approved study.")})
        if self.has_platinum_curve:
            self._clean_curve()
            self._clean_coefficients()
        elif self.uncertainties:
            self._clean_sensor()
        self._clean_table(self.TABLES.get(kind, ""))
        if self.celsius and abs(Decimal(self.celsius) - (defined := FIXED_POINTS[self.instrument.fixed_point])) > 0.5:
            raise ValidationError(
                {"celsius": gettext("This fixed point is defined as %(celsius)s °C.") % {"celsius": figure(defined)}}
            )

    def _clean_dates(self) -> None:
        check_not_future(self.calibrated_on, "calibrated_on")
        if self.due_on is None:
            if not self.instrument.interval_months:
                raise ValidationError({"due_on": gettext("Give this date, or an interval for the instrument.")})
            self.due_on = self.calibrated_on + relativedelta(months=self.instrument.interval_months)
        if self.due_on < self.calibrated_on:
            raise ValidationError({"due_on": gettext("This is before the calibration.")})
        if self.extended_from and not Calibration.objects.filter(pk=self.pk, due_on=self.due_on).exists():
            self.extended_from = None  # the date is no longer the concession's
        same_day = self.instrument.calibrations.filter(calibrated_on=self.calibrated_on, is_void=False)
        if not self.is_void and same_day.exclude(pk=self.pk).exists():
            raise ValidationError({"calibrated_on": gettext("The instrument already has a calibration of this date.")})

    def _clean_ranges(self, name: str) -> None:
        rows = list(enumerate(getattr(self, name), 1))
        errors = []
        for number, row in rows:
            if Decimal(row["lower"]) > Decimal(row["upper"]):
                errors.append(gettext("Row %(row)s ends below its start.") % {"row": number})
            if "U_relative" in row and not Decimal(row["U"]) + Decimal(row["U_relative"] or 0):
                errors.append(gettext("Row %(row)s has no uncertainty.") % {"row": number})
        for (first, one), (second, other) in combinations(rows, 2):
            if one.get("unit") == other.get("unit") and row_range(one).clashes_with(row_range(other)):
                errors.append(gettext("Rows %(first)s and %(second)s overlap.") % {"first": first, "second": second})
        if errors:
            raise ValidationError({name: errors})

    def _clean_curve(self) -> None:
        if self.curve not in WARM_CURVES:
            self.curve_below = ""
        used = coefficient_fields(self.curve) + (["below_a", "below_b"] if self.curve_below else [])
        clear_fields(self, *set(COEFFICIENTS) - set(used))
        require_fields(self, *set(used) - {"c"})
        if abs(float(getattr(self, used[0])) / float(self.instrument.nominal_ohms) - 1) > 0.1:
            text = gettext("This is far from the thermometer's nominal %(ohms)s Ω.")
            raise ValidationError({used[0]: text % {"ohms": figure(self.instrument.nominal_ohms)}})
        ends = [float(row[end]) for row in self.uncertainties for end in ("lower", "upper")]
        if "c" in used and not self.c and min(ends) < 0:
            raise ValidationError(
                {"c": gettext("The range goes below 0 °C. Enter C, or 0 if the certificate has none.")}
            )
        with validating():
            lowest, highest = self.curve_data().curve().span
        # Certificates carry the argon sub-range down to boiling nitrogen, and round the zinc point up.
        if min(ends) < lowest - (7 if lowest < -100 else 2) or max(ends) > highest + 2:
            text = gettext("The curve is defined only from %(lower)s °C to %(upper)s °C.")
            raise ValidationError(
                {"uncertainties": text % {"lower": figure(f"{lowest:g}"), "upper": figure(f"{highest:g}")}}
            )

    def _clean_sensor(self) -> None:
        sensor, nominal = self.sensor(), self.instrument.item_kind.nominal(self.instrument.particulars)
        ends = [Decimal(row[end]) for row in self.uncertainties for end in ("lower", "upper")]
        if not all(map(sensor.reaches, ends)):
            text = gettext("The curve is defined only from %(lower)s °C to %(upper)s °C.")
            lowest, highest = (figure(f"{end:g}") for end in sensor.span)
            raise ValidationError({"uncertainties": text % {"lower": lowest, "upper": highest}})
        first = next(iter(self.details), "uncertainties")
        with validating(first):
            errors = {t: nominal.value(sensor.signal(float(t))) - float(t) for t in ends}
        if far := [t for t, error in errors.items() if abs(error) > _FARTHEST_FROM_NOMINAL_K]:
            text = gettext(
                "At %(celsius)s °C the coefficients are %(size)s K off the nominal curve. Check their exponents."
            )
            raise ValidationError({first: text % {"celsius": figure(far[0]), "size": figure(f"{errors[far[0]]:.0f}")}})

    def _clean_coefficients(self) -> None:
        """Those that an earlier release stored can still be made void, or have their notes edited."""
        if self.is_void or (self.pk and not self.differences(Calibration.objects.get(pk=self.pk))):
            return
        if errors := {name: sentence(one.message) for name, one in self.oddities() if one.strength is Strength.REFUSED}:
            raise ValidationError(errors)

    def _clean_table(self, name: str) -> None:
        rows, errors = self.uncertainty_rows() if name else (), []
        for number, row in enumerate(getattr(self, name, ()), 1):
            if "ohms" in row and bool(row["ohms"]) == bool(row["ratio"]):
                errors.append(gettext("Row %(row)s needs either a resistance or a ratio.") % {"row": number})
            elif not min(r.lower for r in rows) - 2 <= Decimal(row["celsius"]) <= max(r.upper for r in rows) + 2:
                errors.append(gettext("Row %(row)s is outside the calibrated range.") % {"row": number})
        if errors:
            raise ValidationError({name: errors})

    @transition(state, State.ENTERED, State.CONFIRMED)
    def confirm(self) -> None:
        pass

    @transition(state, State.ENTERED, State.REJECTED)
    def reject(self) -> None:
        pass

    @transition(state, [State.CONFIRMED, State.REJECTED], State.ENTERED)
    def reopen(self) -> None:
        pass
