"""The checks on a calibration's readings, series by series."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import combinations

import numpy as np

from metrology import slips
from metrology.comparison.inputs import Comparison, Point, Series, Step
from metrology.comparison.model import NO_CHANGES, point_model
from metrology.comparison.observations import Channel, Observation, ReadingError, observe, readout_of
from metrology.comparison.places import Place, every_series
from metrology.messages import InputError, Message, in_celsius
from metrology.messages import message as _
from metrology.rounding import round_significant, round_to_place
from metrology.sensors.sensor import Method
from metrology.signals import Unit, row_for
from metrology.strengths import Strength

_FROM_THE_READINGS = (
    "reference_repeatability",
    "item_repeatability",
    "reference_agreement",
    "chamber_inhomogeneity",
    "chamber_instability",
)
COINCIDENCE_BITS = 9.5
_MOST_ROWS_NAMED = 5


@dataclass(frozen=True)
class Doubt:
    """What a check found."""

    check: str
    strength: Strength
    message: Message
    place: Place | None = None
    figures: object = None  # what it rests on, beside the message's own values


def two_digits(size: float) -> Decimal:
    return round_significant(abs(size), 2)


@dataclass(frozen=True)
class Column:
    """One thermometer in one series."""

    place: Place
    name: str
    typed: tuple[Decimal, ...]
    channel: Channel
    digit: float  # of its display or readout, in the measurand's unit

    def say(self) -> dict[str, object]:
        return {"series": self.place.words, "name": self.name}

    def doubt(self, check: str, message: Message, *rows: int) -> Doubt:
        return Doubt(check, Strength.QUERIED, message, replace(self.place, rows=rows), self.typed)


@dataclass(frozen=True)
class Examined:
    """A series, with the U that it would have if its readings had no scatter."""

    place: Place
    point: Point
    seen: Observation
    U: float
    columns: tuple[Column, ...]  # the item's first


def _examine(comparison: Comparison, place: Place, point: Point, series: Series) -> Examined:
    seen = observe(comparison, point, series)
    terms = point_model(comparison, point, seen, NO_CHANGES).terms
    u = math.hypot(*(q.spread.u * factor for q, factor in terms if q.name not in _FROM_THE_READINGS))
    cmc = comparison.cmc_at(point)
    item = comparison.item
    owners = [(item.name, item.resolution), *((one.code, one.resolution) for one in comparison.standards_read)]
    owners[1 : 1 + len(comparison.positions)] = [(one.name, one.probe.resolution) for one in comparison.positions]
    columns = []
    for number, channel in enumerate([seen.item, *seen.standards]):
        texts, (name, resolution) = [series.item, *series.references][number], owners[number]
        readout = readout_of(comparison, not number)
        ranges = (
            [row for row in readout.ranges if (row.unit is Unit.RATIO) == (channel.unit is Unit.RATIO)]
            if readout
            else []
        )
        found = row_for(ranges, channel.mean, channel.unit)
        digit = (resolution or (found[0].resolution * found[1] if found else 0.0)) * abs(channel.kelvin_per_unit)
        typed = tuple(Decimal(texts[row - 1] or "") for row in channel.rows)
        columns.append(Column(place.within(number), name, typed, channel, digit))
    return Examined(place, point, seen, max(2 * u, float(cmc or 0)), tuple(columns))


def _outlier(column: Column, found: Sequence[int]) -> Doubt:
    values, rows = column.channel.temperatures, [column.channel.rows[at] for at in found]
    centre = float(np.median([value for at, value in enumerate(values) if at not in found]))
    apart = two_digits(max(abs(values[at] - centre) for at in found))
    if len(rows) == 1:
        text = _(
            "At %(series)s, row %(row)s of %(name)s reads %(reading)s, which is %(apart)s °C from the others.",
            row=rows[0],
            reading=column.typed[found[0]],
            apart=apart,
            **column.say(),
        )
    else:
        text = _(
            "At %(series)s, rows %(rows)s of %(name)s are up to %(apart)s °C from the others.",
            rows=", ".join(map(str, rows[:_MOST_ROWS_NAMED])) + "…" * (len(rows) > _MOST_ROWS_NAMED),
            apart=apart,
            **column.say(),
        )
    return column.doubt("outlier", text, *rows)


def _usual_scatter(scatters: Sequence[tuple[float, int]]) -> tuple[float, int]:
    """Pooled, without a series so much wider than the others that it is itself in doubt."""
    known = [(s, dof) for s, dof in scatters if dof]
    if not known:
        return 0.0, 0
    middle = float(np.quantile([s for s, _dof in known], 0.5, method="higher"))
    kept = [(s, dof) for s, dof in known if s <= 5 * middle]
    dof = sum(dof for _s, dof in kept)
    return math.sqrt(sum(s**2 * own for s, own in kept) / dof), dof


def _scatter(examined: Sequence[Examined]) -> Iterator[Doubt]:
    scatters = {c.place: slips.robust_scatter(c.channel.temperatures) for one in examined for c in one.columns}
    for one in examined:
        disturbed = set[int]()
        for column in one.columns:
            own, values = column.place, column.channel.temperatures
            others = [s for place, s in scatters.items() if place.column == own.column and place != own]
            yardstick = slips.Yardstick(one.U, column.digit, *_usual_scatter(others))
            if found := slips.outliers(values, yardstick, one.seen.reference_celsius):
                # A defrost or an open door moves many positions at once, and is one thing to explain.
                rows = {column.channel.rows[at] for at in found}
                if not (one.seen.positions and own.column and len(rows) > 1 and rows & disturbed):
                    yield _outlier(column, found)
                disturbed |= rows if own.column and len(rows) > 1 else set()
            elif slips.is_scattered(values, yardstick):
                text = _(
                    "At %(series)s the readings of %(name)s spread over %(span)s °C, far more than U.",
                    span=two_digits(max(values) - min(values)),
                    **column.say(),
                )
                yield column.doubt("scatter", text)


def _copies(examined: Sequence[Examined]) -> Iterator[Doubt]:
    """Two thermometers may agree for a while, but not to the last digit, and not in every move."""
    alike = defaultdict[tuple[str, str], list[Column]](list)
    for one in examined:
        for first, second in combinations(one.columns, 2):
            # Two good references that show hundredths may well agree throughout.
            is_telling = first is one.columns[0] or first.digit < 0.005 or one.seen.positions
            if is_telling and first.typed == second.typed:
                alike[first.name, second.name].append(first)
    for (_name, other), columns in alike.items():
        digits = [float(slips.written_digit(c.typed)) * abs(c.channel.kelvin_per_unit) for c in columns]
        bits = sum(slips.coincidence_bits(column.typed) for column in columns)
        if bits + sum(max(0.0, math.log2(0.03 / digit)) for digit in digits) >= COINCIDENCE_BITS - 1.5:
            text = _(
                "At %(series)s the readings of %(name)s are those of %(other)s, digit for digit.",
                series=_listed([column.place for column in columns]),
                name=columns[0].name,
                other=other,
            )
            yield replace(columns[0].doubt("copied-column", text), figures=[column.typed for column in columns])


def _listed(places: Sequence[Place]) -> Message:
    parts = {f"place{number}": place.words for number, place in enumerate(places)}
    return Message("; ".join(f"%({name})s" for name in parts), parts=parts)


def _repeats(examined: Sequence[Examined]) -> Iterator[Doubt]:
    for first, second in combinations(examined, 2):
        same = [b for a, b in zip(first.columns, second.columns, strict=False) if a.typed == b.typed]
        if sum(slips.coincidence_bits(column.typed) for column in same) >= COINCIDENCE_BITS:
            column = max(same, key=lambda column: slips.coincidence_bits(column.typed))
            text = _(
                "At %(series)s the readings of %(name)s are those at %(other)s, digit for digit.",
                other=first.place.words,
                **column.say(),
            )
            yield column.doubt("series-twice", text)


def _counts(comparison: Comparison, examined: Sequence[Examined]) -> Iterator[Doubt]:
    wanted, short = comparison.limits.least_readings, defaultdict[int, list[Place]](list)
    for one in examined:
        logged = one.columns[bool(one.seen.field) :]  # a chamber's display may be read only once
        if (count := min(len(column.typed) for column in logged)) < wanted:
            short[count].append(one.place)
    for count, places in short.items():
        where = _("every point") if len(places) == len(examined) > 2 else _listed(places)
        values = {"series": where, "count": count, "wanted": wanted}
        text = (
            _("At %(series)s one reading was used; the procedure asks for %(wanted)s.", **values)
            if count == 1
            else _("At %(series)s, %(count)s readings were used; the procedure asks for %(wanted)s.", **values)
        )
        yield Doubt("too-few-readings", Strength.DEVIATION, text, places[0])


@dataclass
class _Display:
    """One thermometer's readings in all of the series."""

    columns: list[Column] = field(default_factory=list)
    least_U: float = math.inf

    def step_of(self, columns: Sequence[Column]) -> Decimal | None:
        """A step coarser than the recorded one, if it would show in U."""
        per_unit = abs(columns[0].channel.kelvin_per_unit)
        readings = [(reading, column.place.nominal) for column in columns for reading in column.typed]
        step = slips.coarser_step(readings, max(map(_recorded_digit, columns)))
        return step if step and float(step) * per_unit / math.sqrt(3) > 0.3 * self.least_U else None

    def doubts(self) -> Iterator[Doubt]:
        varied = ([column] for column in self.columns if len(set(column.typed)) > 1)
        coarse = next(((own[0], step) for own in (self.columns, *varied) if (step := self.step_of(own))), None)
        fine = next(((c, step) for c in self.columns if (step := slips.finer_step(c.typed, _recorded_digit(c)))), None)
        if found := coarse or (not self.columns[0].channel.unit.is_electrical and fine):
            column, step = found
            text = _(
                "At %(series)s the readings of %(name)s go in steps of %(step)s %(unit)s, "
                "but U takes its resolution as %(digit)s %(unit)s.",
                step=step.normalize(),
                digit=_recorded_digit(column).normalize(),
                unit=column.channel.unit.symbol,
                **column.say(),
            )
            yield replace(column.doubt("resolution", text), figures=[column.typed for column in self.columns])


