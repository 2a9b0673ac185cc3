from instruments.models import Instrument
from metrology.markings import read_marking
from records.access import Actor, Role
from records.localisation import validating
from records.services.editing import Values, acting_on, save_record, store

CRITERIA_WRITERS = Instrument.writers | {Role.CUSTOMER}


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


def set_criteria(
    user: Actor, record: Instrument, criteria: list[dict[str, str]], *, version: int | None = None, reason: str = ""
) -> Instrument:
    """The one thing in an item's record that its owner may change."""
    with acting_on(user, record, CRITERIA_WRITERS, version, reason) as instrument:
        instrument.criteria = criteria
        return store(instrument)
