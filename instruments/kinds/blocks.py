"""A customer's block calibrator or bath. The references are put into it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import ClassVar

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.kinds.direct_reading import WithDisplay
from instruments.kinds.kind import CORRECTION, EXPANDED, INDICATION, REFERENCE, Column, Particulars, ScopeLine, Table
from instruments.kinds.names import Kind
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Comparison, Item, Point, Unit
from metrology.comparison.results import Result
from metrology.coverage import CoverageRule
from metrology.enclosures import CHARACTERISTICS, Block, Characteristics
from metrology.sensors.controller import BlockController
from records.fields import DecimalText
from records.localisation import figure

RISING = Column("rising", _("Correction, rising"), is_signed=True)
FALLING = Column("falling", _("Correction, falling"), is_signed=True)
_AXIAL = {
    "axial_mm": DecimalText(
        _("length of the measurement zone"), positive=True, most="1000", unit="mm", default="40", blank=True
    )
}


class _Characterised(WithDisplay):
    sensor = BlockController
    item_fields = ("resolution",)
    channel_fields = None
    takes_characteristics = True
    coverage = CoverageRule.K2  # its limits are too rough to be trusted for a smaller factor
    headings: ClassVar[tuple[StrOrPromise, ...]]  # of its characteristics

    def item(self, item: Particulars, job: Particulars) -> Item:
        resolution = item.number("resolution")
        own = BlockController(resolution * self.units(item)[0].per(Unit.CELSIUS))
        return self._item(item, job, own, resolution=resolution)

    def own_point(self, nominal: Decimal, job: Particulars, studied: Sequence[Characteristics]) -> Point:
        return Point(nominal, block=Block(tuple(studied)))

    def columns(self, item: Item) -> tuple[Column, ...]:
        return REFERENCE, INDICATION, RISING, FALLING, CORRECTION, EXPANDED

    def legend(self, item: Item, edition: str) -> str:
        return gettext(
            "Correction = reference temperature − indication. Where a point was also measured on the way down, "
            "the result is the mean of the two, and U includes half of their difference."
        )

    def set_up_tables(self, inputs: Comparison) -> Iterator[Table]:
        scale, block = inputs.scale, inputs.points[0].block
        yield Table(
            gettext("Characteristics"),
            [f"{gettext('Temperature')} ({scale.symbol})", *(f"{name} (± {scale.symbol})" for name in self.headings)],
            [
                [
                    figure(scale.shown_figure(row.celsius)),
                    *(figure(scale.shown_figure(getattr(row, name), is_difference=True)) for name in CHARACTERISTICS),
                ]
                for row in (block.studied if block else ())
            ],
            [
                gettext(
                    "Each is the half-width of a rectangular distribution. U includes them, interpolated along "
                    "straight lines between these temperatures."
                ),
                gettext("The axial figure is for the lowest %(depth)s mm of the working zone.")
                % {"depth": figure(inputs.item.details.get("axial_mm", "40"))},
            ],
        )


class BlockCalibrator(_Characterised):
    key = Kind.BLOCK_CALIBRATOR
    scope_lines = {key.value: ScopeLine(Covered(_("Block calibrators")), {})}
    procedure = (
        _("Calibration of block calibrators"),
        _(
            "The calibrator was set to each point. In a steady state, a series of readings of its display and of the "
            "standards in its boring was taken. Their mean is reported."
        ),
    )
    job_details = {
        "insert": models.CharField(
            _("insert and boring"),
            max_length=200,
            blank=True,
            help_text=_("Such as: insert A, central boring of 6.5 mm."),
        ),
        **_AXIAL,
    }
    headings = _("Axial"), _("Between borings"), _("Loading"), _("Stability")

    def job_needs(self, item: Particulars) -> tuple[str, ...]:
        return (*super().job_needs(item), "insert")

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        if insert := item.details.get("insert"):
            yield gettext("The results hold for this insert and boring: %(insert)s.") % {"insert": insert.rstrip(".")}
        yield gettext(
            "Conditions of use: a thermometer is at most 6 mm thick, and is immersed to at least 15 times its "
            "diameter. Its boring is at most 0.5 mm wider, or 1.0 mm above 660 °C. U does not include the heat that "
            "a thermometer conducts away."
        )


class CalibrationBath(_Characterised):
    key = Kind.CALIBRATION_BATH
    scope_lines = {key.value: ScopeLine(Covered(_("Calibration baths")), {})}
    procedure = (
        _("Calibration of baths"),
        _(
            "The bath was set to each point. In a steady state, a series of readings of its display and of the "
            "standards in its working zone was taken. Their mean is reported."
        ),
    )
    job_details = {"bath_liquid": models.CharField(_("liquid and working zone"), max_length=200, blank=True), **_AXIAL}
    headings = _("Axial"), _("Between positions"), _("Loading"), _("Stability")

    def job_needs(self, item: Particulars) -> tuple[str, ...]:
        return (*super().job_needs(item), "bath_liquid")

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        if liquid := item.details.get("bath_liquid"):
            yield gettext("The results hold for this liquid and working zone: %(liquid)s.") % {
                "liquid": liquid.rstrip(".")
            }
