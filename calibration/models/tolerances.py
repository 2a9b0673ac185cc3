"""A tolerance of the form a + b % of the reading + c % of the span, which may differ by range and by channel."""

from decimal import Decimal
from itertools import combinations

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import Instrument
from instruments.models.instrument import criterion_range
from metrology.signals import Unit
from metrology.tolerances import Tolerance
from records.fields import DecimalText, RowsField, celsius_field, raise_first

Rows = list[dict[str, str]]


def tolerance_rows_field() -> RowsField:
    return RowsField(
        _("tolerance, ±"),
        columns={
            "lower": celsius_field(_("from"), blank=True),
            "upper": celsius_field(_("to"), blank=True),
            "constant": DecimalText(_("constant"), least="0", most="100", unit="°C", converts="difference", blank=True),
            "of_reading": DecimalText(
                _("term proportional to the reading"), least="0", most="10", unit="%", blank=True
            ),
            "of_span": DecimalText(_("term proportional to the span"), least="0", most="10", unit="%", blank=True),
            "channel": models.CharField(_("only for the channel"), max_length=30, blank=True),
        },
        help_text=_("Without a range, a row applies at every temperature. Where two meet, the narrower holds."),
    )


def _span(item: Instrument) -> Decimal:
    lower, upper = item.item_kind.span(item.particulars)
    return Decimal(upper) - Decimal(lower) if lower and upper else Decimal(0)


def check_tolerance_rows(rows: Rows, item: Instrument) -> None:
    errors, channels = (
        [],
        [one.name for one in item.present_channels] if rows and not item.item_kind.own_channels else [],
    )
    for number, row in enumerate(rows, 1):
        values = {"row": number, "name": row["channel"]}
        if (ends := criterion_range(row)).lower > ends.upper:
            errors.append(gettext("Row %(row)s ends below its start.") % values)
        if not any(Decimal(row[name] or 0) for name in ("constant", "of_reading", "of_span")):
            errors.append(gettext("Row %(row)s sets no limit.") % values)
        if Decimal(row["of_span"] or 0) and not (_span(item) or item.missing):
            errors.append(gettext("Row %(row)s needs the item's span or working range, in its record.") % values)
        if row["channel"] and row["channel"] not in channels:
            errors.append(gettext("Row %(row)s: the item has no channel “%(name)s”.") % values)
    for (first, one), (second, other) in combinations(enumerate(rows, 1), 2):
        if one["channel"] == other["channel"] and criterion_range(one).clashes_with(criterion_range(other)):
            errors.append(gettext("Rows %(first)s and %(second)s overlap.") % {"first": first, "second": second})
    named = {row["channel"] for row in rows}
    if "" not in named and (bare := [name for name in channels if name not in named]):
        errors.append(gettext("No row applies to the channel “%(name)s”.") % {"name": bare[0]})
    raise_first(errors)


def tolerance_by_range(rows: Rows, item: Instrument, channel: str) -> Tolerance:
    """A channel's own rows, or else those for all. A share of the reading is of what the item itself shows."""
    names = [row["channel"] for row in rows]
    chosen = next(name for name in (channel, "", names[0]) if name in names)
    scale = item.item_kind.sensor.measurand.scale(Unit(item.details.get("display_unit", Unit.CELSIUS)))
    pieces = tuple(
        Tolerance(
            Decimal(row["constant"] or 0) + (Decimal(row["of_span"] or 0) * _span(item) / 100).normalize() + 0,
            Decimal(row["of_reading"] or 0) / 100,
            criterion_range(row) if row["lower"] or row["upper"] else None,
            origin=scale.stored_figure(Decimal(0)),
        )
        for row in rows
        if row["channel"] == chosen
    )
    return Tolerance(Decimal(0), pieces=pieces)
