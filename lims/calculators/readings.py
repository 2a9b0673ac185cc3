"""`read`: what the importer sees in a file."""

from decimal import Decimal

from lims.calculators.answers import Answer
from metrology.messages import message as _
from tabular.logs import read_log
from tabular.table import read_table


def read(content: bytes, dates: str | None = None) -> Answer:
    log = read_log(read_table(content), dates or None)
    times = [moment.isoformat() if moment else None for moment in log.times] if log.times else None
    channels = [{"name": c.name, "unit": c.unit or None, "values": c.values} for c in log.channels]
    headings = [f"{c.name} ({c.unit})" if c.unit else c.name for c in log.channels]
    rows = (
        [
            str(row),
            *([times[at]] if times else []),
            *(Decimal(text) if (text := c.values[at]) else None for c in log.channels),
        ]
        for at, row in enumerate(log.rows)
    )
    return Answer(
        {"times": times, "channels": channels},
        [_("Row"), *([_("Time")] if times else []), *headings],
        rows,
        [(_("Rows"), Decimal(len(log.rows)))],
        log.warnings,
    )
