"""Where in a calibration's readings something is, in figures and in words."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from metrology.comparison.inputs import Comparison, Point, Series, Step
from metrology.messages import Message, in_celsius
from metrology.messages import message as _

ITEM_COLUMN = 0  # the references follow, from 1


@dataclass(frozen=True)
class Place:
    step: Step
    nominal: Decimal
    is_before_adjustment: bool = False
    column: int | None = None
    rows: tuple[int, ...] = ()  # from 1
    channel: int = 0  # of the item's column, from 0

    def within(self, column: int, *rows: int) -> "Place":
        return replace(self, column=column, rows=rows)

    @property
    def series(self) -> "Place":
        return Place(self.step, self.nominal, self.is_before_adjustment)

    @property
    def words(self) -> Message:
        """To follow “at”."""
        words = {
            Step.SELF_HEATING: _("%(nominal)s °C (self-heating)", nominal=self.nominal),
            Step.HYSTERESIS: _("%(nominal)s °C (on the way down)", nominal=self.nominal),
            Step.ZERO_FINAL: _("%(nominal)s °C (repeated at the end)", nominal=self.nominal),
            Step.AIR: in_celsius(_("%(nominal)s °C", nominal=self.nominal)),
            Step.WATER: _("the water point after %(nominal)s °C", nominal=self.nominal),
        }.get(self.step) or _("%(nominal)s °C", nominal=self.nominal)
        return _("%(series)s (as found)", series=words) if self.is_before_adjustment else words


def every_series(comparison: Comparison) -> Iterator[tuple[Place, Point, Series]]:
    """As found, then as left; each in the order of the work."""
    for is_before, own in ((True, comparison.before_adjustment), (False, comparison.series)):
        for series in sorted(own, key=lambda series: (list(Step).index(series.step), series.nominal)):
            if point := comparison.point_of(series):
                yield Place(series.step, series.nominal, is_before), point, series


def with_series(comparison: Comparison, place: Place, change: Callable[[Series], Series | None]) -> Comparison:
    """With the series at that place changed, or left out."""

    def changed(own: tuple[Series, ...]) -> tuple[Series, ...]:
        at = (place.step, place.nominal)
        return tuple(filter(None, (change(one) if (one.step, one.nominal) == at else one for one in own)))

    if place.is_before_adjustment:
        return replace(comparison, before_adjustment=changed(comparison.before_adjustment))
    return replace(comparison, series=changed(comparison.series))


def without_readings(comparison: Comparison, place: Place) -> Comparison:
    """Without those rows of that column."""

    def change(series: Series) -> Series:
        item, *references = (
            tuple(None if number == place.column and row in place.rows else text for row, text in enumerate(texts, 1))
            for number, texts in enumerate([series.item, *series.references])
        )
        return replace(series, item=item, references=tuple(references))

    return with_series(comparison, place, change)
