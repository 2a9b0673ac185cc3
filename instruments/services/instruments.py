from instruments.models import Instrument
from metrology.markings import read_marking
from records.access import Actor
from records.localisation import validating
from records.services.editing import Values, save_record


def save_instrument(
    user: Actor, record: Instrument, values: Values, *, version: int | None = None, reason: str = ""
) -> Instrument:
    """A new `marking` sets the fields that it covers, whatever else is given for them."""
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
    return save_record(user, record, given, version=version, reason=reason)
