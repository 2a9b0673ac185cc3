"""A liquid-in-glass thermometer."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.kinds.direct_reading import DISPLAY, WithDisplay
from instruments.kinds.kind import CORRECTION, EXPANDED, INDICATION, REFERENCE, Column, Fact, Particulars, ScopeLine
from instruments.kinds.names import Kind
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Item, Unit
from metrology.comparison.results import Result
from metrology.sensors.glass import EXPANSIONS, Glass
from records.fields import DecimalText, celsius_field
from records.localisation import figure

_LIQUIDS = {"mercury": _("Mercury"), "organic": _("An organic liquid")}
_IMMERSIONS = {"total": _("Total immersion"), "partial": _("Partial immersion")}


class LiquidInGlass(WithDisplay):
    key = Kind.GLASS
    sensor = Glass
    scope_lines = {key.value: ScopeLine(Covered(_("Liquid-in-glass thermometers")), {"liquid": "mercury"})}
    procedure = (
        _("Calibration of liquid-in-glass thermometers"),
        _(
            "The thermometer was held upright at each point in the medium listed under the standards, and a series "
            "of readings was taken in a steady state. Their mean is reported, against the temperature that the "
            "standards gave."
        ),
    )

    item_details = {
        **DISPLAY,
        "liquid": models.CharField(_("liquid"), max_length=10, choices=_LIQUIDS, blank=True),
        "immersion": models.CharField(_("graduated for"), max_length=10, choices=_IMMERSIONS, blank=True),
        "specified_stem_celsius": celsius_field(
            _("specified temperature of the emergent column"),
            blank=True,
            help_text=_("For partial immersion. If blank, the results hold for the column as it was."),
        ),
    }
    item_needs = ("resolution", "liquid", "immersion")
    channel_fields = None

    job_details = {
        "stem_limit": DecimalText(
            _("uncertainty of the emergent column's temperature, ±"),
            least="0",
            most="50",
            unit="°C",
            default="2",
            blank=True,
        )
    }
    series_details = {
        "emergent_degrees": DecimalText(
            _("length of the emergent column"),
            least="0",
            most="1200",
            blank=True,
            help_text=_("In degrees of its own scale. Blank if it was immersed up to the reading."),
        ),
        "stem_celsius": celsius_field(_("mean temperature of the emergent column"), blank=True),
    }

    def check_item(self, item: Particulars) -> None:
        if item["specified_stem_celsius"] and item["immersion"] == "total":
            raise ValidationError({"specified_stem_celsius": gettext("This is only for partial immersion.")})

    def item(self, item: Particulars, job: Particulars) -> Item:
        resolution, specified = item.number("resolution"), item["specified_stem_celsius"]
        sensor = Glass(
            resolution * self.units(item)[0].per(Unit.CELSIUS),
            EXPANSIONS[item["liquid"]],
            item["immersion"] == "partial",
            float(specified) if specified else None,
            job.number("stem_limit"),
        )
        return self._item(item, job, sensor, resolution=resolution)

    def check_series(self, item: Particulars, series: Particulars) -> None:
        has_length, has_temperature = series.number("emergent_degrees"), series["stem_celsius"]
        is_corrected = item["immersion"] == "total" or item["specified_stem_celsius"]
        if (has_length and not has_temperature) or (
            has_temperature and is_corrected and not series["emergent_degrees"]
        ):
            raise ValidationError(gettext("The emergent column needs both its length and its temperature."))

    def conditions(self, item: Particulars, series: Particulars) -> dict[str, float]:
        found = super().conditions(item, series)
        if "emergent_degrees" in found:
            found["emergent_degrees"] *= self.units(item)[0].per(Unit.CELSIUS)
        return found

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield _("Type"), f"{_LIQUIDS[item['liquid']]}; {str(_IMMERSIONS[item['immersion']]).lower()}"
        yield from super().facts(item)

    def columns(self, item: Item) -> tuple[Column, ...]:
        stem = Column("stem", _("Emergent column")), Column("stem_correction", _("Stem correction"), is_signed=True)
        return REFERENCE, INDICATION, *stem, CORRECTION, EXPANDED

    def legend(self, item: Item, edition: str) -> str:
        return gettext(
            "Correction = reference temperature − indication − any stem correction. "
            "Add it to the indication to get the temperature."
        )

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        own = Particulars(item.details)
        if own["immersion"] == "total":
            yield gettext("The corrections hold for total immersion. In other use, add a stem correction.")
        elif own["specified_stem_celsius"] and any("stem_correction" in p.printed.own for p in result.points):
            yield gettext(
                "A correction that has a stem correction beside it holds for an emergent column at %(celsius)s °C."
            ) % {"celsius": figure(own["specified_stem_celsius"])}
        else:
            yield gettext("The corrections hold at the immersion depth stated, with the emergent column as it was.")
        if any(abs(point.nominal) < 1 for point in result.points):
            yield gettext("If the correction at the ice point changes with time, all the others change by as much.")
        else:
            yield gettext("The ice point was not measured.")
