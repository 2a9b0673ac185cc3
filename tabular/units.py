"""Units in headings. A reading is never converted: a column in another unit is refused."""

from metrology.messages import InputError
from metrology.messages import message as _

_SPELLINGS = {
    **dict.fromkeys(["ratio", "ω/ω", "ohm/ohm"], "Ω/Ω"),
    **dict.fromkeys(["ω", "ohm", "ohms", "ohmios", "o"], "Ω"),
    **dict.fromkeys(["°c", "ºc", "c", "degc", "deg c", "celsius", "º c", "° c"], "°C"),
    **dict.fromkeys(["fahrenheit", "degf", "deg f", "º f", "° f"], "°F"),
    **dict.fromkeys(["kelvin", "kelvins", "°k", "ºk"], "K"),
    **{
        unit.casefold(): unit
        for unit in ["°F", "ºF", "F", "K", "mK", "kΩ", "mΩ", "mA", "A", "µA", "uA", "V", "mV", "VDC", "Volt DC"]
    },
}


def check_unit(column: str, unit: str, expected: str) -> None:
    """What stands in brackets may be no unit at all, so only a known one can be wrong. K also takes °C."""
    known = _SPELLINGS.get(unit.casefold(), expected)
    if known != expected and (known, expected) != ("°C", "K"):
        raise InputError(
            _("The column “%(column)s” is in %(found)s, not in %(unit)s.", column=column, found=known, unit=expected)
        )
