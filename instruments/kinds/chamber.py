"""A chamber, oven, refrigerator or room, whose air is measured at several positions."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import ClassVar

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.kinds.direct_reading import DISPLAY, WithDisplay
from instruments.kinds.kind import Details, Fact, Particulars, ScopeLine, Table
from instruments.kinds.names import Kind
from laboratory.models.scope import Covered
from metrology.comparison.inputs import Comparison, Item, Point, Position, Series, Step, Unit
from metrology.comparison.results import PointResult, Result
from metrology.coverage import CoverageRule
from metrology.enclosures import Chamber, Characteristics
from metrology.measurands import Scale
from metrology.rounding import round_like
from metrology.sensors.controller import ChamberController
from metrology.sensors.sensor import Sensor
from records.fields import DecimalText
from records.localisation import figure
from ui.plots import Line, plot
from ui.sketches import Spot, volume_sketch

_LOADS = {"empty": _("Empty"), "loaded": _("Loaded")}
_SIDES = {"width_mm": _("useful width"), "depth_inside_mm": _("useful depth"), "height_mm": _("useful height")}
SIDES = {name: DecimalText(label, least="10", most="200000", unit="mm", blank=True) for name, label in _SIDES.items()}
_FEWEST_FOR_A_VOLUME = 9  # its corners and its centre
_MOST_PLOTTED = 240  # times in one line


def _limit(label: StrOrPromise, help_text: StrOrPromise) -> DecimalText:
    return DecimalText(label, least="0", most="20", unit="°C", converts="difference", blank=True, help_text=help_text)


def _nominal(point: PointResult, scale: Scale) -> str:
    return figure(scale.shown_figure(point.nominal))


def _spot(position: Position, is_reference: bool) -> Spot:
    across, back, up = (float(percent) / 100 for percent in position.where)
    return Spot(position.name, across, back, up, is_reference)


def _definitions() -> list[str]:
    return [
        gettext("Inhomogeneity: the greatest difference between a position's mean and that of the reference position."),
        gettext("Instability: the greatest departure of a reading at the reference position from its mean."),
        gettext("Gradient: the greatest difference between the means of two positions."),
        gettext("Fluctuation: the greatest difference between the highest and the lowest reading at one position."),
    ]


def _extremes(is_humid: bool) -> tuple[str, str]:
    if is_humid:
        return gettext("Dampest position"), gettext("Driest position")
    return gettext("Hottest position"), gettext("Coldest position")


def _series_of(inputs: Comparison, point: PointResult) -> Series:
    return next(
        one for one in inputs.series if one.nominal == point.nominal and one.step in (Step.POINT, Step.ZERO_INITIAL)
    )


def _extent(series: Series) -> str:
    count = sum(text is not None for text in series.references[0])
    return f"{count} ({round(series.minutes)}\u00a0min)" if series.minutes else str(count)


def _envelope(rows: Sequence[int], values: Sequence[float], pick: str) -> list[tuple[float, float]]:
    """A long log keeps its peaks."""
    step, choose = -(-len(values) // _MOST_PLOTTED), max if pick == "max" else min
    return [(rows[at], choose(values[at : at + step])) for at in range(0, len(values), step)]


class ClimaticChamber(WithDisplay):
    key = Kind.CHAMBER
    sensor: ClassVar[type[Sensor]] = ChamberController
    scope_lines = {key.value: ScopeLine(Covered(_("Chambers, ovens, refrigerators and rooms")), {})}
    procedure = (
        _("Calibration of chambers"),
        _(
            "The chamber was set to each point. In a steady state, the temperature of its air was logged at the "
            "positions stated, with the standards listed. The result is the mean at the reference position."
        ),
    )

    item_details: ClassVar[Details] = {**DISPLAY, **SIDES}
    item_fields = ("resolution",)
    channel_fields: ClassVar[tuple[str, ...] | None] = None
    takes_positions = True
    coverage = CoverageRule.K2  # its limits are too rough to be trusted for a smaller factor
    is_usually_on_site = True

    job_details: ClassVar[Details] = {
        "load": models.CharField(_("load"), max_length=10, choices=_LOADS, blank=True),
        "settings": models.CharField(
            _("settings and load"),
            max_length=300,
            blank=True,
            help_text=_("Such as the fan's speed, shelves and contents."),
        ),
        "radiation_celsius": _limit(_("effect of radiation, ±"), _("From 0 °C to 50 °C, 0.3 °C is usual.")),
        "loading_celsius": _limit(_("effect of the load, ±"), _("A fifth of the difference between loaded and empty.")),
    }

    def item(self, item: Particulars, job: Particulars) -> Item:
        resolution = item.number("resolution")
        own = ChamberController(resolution * self.units(item)[0].per(Unit.CELSIUS))
        return self._item(item, job, own, resolution=resolution)

    def own_point(self, nominal: Decimal, job: Particulars, studied: Sequence[Characteristics]) -> Point:
        return Point(nominal, chamber=Chamber(job.number("radiation_celsius"), job.number("loading_celsius")))

    def job_fields(self, item: Particulars) -> tuple[str, ...]:
        return tuple(self.job_details)

    def set_up_problems(self, item: Particulars, job: Particulars) -> Iterator[tuple[StrOrPromise, str]]:
        if not job["load"]:
            yield _("Say whether the chamber was empty or loaded."), "load"
        elif job["load"] == "loaded" and not (job["settings"] and job["loading_celsius"]):
            yield _("Describe the load, and enter its effect."), "loading_celsius" if job["settings"] else "settings"
        if not job["radiation_celsius"]:
            yield _("Enter the effect of radiation on the probes."), "radiation_celsius"

    def facts(self, item: Particulars) -> Iterator[Fact]:
        yield from super().facts(item)
        if all(item[name] for name in _SIDES):
            yield _("Width × depth × height"), " × ".join(figure(item[name]) for name in _SIDES) + "\u00a0mm"
        if item["load"]:
            yield _("Load"), str(_LOADS[item["load"]])
        if item["settings"]:
            yield _("Settings and load"), item["settings"]

    def legend(self, item: Item, edition: str) -> str:
        return gettext(
            "Correction = mean temperature of the air at the reference position − indication. "
            "U includes the inhomogeneity and the instability."
        )

    def remarks(self, item: Item, result: Result) -> Iterator[str]:
        count = min(len(point.field.positions) for point in result.points if point.field)
        if count >= _FEWEST_FOR_A_VOLUME:
            yield gettext("The results hold inside the volume that the positions span, with the load stated.")
        else:
            yield gettext("The results hold only at the positions measured, with the load stated.")
        if own := item.details.get("radiation_celsius"):
            yield gettext("Radiation is not corrected for. U includes it, as ±%(size)s °C.") % {"size": figure(own)}

    def tables(self, inputs: Comparison, result: Result) -> Iterator[Table]:
        scale, fields = inputs.scale, [(point, point.field) for point in result.points if point.field]

        def like_U(point: PointResult, *values: float) -> list[str]:
            return [figure(round_like(value, point.printed.U)) for value in values]

        def headed(*labels: str) -> list[str]:
            return [f"{label} ({scale.symbol})" for label in labels]

        is_humid = bool(inputs.moisture)
        names = gettext("Inhomogeneity"), gettext("Instability"), gettext("Gradient"), gettext("Fluctuation")
        yield Table(
            gettext("Characteristics"),
            [*headed(gettext("Point"), *names), *_extremes(is_humid), gettext("Readings")],
            [
                [
                    _nominal(point, scale),
                    *like_U(
                        point, *map(scale.size, (own.inhomogeneity, own.instability, own.gradient, own.fluctuation))
                    ),
                    own.hottest.name,
                    own.coldest.name,
                    _extent(_series_of(inputs, point)),
                ]
                for point, own in fields
            ],
            _definitions(),
        )
        names = gettext("Mean"), gettext("Lowest"), gettext("Highest"), gettext("Mean kinetic")
        count = len(names) - is_humid
        yield Table(
            gettext("Humidities by position") if is_humid else gettext("Temperatures by position"),
            [*headed(gettext("Point")), gettext("Position"), *headed(*names[:count])],
            [
                [
                    _nominal(point, scale),
                    one.name,
                    *like_U(point, *map(scale.shown, (one.mean, one.lowest, one.highest, one.mean_kinetic)[:count])),
                ]
                for point, own in fields
                for one in own.positions
            ],
            [
                gettext("Each probe's own calibration is applied."),
                gettext(
                    "A position's humidity follows from its temperature, with the same water in the air throughout."
                )
                if is_humid
                else gettext(
                    "Mean kinetic temperature = −10 000 K / ln(mean of exp(−10 000 K/T)), "
                    "with every reading weighted alike."
                ),
            ],
        )

    def set_up_tables(self, inputs: Comparison) -> Iterator[Table]:
        sides = gettext("From the left"), gettext("From the front"), gettext("From the bottom")
        yield Table(
            gettext("Positions"),
            [gettext("Position"), gettext("Probe"), *(f"{side} (%)" for side in sides)],
            [[one.name, one.probe.code, *map(figure, one.where)] for one in inputs.positions],
            [
                gettext(
                    "%(name)s is the reference position. Places are in per cent of the useful width, depth and height."
                )
                % {"name": inputs.positions[0].name}
            ],
            volume_sketch([_spot(one, not at) for at, one in enumerate(inputs.positions)]),
        )

    def plots(self, inputs: Comparison, result: Result) -> Iterator[str]:
        scale = inputs.scale
        for point in (point for point in result.points if point.field and not inputs.moisture):
            assert point.field
            series = _series_of(inputs, point)
            chosen = {
                point.field.hottest.name: "bad",
                point.field.coldest.name: "good",
                inputs.positions[0].name: "plain",
            }
            lines = []
            for position, texts in zip(inputs.positions, series.references, strict=True):
                if tone := chosen.get(position.name):
                    sensor, read = position.probe.sensor, {row: text for row, text in enumerate(texts, 1) if text}
                    values = [scale.shown(sensor.value(float(text))) for text in read.values()]
                    lines.append(
                        Line(_envelope(list(read), values, "min" if tone == "good" else "max"), position.name, tone)
                    )
            title = gettext("Number of the reading, at %(nominal)s %(unit)s") % {
                "nominal": _nominal(point, scale),
                "unit": scale.symbol,
            }
            yield plot(title, f"{gettext('Temperature')} ({scale.symbol})", lines=lines, from_zero=False)
