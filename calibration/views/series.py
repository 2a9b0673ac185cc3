"""One series with its queries: which cells to mark, and a plot that shows them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median

from django.utils.translation import gettext as _

from calibration.models import Series
from calibration.models.readings import HUMIDITY_ROLE, channel_role, position_role
from calibration.services.bench import Bench
from calibration.services.queries import COLUMNS, ReadingQuery, queries_on
from calibration.services.reused_readings import place_of
from metrology.comparison.inputs import Comparison
from metrology.comparison.reading_checks import Column, examine
from ui.plots import Line, Mark, plot

_MOST_MARKS = 60
_TONES = ("plain", "warn", "poor")


@dataclass(frozen=True)
class SeriesView:
    bench: Bench
    series: Series

    @cached_property
    def _is_live(self) -> bool:
        return self.bench.job.state in (self.bench.job.State.OPEN, self.bench.job.State.IN_REVIEW)

    @cached_property
    def _inputs(self) -> Comparison | None:
        if certificate := self.bench.job.certificates.first():
            return certificate.content.inputs
        return None if self.bench.blockers else self.bench.inputs

    @cached_property
    def queries(self) -> list[ReadingQuery]:
        own = place_of(self.bench.job, self.series)
        found = (one for one in (queries_on(self.bench) if self._is_live else ()) if isinstance(one, ReadingQuery))
        return [one for one in found if one.place and replace(one.place, column=None, rows=(), channel=0) == own]

    @cached_property
    def marked(self) -> set[tuple[int, str]]:
        """Row, from 1, and the series' field."""
        places = [query.place for query in self.queries if query.place]
        return {
            (row, self._role(one.column, one.channel)) for one in places if one.column is not None for row in one.rows
        }

    def _role(self, column: int, channel: int) -> str:
        if self._inputs and self._inputs.moisture and column == len(self._inputs.standards_read):
            return HUMIDITY_ROLE
        if column and self.bench.positions:
            return position_role(column - 1)
        return channel_role(self.bench.job.channels[channel]) if channel and not column else COLUMNS[column]

    def _columns(self) -> Iterator[tuple[Column, str, str]]:
        """Each with its role and its tone. Of several channels, the first and those that are queried."""
        own, queried = place_of(self.bench.job, self.series), {role for _row, role in self.marked}
        for channel, inputs in enumerate(self._inputs.by_channel() if self._inputs else ()):
            if inputs.measurand is not self.series.measurand or (channel and self._role(0, channel) not in queried):
                continue
            columns = next((one.columns for one in examine(inputs)[0] if one.place == own), ())
            for number, column in enumerate(columns[: 1 if channel else None]):
                if number < len(_TONES) or self._role(number, channel) in queried:
                    yield column, self._role(number, channel), _TONES[min(number, len(_TONES) - 1)]

    @cached_property
    def plot(self) -> str:
        """Each column about its own median, so that a small slip shows beside a large error."""
        marks, lines, count = [], [], self.series.row_count
        for column, field, tone in self._columns():
            channel, middle = column.channel, median(column.channel.temperatures)
            points = [(row - 1, t - middle) for row, t in zip(channel.rows, channel.temperatures, strict=True)]
            lines.append(Line(points, column.name if count > _MOST_MARKS else "", tone))
            for x, y in points:
                if (x + 1, field) in self.marked:
                    marks.append(Mark(x, y, tone="bad", legend=_("Queried")))
                elif count <= _MOST_MARKS:
                    marks.append(Mark(x, y, tone=tone, legend=column.name))
        if count < 2 or not lines:
            return ""
        label = self.series.measurand.worded(_("Distance from the median (°C)"))
        if count <= 14:
            rows = [str(row) for row in range(1, count + 1)]
            return plot(_("Row"), label, marks=marks, lines=lines, names=rows)
        marks = [replace(mark, x=mark.x + 1) for mark in marks]
        lines = [replace(line, points=[(x + 1, y) for x, y in line.points]) for line in lines]
        return plot(_("Row"), label, marks=marks, lines=lines)