def _recorded_digit(column: Column) -> Decimal:
    return round_significant(column.digit / abs(column.channel.kelvin_per_unit), 6)


def _resolutions(examined: Sequence[Examined]) -> Iterator[Doubt]:
    displays = defaultdict[int | None, _Display](_Display)
    for one in examined:
        is_set = one.seen.item.sensor.method is Method.AS_A_SOURCE  # its display stays on the round figure
        for column in (column for column in one.columns[is_set:] if column.digit):
            display = displays[column.place.column]
            display.columns.append(column)
            display.least_U = min(display.least_U, one.U)
    for display in displays.values():
        yield from display.doubts()


def _invented(examined: Sequence[Examined]) -> Iterator[Doubt]:
    """The item is said to show each nominal value, in every row, while the bath was somewhere else."""
    compared = [one for one in examined if one.point.bath]
    if not all(set(one.columns[0].typed) == {one.place.nominal} for one in compared):
        return
    errors = [one.seen.error for one in compared]
    if len(errors) >= 3 and max(errors) - min(errors) > max(3 * compared[0].columns[0].digit, 2 * compared[0].U):
        column = compared[0].columns[0]
        text = _("Every reading of %(name)s is the nominal value, wherever the bath was.", name=column.name)
        yield replace(column.doubt("nominal-readings", text), figures=[two_digits(error) for error in errors])


