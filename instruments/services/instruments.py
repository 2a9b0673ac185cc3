from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from instruments.models import ITEMS, Channel, Instrument
from metrology.markings import read_marking
from records.access import Actor, Role
from records.changes import change
from records.fields import clean_rows, require_fields
from records.localisation import validating
from records.model_fields import field_of
from records.services.editing import Values, acting_on, assign, save_record, store
from tabular.table import plain

MOST_CHANNELS = 64
CRITERIA_WRITERS = Instrument.writers | {Role.CUSTOMER}


def _wanted_channels(instrument: Instrument, rows: Sequence[Values]) -> list[dict[str, str]]:
    columns = {name: field_of(Channel, name) for name in Channel.FIELDS}
    own = instrument.item_kind.channel_fields if instrument.kind in ITEMS else None
    if rows and own is None:
        raise ValidationError(_("An instrument of this kind has a single channel."))
    if len(rows) == 1 or len(rows) > MOST_CHANNELS:
        raise ValidationError(_("List from 2 to %(most)s channels, or none.") % {"most": MOST_CHANNELS})
    wanted = clean_rows(columns, [dict(row) for row in rows])
    names = [plain(row["name"]) for row in wanted]
    if twice := [row["name"] for row, name in zip(wanted, names, strict=True) if names.count(name) > 1]:
        raise ValidationError(_("Two channels are named “%(name)s”.") % {"name": twice[0]})
    return [row | ({} if "resolution" in (own or ()) else {"resolution": ""}) for row in wanted]


def _set_channels(instrument: Instrument, rows: Sequence[Values]) -> None:
    """A channel is known by its name. A new name in the place of one that is gone renames that one."""
    try:
        wanted = _wanted_channels(instrument, rows)
    except ValidationError as error:
        raise ValidationError({"channels": error.messages}) from None
    stored = list(instrument.channels.all())
    by_name, names = {one.name: one for one in stored}, {row["name"] for row in wanted}
    gone = {one.position: one for one in stored if not one.is_removed and one.name not in names}
    for position, row in enumerate(wanted, 1):
        channel = by_name.get(row["name"]) or gone.pop(position, None) or Channel(instrument=instrument)
        values = {**row, "position": position, "is_removed": False}
        if not channel.pk or any(getattr(channel, name) != value for name, value in values.items()):
            assign(channel, values)
            store(channel)
    for channel in gone.values():
        channel.is_removed = True
        channel.save()


def save_instrument(
    user: Actor, record: Instrument, values: Values, *, version: int | None = None, reason: str = ""
) -> Instrument:
    """A new `marking` sets the fields that it covers, whatever else is given for them.

    `channels` are all of its channels, in their order.
    """
    given = dict(values)
    if (text := given.pop("marking", "")) and text != record.marking:
        with validating("marking"):
            marking = read_marking(text)
        given |= {
            "resistor_count": marking.resistors,
            "nominal_ohms": str(marking.nominal_ohms),
            "declared_class": marking.tolerance_class,
            "wires": marking.wires,
            "lower_celsius": str(marking.validity.lower),
            "upper_celsius": str(marking.validity.upper),
        }
        if marking.element:
            given["element"] = marking.element.value
    channels = given.pop("channels", None)
    with change(user, reason):
        instrument = save_record(user, record, given, version=version, reason=reason)
        require_fields(instrument, *instrument.missing)
        if channels is not None and not (instrument.kind in ITEMS and instrument.item_kind.own_channels):
            _set_channels(instrument, channels)
        return instrument


def set_criteria(
    user: Actor, record: Instrument, criteria: list[dict[str, str]], *, version: int | None = None, reason: str = ""
) -> Instrument:
    """The one thing in an item's record that its owner may change."""
    with acting_on(user, record, CRITERIA_WRITERS, version, reason) as instrument:
        instrument.criteria = criteria
        return store(instrument)
