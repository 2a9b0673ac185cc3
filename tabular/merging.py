"""The logs of several loggers as one table."""

import datetime as dt
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from pathlib import PurePath
from statistics import median

from metrology.messages import InputError
from metrology.messages import message as _
from tabular.logs import Log
from tabular.writing import csv_chunks


def moments_of(name: str, log: Log) -> list[dt.datetime]:
    moments = [one for one in log.times or () if isinstance(one, dt.datetime)]
    if len(moments) < max(len(log.rows), 2) or any(later < one for one, later in pairwise(moments)):
        raise InputError(
            _("%(name)s needs a date and a time in every row, in order, to be matched with the others.", name=name)
        )
    return [one.replace(tzinfo=None) for one in moments]


def interval_of(moments: Sequence[dt.datetime]) -> float:
    return median((later - one).total_seconds() for one, later in pairwise(moments))


def _nearest(moments: Sequence[dt.datetime], wanted: dt.datetime, within: float) -> int | None:
    after = bisect_left(moments, wanted)
    at = min((at for at in (after - 1, after) if 0 <= at < len(moments)), key=lambda at: abs(moments[at] - wanted))
    return at if abs((moments[at] - wanted).total_seconds()) <= within else None


def merged(logs: Sequence[tuple[str, Log]]) -> bytes:
    """At the times of the slowest log, while all were running. Each other gives its nearest reading, as written.

    A channel whose name several files have is named after its file.
    """
    clocks = [moments_of(name, log) for name, log in logs]
    intervals = [interval_of(moments) for moments in clocks]
    slowest = max(intervals)
    start, end = max(one[0] for one in clocks), min(one[-1] for one in clocks)
    margin = dt.timedelta(seconds=slowest / 2)
    if not (times := [one for one in clocks[intervals.index(slowest)] if start - margin <= one <= end + margin]):
        raise InputError(_("The files have no time in common. Check the loggers' clocks and the order of their dates."))
    counts = Counter(channel.name for _name, log in logs for channel in log.channels)
    columns = [["time", *(one.isoformat(" ") for one in times)]]
    for (name, log), moments in zip(logs, clocks, strict=True):
        rows, stem = [_nearest(moments, one, slowest / 2) for one in times], PurePath(name).stem
        for channel in log.channels:
            if channel.fault:
                raise InputError(_("%(name)s:", name=name), *channel.fault.messages)
            own = (
                channel.name
                if counts[channel.name] == 1
                else stem
                if len(log.channels) == 1
                else f"{stem} {channel.name}"
            )
            heading = f"{own} ({channel.unit})" if channel.unit else own
            columns.append([heading, *("" if at is None else channel.values[at] or "" for at in rows)])
    return b"".join(csv_chunks(zip(*columns, strict=True)))