def _off_the_point(one: Examined) -> Iterator[Doubt]:
    celsius, nominal = one.seen.reference_celsius, float(one.point.nominal)
    if (
        one.point.bath
        and abs(celsius - nominal) > (1.5 + 0.005 * abs(nominal)) * one.seen.item.sensor.measurand.coarseness
    ):
        text = _(
            "At %(series)s the temperature was %(celsius)s °C, far from the point.",
            series=one.place.words,
            celsius=round_to_place(celsius, -2),
        )
        yield Doubt("off-the-point", Strength.QUERIED, text, one.place)


def _ranges(comparison: Comparison, one: Examined) -> Iterator[Doubt]:
    """What holds at the nominal point and not at the temperature that was measured."""
    nominal, judged, bath = one.point.nominal, one.seen.judged_at(comparison, one.point.nominal), one.point.bath
    values = {"series": one.place.words, "celsius": round_to_place(one.seen.reference_celsius, -2)}
    air = one.seen.humidity.air if one.seen.humidity else one.seen
    if bath and not any(row.covers(air.judged_at(comparison, one.point.of_the_air.nominal)) for row in bath.ranges):
        text = _(
            "At %(series)s the temperature was %(celsius)s °C, beyond the range in which %(code)s is characterised.",
            code=bath.code,
            **values | {"celsius": round_to_place(air.reference_celsius, -2)},
        )
        yield Doubt("beyond-medium", Strength.DEVIATION, in_celsius(text) if one.seen.humidity else text, one.place)
    if one.place.step not in (Step.POINT, Step.ZERO_INITIAL) or not one.point.needs_references:
        return
    if comparison.cmc_at(one.point) is not None and comparison.cmc_at(one.point, judged) is None:
        text = _("At %(series)s the temperature was %(celsius)s °C, which is outside the accredited scope.", **values)
        yield Doubt("beyond-scope", Strength.QUERIED, text, one.place)
    tolerance = comparison.conformity and comparison.conformity.tolerance
    if tolerance and tolerance.applies_at(nominal) and not tolerance.applies_at(judged):
        text = _("At %(series)s the temperature was %(celsius)s °C, which is outside the class's range.", **values)
        yield Doubt("beyond-class", Strength.QUERIED, text, one.place)


