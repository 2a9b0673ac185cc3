"""Gathers the rows of a mapped table into series."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import cache
from itertools import accumulate, pairwise
from typing import cast

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job, Series
from calibration.models.readings import AS_FOUND, AS_LEFT, READING, is_own_role
from calibration.services.importing.columns import WORDS, Mapped, Question
from calibration.services.readings import nominals_of, not_a_point
from instruments.kinds.kind import AIR_CHANNEL
from instruments.kinds.moist_air import AIR_SETTING, CONDENSATE
from metrology.comparison.inputs import Step
from metrology.rounding import last_place, round_to_place
from records.fields import cell_error, details_field
from records.localisation import figure
from records.services.editing import Values
from tabular.table import plain

MOST_FROM_A_PLATEAU = 30
_LOOKS_LIKE_A_LOG = 120  # timed rows at one point

_SPELLINGS: dict[str, dict[str, list[str]]] = {
    "step": {
        Step.POINT.value: ["", "punto", "rising", "up", "ascenso"],
        Step.ZERO_INITIAL.value: ["first zero point", "cero inicial", "primer punto cero"],
        Step.SELF_HEATING.value: ["autocalentamiento"],
        Step.HYSTERESIS.value: [
            "falling",
            "down",
            "descenso",
            "hysteresis, on the way down",
            "histéresis",
            "histéresis, en descenso",
        ],
        Step.ZERO_FINAL.value: ["repeated at the end", "cero final", "repetido al final"],
        Step.WATER.value: ["water point after it", "agua", "punto del agua posterior"],
        Step.AIR.value: ["temperature alone", "temperature", "temperatura", "solo temperatura"],
    },
    CONDENSATE: {"": [], "water": ["dew", "agua", "rocío"], "ice": ["frost", "hielo", "escarcha"]},
    "phase": {
        "": [],
        AS_FOUND: ["before", "antes", "antes del ajuste"],
        AS_LEFT: ["after", "después", "después del ajuste"],
    },
}
_MEANINGS = {
    role: {plain(word): meaning for meaning, words in spellings.items() for word in [meaning, *words]}
    for role, spellings in _SPELLINGS.items()
}


def _reading_roles(mapped: Mapped) -> list[str]:
    return [
        role for role in mapped.names if role not in (*WORDS, "nominal", "current_mA", *details_field(Series).columns)
    ]


def _mean(mapped: Mapped, role: str, positions: Sequence[int]) -> str:
    """Of a condition that was noted once, or in every row."""
    cells = mapped.cells(role)
    if role in _MEANINGS:
        said = {_meaning(mapped, role, cells[at], mapped.log.rows[at]): at for at in reversed(positions) if cells[at]}
        if len(said) > 1:
            problem = _("It changes within one series. Take readings only while it stays the same.")
            raise ValidationError(cell_error(mapped.log.rows[max(said.values())], mapped.names[role], problem))
        return next(iter(said), "")
    own = [Decimal(cells[at]) for at in positions if cells[at]]
    return f"{round_to_place(sum(own) / len(own), min(map(last_place, own)) - (len(set(own)) > 1)):f}" if own else ""


def series_at(mapped: Mapped, positions: Sequence[int]) -> dict[str, object]:
    """A row with an overload stays on record, excluded."""
    log, columns, excluded = mapped.log, {}, dict[int, str]()
    for role in _reading_roles(mapped):
        channel = mapped.channel(role)
        assert channel
        columns[role] = [channel.values[at] for at in positions]
        excluded |= dict.fromkeys(
            set(channel.overloads) & set(positions), _("Overload in %(name)s") % {"name": channel.name}
        )
        first = {channel.values[at]: at for at in reversed(positions)}
        for at in sorted(first.values()):
            try:
                READING.clean(channel.values[at], None)
            except ValidationError as error:
                raise ValidationError(cell_error(log.rows[at], channel.name, error.messages[0])) from None
    currents = mapped.cells("current_mA")
    return {
        **{role: values for role, values in columns.items() if is_own_role(role)},
        "others": {role: values for role, values in columns.items() if not is_own_role(role)},
        "details": {
            name: _mean(mapped, name, positions) for name in details_field(Series).columns if name in mapped.names
        },
        "times": [str(log.times[at] or "") for at in positions] if log.times else [],
        "excluded": [excluded.get(at) for at in positions],
        "current_mA": next((currents[at] for at in positions if currents[at]), ""),
    }


def _meaning(mapped: Mapped, role: str, text: str | None, row: int) -> str:
    if (meaning := _MEANINGS[role].get(plain(text or ""))) is None:
        problem = _("“%(text)s” is none of: %(names)s.") % {
            "text": str(text)[:40],
            "names": ", ".join(filter(None, _SPELLINGS[role])),
        }
        raise ValidationError(cell_error(row, mapped.names[role], problem))
    return meaning


def _nominal(job: Job, mapped: Mapped, text: str | None, row: int, step: str, points: Collection[Decimal]) -> Decimal:
    if text and abs(Decimal(text)) < 10**6 and (found := mapped.scale_of_points.stored_figure(Decimal(text))) in points:
        return found
    problem = not_a_point(job, step, text) if text else _("This field is required.")
    raise ValidationError(cell_error(row, mapped.names["nominal"], problem))


def _unmerged(*columns: Sequence[object]) -> Sequence[Sequence[object]]:
    """The last column is the nominal. If it is written once for each block of rows, the others may be too."""
    nominals = columns[-1]
    if any(one and one == other for one, other in pairwise(nominals)):
        return columns
    heads = list(accumulate((at if nominal else 0 for at, nominal in enumerate(nominals)), max))
    return [[column[at] or column[head] for at, head in enumerate(heads)] for column in columns]


def labelled_series(
    job: Job, mapped: Mapped, is_chosen: bool, others: Collection[Decimal] = ()
) -> list[dict[str, object]]:
    """For a table in which each row names its point, or one of `others`. `is_chosen`: a person named the columns."""
    if "nominal" not in mapped.names:
        raise Question(_("No column names the points. Choose one, or treat the table as a continuous log."))
    points = cache(lambda step: {*nominals_of(job, step), *others})
    readings = [mapped.cells(role) for role in _reading_roles(mapped)]
    named = _unmerged(*map(mapped.cells, ("phase", "step", "nominal")))
    labels = zip(mapped.log.rows, *named, mapped.cells("current_mA"), strict=True)
    groups: dict[tuple[str, str, Decimal], list[int]] = {}
    previous, first_current = None, 0.0
    for at, (row, phase, step, nominal, current) in enumerate(labels):
        if not any(column[at] for column in readings):
            continue
        key = (
            _meaning(mapped, "phase", phase, row),
            (own_step := _meaning(mapped, "step", step, row)),
            _nominal(job, mapped, nominal, row, own_step, points(own_step)),
        )
        place = {"row": row, "nominal": figure(nominal)}
        if key != previous:
            # Averaging a repeated point into the first would hide the very change that it was repeated to show.
            if key in groups:
                text = _(
                    "Row %(row)s returns to %(nominal)s °C. In a column “step”, mark a repeat at the end as zero-final."
                )
                if job.kind.sensor.is_averaged or job.kind.sensor.is_read_both_ways:
                    text = _(
                        "Row %(row)s returns to %(nominal)s °C. In a column “step”, mark the way down as hysteresis."
                    )
                raise ValidationError(job.measurand.worded(text) % place)
            previous, first_current = key, float(current or 0)
        if current and first_current and abs(float(current) / first_current - 1) > 0.05:
            text = _("Row %(row)s changes the current at %(nominal)s °C. In a column “step”, mark it as self-heating.")
            raise ValidationError(text % place)
        groups.setdefault(key, []).append(at)
    if (
        mapped.log.times
        and not (is_chosen or job.kind.takes_positions)
        and max(map(len, groups.values()), default=0) > _LOOKS_LIKE_A_LOG
    ):
        raise Question(_("This looks like a continuous log, with its ramps. Say which columns to use."))
    if not groups:
        raise ValidationError(_("The table has no readings."))
    return [
        series_at(mapped, positions) | {"step": step, "nominal": str(nominal)} | ({"phase": phase} if phase else {})
        for (phase, step, nominal), positions in groups.items()
    ]


def spaced(start: int, end: int) -> list[int]:
    count = min(end - start, MOST_FROM_A_PLATEAU)
    return [start + (end - start - 1) * n // max(count - 1, 1) for n in range(count)]


def windowed_series(mapped: Mapped, plateaus: Sequence[Values], is_whole: bool = False) -> list[dict[str, object]]:
    """For a continuous log. A long stretch gives evenly spaced readings: neighbours are not independent.

    `is_whole` keeps them all, where the peaks are results.
    """
    if not plateaus:
        raise ValidationError(_("Accept at least one plateau."))
    found = []
    for plateau in plateaus:
        start, end = (
            bisect_left(mapped.log.rows, plateau["first_row"]),
            bisect_right(mapped.log.rows, plateau["last_row"]),
        )
        if start >= end:
            raise ValidationError(_("The table has no rows from %(first_row)s to %(last_row)s.") % plateau)
        positions = range(start, end) if is_whole else spaced(start, end)
        own = series_at(mapped, positions) | {"step": plateau["step"], "nominal": plateau["nominal"]}
        if plateau.get("indication") and "item" in mapped.names:
            raise ValidationError(_("The table already has the item's readings."))
        if shown := plateau.get("temperature_indication"):
            own["channels"] = {AIR_CHANNEL: [shown]}
        if setting := plateau.get(AIR_SETTING):
            own["details"] = {**cast("Values", own["details"]), AIR_SETTING: setting}
        found.append(own | ({"item": [plateau["indication"]]} if plateau.get("indication") else {}))
    return found
