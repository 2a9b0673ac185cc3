"""A thermistor, whose resistance falls as it warms."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from msgspec import structs

from instruments.kinds.kind import (
    DEVIATION,
    EXPANDED,
    REFERENCE,
    Column,
    Details,
    Fact,
    ItemKind,
    Particulars,
    ScopeLine,
)
from instruments.kinds.names import Kind
from instruments.kinds.platinum import BY_THE_CURVE, OF_A_RESISTANCE, RESISTANCE
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Item
from metrology.sensors.thermistor import CURVE, Thermistor
from records.fields import DecimalText
from records.localisation import figure, validating

_LIMITS = {"A": ("-0.01", "0.01"), "B": ("0.00005", "0.002"), "C": ("-0.00001", "0.00001")}


def _coefficients(prefix: str, label: StrOrPromise, help_text: StrOrPromise) -> Details:
    return {
        f"{prefix}_{name.lower()}": DecimalText(
            format_lazy(label, name=name),
            least=least,
            most=most,
            unit="K⁻¹",
            blank=True,
            help_text=help_text if name == "A" else "",
        )
        for name, (least, most) in _LIMITS.items()
    }


_MAKERS = _coefficients("maker", _("maker's coefficient {name}"), _("If given, these take the place of β."))
_OWN = _coefficients("steinhart", _("coefficient {name}"), "1/T = A + B ln R + C (ln R)³")


class NtcThermistor(ItemKind):
    key = Kind.THERMISTOR
    sensor = Thermistor
    scope_lines = {key.value: ScopeLine(Covered(_("Thermistors")), {"ohms_at_25": "10000", "beta": "4000"})}
    procedure = (
        _("Calibration of thermistors"),
        _(
            "The thermistor was held at each point in the medium listed under the standards, and a series of "
            "readings of its resistance was taken in a steady state. Their mean is reported, against the "
            "temperature that the standards gave."
        ),
    )

    item_details = {
        "ohms_at_25": DecimalText(_("nominal resistance at 25 °C"), least="50", most="2e6", unit="Ω", blank=True),
        "beta": DecimalText("β", least="1000", most="8000", unit="K", blank=True, help_text=_("Such as 3950.")),
        **_MAKERS,
    }
    item_fields = ("length_mm",)
    item_needs = ("ohms_at_25", "beta")
    usual_fits = (CURVE,)

    figures = ("uncertainties", "drift_celsius", *_OWN)
    other_figures = ("self_heating_celsius",)
    calibration_details = _OWN
    coefficients = dict(zip(_LIMITS, _OWN, strict=True))
    usual_U = (0.0005, 0.4)

    def _nominal(self, item: Particulars) -> Thermistor:
        if item["maker_a"]:
            return Thermistor(*map(item.number, _MAKERS))
        return Thermistor.of_beta(item.number("ohms_at_25"), item.number("beta"))

    def check_item(self, item: Particulars) -> None:
        if 0 < len(given := item.among(_MAKERS)) < len(_MAKERS):
            raise ValidationError(dict.fromkeys(_MAKERS.keys() - given, gettext("Give all three, or none.")))
        with validating("maker_a"):
            ohms = self._nominal(item).signal(25)
        if abs(ohms / item.number("ohms_at_25") - 1) > 0.05:
            text = gettext("These give %(ohms)s Ω at 25 °C, which is not the nominal resistance.")
            raise ValidationError({"maker_a": text % {"ohms": figure(f"{ohms:.5g}")}})

    def item(self, item: Particulars, job: Particulars) -> Item:
        ohms, limit = job.number("lead_ohms"), job.number("lead_limit_ohms")
        sensor = structs.replace(self._nominal(item), lead_ohms=ohms, lead_limit_ohms=limit)
        return replace(self._item(item, job, sensor), lead_ohms=ohms, lead_limit_ohms=limit)

    def job_fields(self, item: Particulars) -> tuple[str, ...]:
        return OF_A_RESISTANCE

    def reference(self, instrument: Particulars, calibration: Particulars, job: Particulars) -> Thermistor:
        return Thermistor(*map(calibration.number, _OWN))

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield _("Type"), f"NTC, R(25\u00a0°C) = {figure(item['ohms_at_25'])}\u00a0Ω"

    def columns(self, item: Item) -> tuple[Column, ...]:
        return (
            REFERENCE,
            RESISTANCE,
            BY_THE_CURVE._replace(label=_("Equivalent temperature")),
            DEVIATION,
            EXPANDED,
        )

    def _curve(self, own: Mapping[str, str]) -> str:
        if "maker_a" in own:
            given = (f"{name} = {figure(f'{Decimal(own[key]):e}')}" for name, key in zip("ABC", _MAKERS, strict=True))
            return f"1/T = A + B ln R + C (ln R)³; {'; '.join(given)}"
        ohms, beta = figure(own["ohms_at_25"]), figure(own["beta"])
        return f"R = {ohms}\u00a0Ω × exp({beta}\u00a0K × (1/T − 1/{figure('298.15')}\u00a0K))"

    def legend(self, item: Item, edition: str) -> str:
        text = gettext("Deviation = temperature by the nominal curve − reference temperature. The curve is %(curve)s.")
        return text % {"curve": self._curve(item.details)}

    def in_a_round(self, item: Particulars) -> str:
        return gettext("Its indication is the temperature by the curve %(curve)s.") % {"curve": self._curve(item)}