def _oddities(examined: Sequence[Examined]) -> Iterator[Doubt]:
    """What is said of several series is said once."""
    alike = defaultdict[str, list[tuple[Examined, Message]]](list)
    for one in examined:
        is_own = one.place.step not in (Step.SELF_HEATING, Step.WATER)  # those only serve another
        if is_own and (text := one.seen.item.sensor.oddity(one.seen.reference_celsius)):
            alike[repr(text)].append((one, text))
    for own in alike.values():
        text = _("At %(series)s: %(text)s", series=_listed([one.place for one, _text in own]), text=own[0][1])
        yield Doubt(
            "conditions", Strength.QUERIED, text, own[0][0].place, [repr(one.seen.item.sensor) for one, _text in own]
        )


def _moist_air(comparison: Comparison, one: Examined) -> Iterator[Doubt]:
    if not (humidity := one.seen.humidity):
        return
    air, nominal = humidity.air.reference_celsius, one.point.of_the_air.nominal
    judged = replace(one.point, air_celsius=humidity.air.judged_at(comparison, nominal))
    leaves_the_scope = comparison.cmc_at(one.point) and not comparison.cmc_at(judged)
    if leaves_the_scope or (one.point.bath and abs(air - float(nominal)) > 1.5):
        values = {"series": one.place.words, "celsius": round_to_place(air, -2), "nominal": nominal}
        text = _("At %(series)s the air was at %(celsius)s °C, and the job gives %(nominal)s °C.", **values)
        yield Doubt("air-off-the-point", Strength.QUERIED, in_celsius(text), one.place)
    if odd := humidity.state.standard.doubt(humidity.reference.celsius, humidity.state.sample):
        text = _("At %(series)s: %(text)s", series=one.place.words, text=in_celsius(odd))
        yield Doubt("conditions", Strength.QUERIED, text, one.place)


def _ways_in_order(comparison: Comparison) -> Iterator[Doubt]:
    """A point on the way down comes after the same point on the way up."""
    started = {place: series.started for place, _point, series in every_series(comparison) if series.started}
    for place, time in started.items():
        if place.step is Step.HYSTERESIS and time < started.get(replace(place, step=Step.POINT), ""):
            text = _("By their times, the readings at %(series)s were taken before the way up.", series=place.words)
            yield Doubt("falling-first", Strength.QUERIED, text, place)


def examine(comparison: Comparison) -> tuple[list[Examined], list[Doubt]]:
    """The series that can be used, and why any other cannot. They need not all be there yet."""
    examined, refusals = [], []
    for place, point, series in every_series(comparison):
        try:
            examined.append(_examine(comparison, place, point, series))
        except ReadingError as error:
            where = place if error.column is None else place.within(error.column, *error.rows)
            refusals.append(Doubt("impossible-reading", Strength.REFUSED, error.at(place.words), where))
        except InputError:
            continue  # the set-up's fault, which the calculation reports
    return examined, refusals


def reading_doubts(comparison: Comparison, examined: Sequence[Examined]) -> Iterator[Doubt]:
    yield from _scatter(examined)
    yield from _copies(examined)
    yield from _repeats(examined)
    yield from _resolutions(examined)
    for one in examined:
        yield from list(_ranges(comparison, one)) or _off_the_point(one)
        yield from _moist_air(comparison, one)
    if comparison.item.sensor.is_averaged or comparison.item.sensor.is_read_both_ways:
        yield from _ways_in_order(comparison)
    yield from _invented(examined)
    yield from _oddities(examined)
    yield from _counts(comparison, examined)
