import datetime as dt

from records.changes import current_change
from records.models import Counter


def next_number(series: str, prefix: str, day: dt.date) -> str:
    """Counts from 1 each year. The count is part of the caller's change, so a rollback leaves no gap."""
    if current_change() is None:
        raise RuntimeError("A number must be taken in the change that uses it.")
    counter = Counter.objects.filter(series=series, year=day.year).first() or Counter(series=series, year=day.year)
    counter.last += 1
    counter.save()
    return f"{prefix}-{day.year}-{counter.last:04}"
