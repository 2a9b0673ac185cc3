import datetime as dt
import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from records.changes import current_change
from records.models import Counter

_PLACE = re.compile(r"\{(year|yy|number(?::([1-9]))?)\}")


def check_pattern(pattern: str) -> None:
    places = [found[1].partition(":")[0] for found in _PLACE.finditer(pattern)]
    if places.count("number") != 1 or not re.fullmatch(r"[\w ./#-]*", _PLACE.sub("", pattern)):
        raise ValidationError(
            _("Use {number} or {number:4} once, {year} or {yy} if you like, and letters, digits and . / # -")
        )


def formatted(pattern: str, day: dt.date, count: int) -> str:
    def fill(place: re.Match[str]) -> str:
        return {"year": str(day.year), "yy": f"{day:%y}"}.get(place[1]) or str(count).zfill(int(place[2] or 1))

    return _PLACE.sub(fill, pattern)


def next_by_pattern(series: str, pattern: str, day: dt.date) -> str:
    """Counts from 1 each year if the pattern has the year. The count is part of the caller's change, so a rollback
    leaves no gap.
    """
    if current_change() is None:
        raise RuntimeError("A number must be taken in the change that uses it.")
    key = {"series": series, "year": day.year if "{y" in pattern else 0}
    counter = Counter.objects.filter(**key).first() or Counter(**key)
    counter.last += 1
    counter.save()
    return formatted(pattern, day, counter.last)


def next_number(series: str, prefix: str, day: dt.date) -> str:
    return next_by_pattern(series, prefix + "-{year}-{number:4}", day)
